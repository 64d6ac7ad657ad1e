//! The one form in which a cell's text leaves this layer.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The first UTF-8 byte of the combining marks: text below it is always composed.
pub const FIRST_COMBINING_BYTE: u8 = 0xCC;

pub fn clean(cell: &str) -> Cow<'_, str> {
    let mut cell = cell.trim_matches(is_padding);
    if let Some(escaped) = cell.strip_prefix('\'').filter(|rest| needs_escape(rest)) {
        cell = escaped.trim_matches(is_padding);
    }
    if cell.bytes().fold(0, u8::max) < FIRST_COMBINING_BYTE || is_nfc_quick(cell.chars()) == IsNormalized::Yes
    {
        Cow::Borrowed(cell)
    } else {
        Cow::Owned(cell.nfc().collect())
    }
}

/// Some programs write `="007"`, so that a spreadsheet keeps an ID's zeros.
pub fn unwrapped(cell: &str) -> &str {
    let inside = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    inside.filter(|inside| !inside.contains('"')).unwrap_or(cell)
}

/// Leading apostrophes are looked through, so that removing one always undoes adding one.
pub fn needs_escape(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

pub fn is_padding(letter: char) -> bool {
    // Ctrl-Z ends files from old Windows programs.
    letter.is_whitespace()
        || matches!(letter, '\0' | '\x1A' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// A cell that stays text when it is pasted into a spreadsheet.
pub fn as_text(cell: &str) -> String {
    let is_number = cell.parse::<f64>().is_ok();
    if needs_escape(cell) && !is_number { format!("'{cell}") } else { cell.into() }
}
