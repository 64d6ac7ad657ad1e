//! How a key is spelled in a settings file and on the screen.

use crate::base::text::capitalised;
use crate::settings::given::Checked;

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

/// The terminal keeps Ctrl-C and Ctrl-Z for itself, and sends Ctrl-H, -I, -J and -M as other keys.
const RESERVED_WITH_CTRL: &str = "czhijm";

/// A key from a settings file, spelled as in the table of bindings. Only a single character keeps its case.
pub fn parse_key(key: &str) -> Checked<String> {
    if is_one_character(key) {
        return Ok(key.into());
    }

    let key = key.to_lowercase();
    if is_usable_ctrl_key(&key) || NAMED_KEYS.contains(&key.as_str()) {
        return Ok(key);
    }
    Err(format!("one character, a key such as ctrl-k, or one of {}", NAMED_KEYS.join(", ")))
}

/// A key as the screen shows it: "ctrl-r" gives "Ctrl-R".
pub fn label(key: &str) -> String {
    match key {
        "pgup" => "PgUp".into(),
        "pgdn" => "PgDn".into(),
        _ if is_one_character(key) => key.into(),
        _ => key.split('-').map(capitalised).collect::<Vec<_>>().join("-"),
    }
}

fn is_one_character(key: &str) -> bool {
    key.chars().count() == 1
}

fn is_usable_ctrl_key(key: &str) -> bool {
    key.strip_prefix("ctrl-").is_some_and(|letter| letter.len() == 1 && !RESERVED_WITH_CTRL.contains(letter))
}
