//! The keys of the app. Dispatch, footer, help, `[keys]` and the manual all read this table.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Tab(usize),
    NextTab,
    PreviousTab,
    Down,
    Up,
    PageDown,
    PageUp,
    First,
    Last,
    Left,
    Right,
    Detail,
    Filter,
    Sort,
    Follow,
    Pin,
    Forbid,
    Withdraw,
    Weights,
    Caps,
    Solve,
    Reload,
    Undo,
    Redo,
    Export,
    Copy,
    Try,
    Seats,
    Alternatives,
    CheckFile,
    Publish,
    Changes,
    Scenarios,
    Edits,
    Columns,
    Move,
    Lock,
    Accept,
    Takeover,
    Help,
    Back,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    All,
    /// Exchange and projects.
    Places,
    Groups,
}

pub struct Binding {
    pub action: Action,
    /// Its name under `[keys]`.
    pub name: &'static str,
    pub keys: &'static [&'static str],
    pub scope: Scope,
    pub help: &'static str,
}

const fn bind(
    action: Action,
    name: &'static str,
    keys: &'static [&'static str],
    scope: Scope,
    help: &'static str,
) -> Binding {
    Binding { action, name, keys, scope, help }
}

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = {
    use Action::*;
    use Scope::*;
    &[
        bind(Pin, "pin", &["p"], All, "pin a student to a place or group, or unpin them"),
        bind(Forbid, "forbid", &["x"], Places, "forbid a place to a student, or allow it again"),
        bind(Withdraw, "withdraw", &["d"], All, "withdraw or restore a student; close or reopen a place"),
        bind(Weights, "weights", &["w"], All, "edit the weights and rules"),
        bind(Caps, "caps", &["c"], Places, "edit this place's caps"),
        bind(Move, "move", &["m"], Groups, "move or swap a student, seeing the change in penalty first"),
        bind(Lock, "lock", &["L"], Groups, "lock or unlock a student or a whole group"),
        bind(Accept, "accept", &["a"], Groups, "accept this round and start the next"),
        bind(Solve, "solve", &["r"], All, "re-solve"),
        bind(Reload, "reload", &["R"], All, "reload the files and re-solve, keeping every edit"),
        bind(Undo, "undo", &["u"], All, "undo"),
        bind(Redo, "redo", &["ctrl-r"], All, "redo"),
        bind(Export, "export", &["e"], All, "export the result, the changes or your edits"),
        bind(Copy, "copy", &["y"], All, "copy the row, or an explanation fit to send to the student"),
        bind(Filter, "filter", &["/"], All, "filter as you type; column:text looks in one column"),
        bind(Sort, "sort", &["s"], All, "sort by a column"),
        bind(Follow, "follow", &["enter"], All, "follow the row, or try what it offers"),
        bind(Detail, "detail", &["i"], All, "show the detail pane on the whole screen"),
        bind(Try, "try", &["t"], Places, "pin the student to their cheapest better choice, and re-solve"),
        bind(Seats, "seats", &["S"], Places, "rank the places by what one more seat gains"),
        bind(Alternatives, "alternatives", &["n"], Places, "step through the next best matchings"),
        bind(CheckFile, "check_file", &["M"], All, "check a matching or groups made by hand"),
        bind(Publish, "publish", &["P"], Places, "mark the result as told to the students"),
        bind(Changes, "changes", &["v"], All, "see who moved since publishing, or in the last re-solve"),
        bind(Scenarios, "scenarios", &["N"], All, "save, compare and return to named scenarios"),
        bind(Edits, "edits", &["E"], All, "list, remove, import or carry over edits"),
        bind(Columns, "columns", &["o"], All, "see and correct how each column was read"),
        bind(Takeover, "takeover", &["T"], All, "take the work over from another open copy"),
        bind(Tab(0), "tab1", &["1"], All, "go to tab 1"),
        bind(Tab(1), "tab2", &["2"], All, "go to tab 2"),
        bind(Tab(2), "tab3", &["3"], All, "go to tab 3"),
        bind(Tab(3), "tab4", &["4"], All, "go to tab 4"),
        bind(Tab(4), "tab5", &["5"], All, "go to tab 5"),
        bind(Tab(5), "tab6", &["6"], All, "go to tab 6"),
        bind(NextTab, "next_tab", &["tab"], All, "go to the next tab"),
        bind(PreviousTab, "previous_tab", &["shift-tab"], All, "go to the previous tab"),
        bind(Down, "down", &["j", "down"], All, "move down"),
        bind(Up, "up", &["k", "up"], All, "move up"),
        bind(PageDown, "page_down", &["pgdn"], All, "move a page down"),
        bind(PageUp, "page_up", &["pgup"], All, "move a page up"),
        bind(First, "first", &["g", "home"], All, "go to the first row"),
        bind(Last, "last", &["G", "end"], All, "go to the last row"),
        bind(Left, "left", &["h", "left"], All, "scroll the columns, or move, to the left"),
        bind(Right, "right", &["l", "right"], All, "scroll the columns, or move, to the right"),
        bind(Help, "help", &["?"], All, "show the keys"),
        bind(Back, "back", &["esc"], All, "go back, clear the filter or cancel solving; never quits"),
        bind(Quit, "quit", &["q"], All, "quit; everything is saved"),
    ]
};

