//! Writes a sheet as a CSV file that Excel opens correctly.

use super::sheet::Sheet;
use crate::base::error::Result;
use crate::input::formats::needs_escape;

/// Without this mark Excel does not read the file as UTF-8.
const BYTE_ORDER_MARK: char = '\u{FEFF}';
const END_OF_ROW: &str = "\r\n";

pub fn to_csv(sheet: &Sheet) -> Result<Vec<u8>> {
    Ok([BYTE_ORDER_MARK.to_string().into_bytes(), to_bare_csv(sheet)?].concat())
}

/// For programs, which may take the byte order mark for a part of the first header.
pub fn to_bare_csv(sheet: &Sheet) -> Result<Vec<u8>> {
    let mut csv = String::new();
    for (position, column) in sheet.columns.iter().enumerate() {
        push_cell(&mut csv, position, &column.name, needs_escape(&column.name));
    }
    csv.push_str(END_OF_ROW);

    for row in 0..sheet.rows.len() {
        for column in 0..sheet.width(row) {
            let cell = sheet.rows.cell(row, column);
            // A negative number starts like a formula, but must stay a number.
            let is_escaped = needs_escape(cell) && sheet.as_number(column, cell).is_none();
            push_cell(&mut csv, column, cell, is_escaped);
        }
        csv.push_str(END_OF_ROW);
    }
    Ok(csv.into_bytes())
}

/// An escaped cell starts with an apostrophe, which tells a spreadsheet that it is text.
fn push_cell(csv: &mut String, column: usize, cell: &str, is_escaped: bool) {
    if column > 0 {
        csv.push(',');
    }

    let escape = if is_escaped { "'" } else { "" };
    if needs_quotes(cell) {
        csv.extend(["\"", escape, &cell.replace('"', "\"\""), "\""]);
    } else {
        csv.push_str(escape);
        csv.push_str(cell);
    }
}

/// Other separators than the comma are quoted too, or a reader could take them for this file's own.
fn needs_quotes(cell: &str) -> bool {
    cell.bytes().any(|byte| matches!(byte, b',' | b';' | b'\t' | b'|' | b'"' | b'\r' | b'\n' | b'`'))
}
