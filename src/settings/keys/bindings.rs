//! Every key of the app, once. Dispatch, the footer, the help, `[keys]` and the manual all read this table.

/// What a key does. [`BINDINGS`] says it in words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Goes to the tab at this position, from 0.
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
    Join,
    Run,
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
    Answer,
    Write,
    Changes,
    Scenarios,
    Edits,
    Columns,
    Move,
    Lock,
    Accept,
    Suggest,
    SearchOn,
    Takeover,
    Help,
    Back,
    Quit,
}

/// The jobs in which a key works.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    All,
    /// Exchange and projects.
    Places,
    Projects,
    Groups,
}

/// An action with its default keys.
pub struct Binding {
    pub action: Action,
    /// The action's name under `[keys]` in a settings file.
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

/// The bindings, in the order in which the help shows them.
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
        bind(Join, "join", &["J"], Projects, "let a student apply together with another, or part them"),
        bind(Run, "run", &["F"], Projects, "force a place to run and see the price, or free it again"),
        bind(Suggest, "suggest", &["O"], Groups, "tick the rules that suit the roster's columns"),
        bind(SearchOn, "search_on", &["K"], Groups, "keep searching from this plan, for twice as long"),
        bind(Move, "move", &["m"], Groups, "move or swap a student, seeing the change in penalty first"),
        bind(Lock, "lock", &["L"], Groups, "lock or unlock a student or a whole group"),
        bind(Accept, "accept", &["a"], Groups, "accept this round and start the next"),
        bind(Solve, "solve", &["r"], All, "re-solve"),
        bind(Reload, "reload", &["R"], All, "reload the files and re-solve, keeping every edit"),
        bind(Undo, "undo", &["u"], All, "undo"),
        bind(Redo, "redo", &["ctrl-r"], All, "redo"),
        bind(Export, "export", &["e"], All, "export the result, a part, the changes, the free seats or your edits"),
        bind(Copy, "copy", &["y"], All, "copy the row, or an explanation fit to send to the student"),
        bind(Filter, "filter", &["/"], All, "filter as you type; faculty:SCI level:MSc looks in those columns"),
        bind(Sort, "sort", &["s"], All, "sort by a column"),
        bind(Follow, "follow", &["enter"], All, "follow the row, or try what it offers"),
        bind(Detail, "detail", &["i"], All, "show the detail pane on the whole screen"),
        bind(Try, "try", &["t"], Places, "pin the student to their cheapest better choice, and re-solve"),
        bind(Seats, "seats", &["S"], Places, "rank the places by what one more seat gains"),
        bind(Alternatives, "alternatives", &["n"], Places, "step through the next best matchings"),
        bind(CheckFile, "check_file", &["M"], All, "check a matching or groups made by hand"),
        bind(Publish, "publish", &["P"], Places, "mark the result as told to the students"),
        bind(Answer, "answer", &["A"], Places, "enter a student's answer, or import answers or second lists"),
        bind(Write, "write", &["W"], All, "preview and write letters to students, or nominations to partners"),
        bind(Changes, "changes", &["v"], All, "see who moved since publishing, or in the last re-solve"),
        bind(Scenarios, "scenarios", &["N"], All, "save, compare and return to named scenarios"),
        bind(Edits, "edits", &["E"], All, "list, remove, import or carry over edits"),
        bind(Columns, "columns", &["o"], All, "see and correct how the files were read"),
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
