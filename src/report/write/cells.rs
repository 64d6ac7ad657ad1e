//! What every sheet of a workbook does with a cell.

use crate::input::formats::{MAX_CELL_CHARS, needs_escape};

pub const HEADER_FILL: u32 = 0x00E7_ECF2;

/// Excel counts the length of a text in UTF-16 units.
pub fn cut_to_utf16_length(text: &str, most_units: usize) -> &str {
    if text.len() <= most_units {
        return text;
    }

    let mut units = 0;
    for (offset, letter) in text.char_indices() {
        units += letter.len_utf16();
        if units > most_units {
            return &text[..offset];
        }
    }
    text
}

/// A string in a workbook is never run, so it needs an escape only if reading would take its start for one.
pub fn cell_text(cell: &str) -> String {
    let escape = if cell.starts_with('\'') && needs_escape(cell) { "'" } else { "" };
    [escape, cut_to_utf16_length(cell, MAX_CELL_CHARS - escape.len())].concat()
}
