//! Makes text from the user's files safe to send to a terminal.

use std::borrow::Cow;

const DELETE: char = '\u{7f}';

/// Whether a terminal would obey the character, or reorder the text around it, instead of showing it.
pub(super) fn is_unprintable(character: char) -> bool {
    let is_direction_mark = matches!(character, '\u{200e}' | '\u{200f}' | '\u{2066}'..='\u{2069}');
    let is_separator_or_override = matches!(character, '\u{2028}'..='\u{202e}');
    let is_byte_order_mark = character == '\u{feff}';
    character.is_control() || is_direction_mark || is_separator_or_override || is_byte_order_mark
}

/// The text as one line that is safe to send to a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unprintable) {
        return text.into();
    }
    text.chars().map(printable_character).collect::<String>().into()
}

fn printable_character(character: char) -> char {
    if character.is_whitespace() {
        ' '
    } else if is_unprintable(character) {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    }
}

/// The same JSON with every unprintable character escaped.
pub fn printable_json(json: String) -> String {
    // Looking at bytes first is many times quicker, and most results are plain ASCII.
    let is_plain_ascii = json.is_ascii() && !json.contains(DELETE);
    if is_plain_ascii || !json.chars().any(needs_json_escape) {
        return json;
    }

    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if needs_json_escape(character) {
            escaped.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// JSON itself escapes only the control characters below the space, and terminals obey the later ones too.
fn needs_json_escape(character: char) -> bool {
    character >= DELETE && is_unprintable(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_do_not_reach_the_terminal() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}b"), "a\u{fffd}[2J \u{fffd}b");
        assert_eq!(printable_json("\"\u{9b}\"".into()), "\"\\u009b\"");
    }
}
