//! The grammar of escape sequences, and the events of those that the app knows. Any other is dropped whole.

use ratatui::layout::Position;

use super::event::TerminalEvent;

pub const ESC: u8 = 0x1b;
pub const CTRL_C: u8 = 0x03;
const BELL: u8 = 0x07;

/// The older form of a mouse report adds this to each of its three numbers.
const MOUSE_BYTE_OFFSET: u8 = 32;
const LEFT_BUTTON: u16 = 0;
const WHEEL_UP: u16 = 64;
const WHEEL_DOWN: u16 = 65;

/// What one more byte does to an escape sequence.
pub enum SequenceProgress {
    Continues,
    StartsPaste,
    /// The sequence is whole. It has no event if the app has no use for it.
    Ends(Option<TerminalEvent>),
    /// The byte cannot belong to the sequence.
    Breaks,
}

/// `body` is what followed the Esc so far. With `is_late`, the first byte came so long after the Esc that it
/// may have been typed.
pub fn sequence_progress(body: &[u8], byte: u8, is_late: bool) -> SequenceProgress {
    use SequenceProgress::{Breaks, Continues, Ends, StartsPaste};
    let key = |name: Option<&str>| Ends(name.map(|name| TerminalEvent::Key(name.into())));
    match (body, byte) {
        (_, CTRL_C) => Breaks,
        ([], b'[' | b'O' | b']' | b'_' | b'^') => Continues,
        ([], _) if is_late => Breaks,
        ([], b'P' | b'X') => Continues,
        // The Linux console sends Shift-Tab so. Any other byte is a key with Alt.
        ([], b'\t') => key(Some("shift-tab")),
        ([], _) => Ends(None),

        // These begin a text, such as the terminal's reply to a question.
        ([b']' | b'_' | b'^' | b'P' | b'X', ..], _) => {
            if byte == BELL || (body.ends_with(&[ESC]) && byte == b'\\') { Ends(None) } else { Continues }
        }

        (b"[", b'M') | ([b'[', b'M'] | [b'[', b'M', _], _) => Continues,
        (&[b'[', b'M', button, x], y) => {
            Ends(mouse_event([button, x, y].map(|byte| byte.wrapping_sub(MOUSE_BYTE_OFFSET).into())))
        }
        ([b'[', b'<', numbers @ ..], b'M') => Ends(three_numbers(numbers).and_then(mouse_event)),

        // The Linux console's function keys are `[[A` to `[[E`, and rxvt ends some keys with `$`.
        (b"[", b'[') => Continues,
        (b"[[", b'A'..=b'E') | ([b'[', .., b'0'..=b'9'], b'$') => Ends(None),
        ([b'[', ..], 0x20..=0x3f) | ([b'O', ..], b'0'..=b'9' | b';') => Continues,
        (b"[200", b'~') => StartsPaste,
        ([b'[', parameters @ ..], 0x40..=0x7e) => key(key_name(parameters, byte)),
        ([b'O', parameters @ ..], 0x40..=0x7e) => {
            key(keypad_name(byte).or_else(|| key_name(parameters, byte)))
        }
        _ => Breaks,
    }
}

/// Modifiers, which follow the first parameter, are ignored: Shift-Down is Down.
fn key_name(parameters: &[u8], final_byte: u8) -> Option<&'static str> {
    let first_parameter = parameters.split(|&byte| byte == b';').next()?;
    match (first_parameter, final_byte) {
        (b"" | b"1", b'A') => Some("up"),
        (b"" | b"1", b'B') => Some("down"),
        (b"" | b"1", b'C') => Some("right"),
        (b"" | b"1", b'D') => Some("left"),
        (b"" | b"1", b'Z') => Some("shift-tab"),
        (b"" | b"1", b'H') | (b"1" | b"7", b'~') => Some("home"),
        (b"" | b"1", b'F') | (b"4" | b"8", b'~') => Some("end"),
        (b"3", b'~') => Some("delete"),
        (b"5", b'~') => Some("pgup"),
        (b"6", b'~') => Some("pgdn"),
        _ => None,
    }
}

/// In application mode, the keypad sends the letters from `j` on.
fn keypad_name(final_byte: u8) -> Option<&'static str> {
    if final_byte == b'M' {
        return Some("enter");
    }
    let position = usize::from(final_byte.checked_sub(b'j')?);
    "*+,-./0123456789".get(position..=position)
}

fn three_numbers(text: &[u8]) -> Option<[u16; 3]> {
    let numbers: Option<Vec<u16>> =
        str::from_utf8(text).ok()?.split(';').map(|number| number.parse().ok()).collect();
    numbers?.try_into().ok()
}

/// The terminal counts columns and rows from 1.
fn mouse_event([button, column, row]: [u16; 3]) -> Option<TerminalEvent> {
    match button {
        LEFT_BUTTON => Some(TerminalEvent::Click(Position::new(column.checked_sub(1)?, row.checked_sub(1)?))),
        WHEEL_UP => Some(TerminalEvent::Scroll(-1)),
        WHEEL_DOWN => Some(TerminalEvent::Scroll(1)),
        _ => None,
    }
}
