//! The one form in which a cell's text leaves this folder, and how a cell is named to the user.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::base::error::Finding;

/// The first UTF-8 byte of the combining marks: text below it is always composed.
pub const FIRST_COMBINING_BYTE: u8 = 0xCC;

/// Trims a cell, takes off the apostrophe that an export put before it, and composes its accents.
pub fn clean(cell: &str) -> Cow<'_, str> {
    let mut cell = cell.trim_matches(is_padding);
    if let Some(escaped) = cell.strip_prefix('\'').filter(|rest| needs_escape(rest)) {
        cell = escaped.trim_matches(is_padding);
    }
    if is_composed(cell) { Cow::Borrowed(cell) } else { Cow::Owned(cell.nfc().collect()) }
}

fn is_composed(cell: &str) -> bool {
    cell.bytes().fold(0, u8::max) < FIRST_COMBINING_BYTE || is_nfc_quick(cell.chars()) == IsNormalized::Yes
}

/// Some programs write `="007"`, so that a spreadsheet keeps an ID's zeros.
pub fn without_text_formula(cell: &str) -> &str {
    let inside = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    inside.filter(|inside| !inside.contains('"')).unwrap_or(cell)
}

/// Whether a spreadsheet would run this cell as a formula. Leading apostrophes are looked through, so
/// that removing one always undoes adding one.
pub fn needs_escape(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Whether a letter does not count at either end of a cell.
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

/// The name that a spreadsheet gives a column: A for 0, AA for 26.
pub fn column_letters(column: usize) -> String {
    let mut letters = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    letters.push(char::from(b'A' + (column % 26) as u8));
    letters
}

pub fn finding_at(row: usize, column: usize, message: impl Into<String>) -> Finding {
    Finding {
        row: Some(row.saturating_add(1)),
        column: Some(column_letters(column)),
        ..Finding::new(message)
    }
}
