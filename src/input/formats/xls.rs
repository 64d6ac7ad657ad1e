//! Reads the XLS of Excel 95 to 2003 with calamine, after a look at what calamine leaves unchecked.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetVisible, Xls, XlsError, XlsOptions};

use super::canvas::{Canvas, Merge, Stored};
use super::limits::{Budget, Fault, MAX_FILE_BYTES};
use super::number::{self, Style};
use super::{RawSheet, cell, foreign};

/// Calamine spends 32 bytes on every cell of a sheet's range, used or not.
const MAX_RANGE_CELLS: usize = 17_000_000;

const FORMULA: usize = 0x06;
const END: usize = 0x0A;
const PASSWORD: usize = 0x2F;
const CONTINUE: usize = 0x3C;
const SHEET: usize = 0x85;
const NUMBER_RUN: usize = 0xBD;
const CELL_STYLE: usize = 0xE0;
const MERGES: usize = 0xE5;
const STRINGS: usize = 0xFC;
const STRING_CELL: usize = 0xFD;
const NUMBER_CELLS: [usize; 3] = [FORMULA, 0x203, 0x27E];
const FORMAT: usize = 0x41E;
const BEGIN: usize = 0x809;

/// The style of each zero-padded cell of a sheet, by row and column.
type Padding = HashMap<(usize, usize), Style>;

pub fn read(bytes: &[u8]) -> Result<Vec<RawSheet>, Fault> {
    let surveys = survey(&workbook_stream(bytes)?)?;
    let mut options = XlsOptions::default();
    options.max_cells = MAX_RANGE_CELLS;
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => Fault::OldFormatRange,
        _ => Fault::Damaged,
    })?;
    let (from_1904, budget) = (workbook.has_1904_epoch(), &mut Budget::default());
    let mut sheets = Vec::new();
    for (sheet, (padding, mut canvas)) in workbook.sheets_metadata().to_vec().into_iter().zip(surveys) {
        let range = workbook.worksheet_range(&sheet.name).map_err(|_| Fault::Damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let (row, column) = (row + top as usize, column + left as usize);
            let text = show(data, padding.get(&(row, column)).copied().unwrap_or_default(), from_1904);
            canvas.put(row, column, &text, budget).map_err(|fault| fault.in_sheet(&sheet.name))?;
        }
        for area in workbook.merge_cells_by_sheet_name(&sheet.name).unwrap_or_default() {
            let [top, left, bottom, right] =
                [area.start.0, area.start.1, area.end.0, area.end.1].map(|at| at as usize);
            canvas.merge(Merge { top, left, bottom, right }, budget)?;
        }
        sheets.push(canvas.finish(&sheet.name, "XLS", sheet.visible != SheetVisible::Visible, budget)?);
    }
    Ok(sheets)
}

fn show(data: &Data, style: Style, from_1904: bool) -> String {
    match data {
        Data::String(text) => cell::clean(text).into_owned(),
        Data::Int(value) => style.show(*value as f64, from_1904),
        Data::Float(value) => style.show(*value, from_1904),
        Data::Bool(value) => number::boolean(*value).into(),
        Data::DateTime(value) if value.is_duration() => Style::Duration.show(value.as_f64(), from_1904),
        Data::DateTime(value) => Style::Date.show(value.as_f64(), from_1904),
        other => other.to_string(),
    }
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, Fault> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let name = match ["Workbook", "Book"].into_iter().find(|name| file.exists(name)) {
        Some(name) => name,
        None if file.exists("EncryptedPackage") => return Err(Fault::Password),
        None if file.exists("WordDocument") => return Err(foreign::WORD),
        None => return Err(foreign::OFFICE),
    };
    let mut stream = Vec::new();
    file.open_stream(name)?.take(MAX_FILE_BYTES).read_to_end(&mut stream)?;
    Ok(stream)
}

/// A little-endian number; missing bytes count as zero, and calamine reports them.
fn field(data: &[u8], at: usize, length: usize) -> usize {
    data.iter().skip(at).take(length).rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (record, rest) = stream.split_at_checked(4 + field(stream, 2, 2))?;
        stream = rest;
        Some((field(record, 0, 2), &record[4..]))
    })
}

/// Without the records of the charts on the sheet, which have a begin and an end of their own.
fn sheet_records(stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let (mut depth, mut has_begun) = (0_usize, false);
    let with_depth = move |(kind, data)| {
        match kind {
            BEGIN => depth += usize::from(std::mem::replace(&mut has_begun, true)),
            END => depth = depth.checked_sub(1)?,
            _ => {}
        }
        Some((depth == 0).then_some((kind, data)))
    };
    records(stream).map_while(with_depth).flatten()
}