const NAMED_KEYS: [&str; 15] = [
    "enter",
    "esc",
    "tab",
    "shift-tab",
    "up",
    "down",
    "left",
    "right",
    "pgup",
    "pgdn",
    "home",
    "end",
    "space",
    "backspace",
    "delete",
];

pub fn names() -> impl Iterator<Item = &'static str> {
    BINDINGS.iter().map(|binding| binding.name)
}

pub(super) fn parse(keys: Vec<String>) -> Result<Vec<String>, String> {
    let one = |key: String| {
        let lower = key.to_lowercase();
        // The terminal keeps Ctrl-C and Ctrl-Z, and sends Ctrl-H, -I, -J and -M as other keys.
        let control =
            lower.strip_prefix("ctrl-").is_some_and(|rest| rest.len() == 1 && !"czhijm".contains(rest));
        match key.chars().count() {
            1 => Ok(key),
            _ if control || NAMED_KEYS.contains(&lower.as_str()) => Ok(lower),
            _ => Err(format!("one character, a key such as ctrl-k, or one of {}", NAMED_KEYS.join(", "))),
        }
    };
    keys.into_iter().map(one).collect()
}

pub(super) fn check(rebound: &BTreeMap<String, Vec<String>>) -> Result<(), String> {
    let mut owners = BTreeMap::new();
    for (action, key) in rebound.iter().flat_map(|(action, keys)| keys.iter().map(move |key| (action, key))) {
        if let Some(other) = owners.insert(key, action).filter(|&other| other != action) {
            return Err(format!(
                "keys.{other} and keys.{action} both use \"{key}\". Give one of them another key."
            ));
        }
    }
    Ok(())
}

/// The bindings after `[keys]`. A key that the user gave to one action leaves the action that had it.
#[derive(Clone, Default)]
pub struct Keymap(pub BTreeMap<String, Vec<String>>);

impl Keymap {
    pub fn keys(&self, binding: &Binding) -> Vec<&str> {
        match self.0.get(binding.name) {
            Some(keys) => keys.iter().map(String::as_str).collect(),
            None => binding
                .keys
                .iter()
                .copied()
                .filter(|key| !self.0.values().flatten().any(|taken| taken == key))
                .collect(),
        }
    }

    pub fn binding(&self, key: &str) -> Option<&'static Binding> {
        BINDINGS.iter().find(|binding| self.keys(binding).contains(&key))
    }

    /// The key to name in a hint.
    pub fn label(&self, action: Action) -> String {
        let keys = BINDINGS.iter().find(|binding| binding.action == action).map(|binding| self.keys(binding));
        keys.and_then(|keys| keys.first().map(|key| label(key))).unwrap_or_else(|| "(no key)".into())
    }
}

pub fn label(key: &str) -> String {
    match key {
        "pgup" => "PgUp".into(),
        "pgdn" => "PgDn".into(),
        _ if key.chars().count() == 1 => key.into(),
        _ => key.split('-').map(crate::base::text::capitalised).collect::<Vec<_>>().join("-"),
    }
}