/// Finds the zero-padded cells, and notes the formulas on a blank canvas. Refuses a workbook whose strings calamine would copy past the limit,
/// and the damage that it would panic on or pass over.
fn survey(stream: &[u8]) -> Result<Vec<(Padding, Canvas)>, Fault> {
    let (mut formats, mut styles, mut starts, mut strings) =
        (HashMap::new(), Vec::new(), Vec::new(), Vec::new());
    let mut in_strings = false;
    for (kind, data) in records(stream).take_while(|record| record.0 != END) {
        in_strings = kind == STRINGS || in_strings && kind == CONTINUE;
        match kind {
            PASSWORD => return Err(Fault::Password),
            SHEET => starts.push(field(data, 0, 4)),
            CELL_STYLE => styles.push(formats.get(&field(data, 2, 2)).copied().unwrap_or_default()),
            FORMAT => {
                let code: String =
                    data.iter().skip(5).filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
                formats.insert(field(data, 0, 2), Style::from_code(&code));
            }
            _ if in_strings => strings.push(data),
            _ => {}
        }
    }
    let lengths = string_lengths(&strings).ok_or(Fault::Damaged)?;
    let mut budget = Budget::default();
    let survey_sheet = |start: usize| {
        let (mut padding, mut canvas) = (Padding::new(), Canvas::default());
        for (kind, data) in sheet_records(stream.get(start..).unwrap_or_default()) {
            if kind == FORMULA {
                let is_empty_text = field(data, 6, 1) == 3 && field(data, 12, 2) == 0xFFFF;
                let stored = if is_empty_text { Stored::Placeholder } else { Stored::Result };
                canvas.note_formula(field(data, 0, 2), field(data, 2, 2), stored);
            }
            let numbers = match kind {
                NUMBER_RUN => data.len().saturating_sub(6) / 6,
                _ => usize::from(NUMBER_CELLS.contains(&kind)),
            };
            let text = match kind {
                STRING_CELL => *lengths.get(field(data, 6, 4)).ok_or(Fault::Damaged)?,
                MERGES if data.len() < 2 + 8 * field(data, 0, 2) => return Err(Fault::Damaged),
                NUMBER_RUN if field(data, 2, 2) + numbers != field(data, 4 + 6 * numbers, 2) + 1 => {
                    return Err(Fault::Damaged);
                }
                _ => 0,
            };
            // Calamine holds each string twice, at up to three bytes a letter.
            budget.spend(0, 3 * text + data.len() + size_of::<Data>() * numbers.max(1))?;
            for offset in 0..numbers {
                if let Some(&style @ Style::ZeroPadded(_)) = styles.get(field(data, 4 + 6 * offset, 2)) {
                    padding.insert((field(data, 0, 2), field(data, 2, 2) + offset), style);
                }
            }
        }
        Ok((padding, canvas))
    };
    starts.into_iter().map(survey_sheet).collect()
}

/// The letters in each shared string. A string may run on into the next record, at another width.
fn string_lengths(records: &[&[u8]]) -> Option<Vec<usize>> {
    let mut lengths = Vec::new();
    let (mut letters, mut extra) = (0, 8);
    for record in records {
        if letters > 0 && record.is_empty() {
            return None;
        }
        let mut wide = field(record, 0, 1) & 1;
        let mut at = usize::from(letters > 0);
        loop {
            let here = letters.min(record.len().saturating_sub(at) >> wide);
            (letters, at) = (letters - here, at + (here << wide));
            let skipped = if letters == 0 { extra.min(record.len().saturating_sub(at)) } else { 0 };
            (extra, at) = (extra - skipped, at + skipped);
            if letters > 0 || at >= record.len() {
                break;
            }
            let flags = field(record, at + 2, 1);
            let (runs_bytes, hints_bytes) = (if flags & 8 == 0 { 0 } else { 2 }, flags & 4);
            (letters, wide) = (field(record, at, 2), flags & 1);
            extra = 4 * field(record, at + 3, runs_bytes) + field(record, at + 3 + runs_bytes, hints_bytes);
            at += 3 + runs_bytes + hints_bytes;
            if at > record.len() {
                return None;
            }
            lengths.push(letters);
        }
    }
    Some(lengths)
}
