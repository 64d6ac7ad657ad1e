//! Several tables on one sheet, below or beside each other. Each keeps its rows and columns.

use std::ops::Range;

use super::header_row::{filled_cells, is_filled, top_rows};
use crate::base::grid::Grid;
use crate::input::formats::{RawSheet, column_letters};
use crate::input::headers::{attribute_in_words, meaning_of};
use crate::input::role::{Confidence, Meaning, Role};

/// Only so many empty rows are looked at for a header below them.
const MOST_GAPS: usize = 100;

pub fn split(mut sheet: RawSheet) -> Vec<RawSheet> {
    if sheet.broken.is_some() {
        return vec![sheet];
    }
    let height = sheet.grid.len();
    let mut parts: Vec<RawSheet> = ranges(&row_cuts(&sheet.grid), height)
        .map(|rows| part(&sheet, format!("row {}", rows.start + 1), rows, 0..usize::MAX))
        .collect();
    if parts.is_empty() {
        parts = ranges(&column_cuts(&sheet.grid), usize::MAX)
            .map(|columns| {
                part(&sheet, format!("column {}", column_letters(columns.start)), 0..height, columns)
            })
            .collect();
    }
    match parts.first_mut() {
        Some(first) => first.findings.append(&mut sheet.findings),
        None => parts.push(sheet),
    }
    parts
}

/// The ranges between the cuts; none if there is no cut.
fn ranges(cuts: &[usize], end: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = [0].into_iter().chain(cuts.iter().copied());
    let ends = cuts.iter().copied().chain((!cuts.is_empty()).then_some(end));
    starts.zip(ends).map(|(start, end)| start..end)
}

fn part(sheet: &RawSheet, start: String, rows: Range<usize>, columns: Range<usize>) -> RawSheet {
    let mut grid = Grid::default();
    grid.end_rows_until(rows.start);
    for row in rows {
        let cells = sheet.grid.row(row).take(columns.end).enumerate();
        grid.push_row(cells.map(|(column, cell)| if column < columns.start { "" } else { cell }));
    }
    RawSheet {
        name: format!("{} (from {start})", sheet.name),
        grid,
        format: sheet.format.clone(),
        hidden: sheet.hidden,
        facts: sheet.facts.clone(),
        ..RawSheet::default()
    }
}

/// What a run of headers is unmistakably about, told by the role that leads its table.
fn subject<'a>(headers: impl Iterator<Item = &'a str>) -> Option<Role> {
    let headers: Vec<&str> = headers.filter(|header| !header.is_empty()).take(50).collect();
    let meanings: Vec<Meaning> = headers.iter().map(|header| meaning_of(header)).collect();
    let has =
        |role: Role| meanings.iter().any(|own| own.role == role && own.confidence >= Confidence::Likely);
    let has_choosers = has(Role::Choice) && (has(Role::Student) || has(Role::Name) || has(Role::Id));
    let has_roster = has(Role::Student) && headers.iter().any(|header| attribute_in_words(header).is_some());
    if has(Role::Round) && has(Role::Group) {
        Some(Role::Round)
    } else if has_choosers || has_roster {
        Some(Role::Student)
    } else if has(Role::Max) {
        Role::NAMING_PLACES.iter().copied().find(|&role| meanings.iter().any(|own| own.role == role))
    } else {
        (headers.len() == 2 && has(Role::Field) && has(Role::Faculty)).then_some(Role::Faculty)
    }
}

/// Of these `(start, subject)` pairs, the starts at which another subject than before begins.
fn new_subjects(blocks: impl Iterator<Item = (usize, Option<Role>)>) -> Vec<usize> {
    let mut seen = Vec::new();
    let mut starts = Vec::new();
    for (start, subject) in blocks {
        if let Some(subject) = subject.filter(|subject| !seen.contains(subject)) {
            seen.push(subject);
            starts.push(start);
        }
    }
    starts.into_iter().skip(1).collect()
}

/// The rows at which another table starts: after an empty row, perhaps with a title of its own.
fn row_cuts(grid: &Grid) -> Vec<usize> {
    let follows_gap = |&row: &usize| grid.width(row - 1) == 0 && is_filled(grid, row);
    let starts: Vec<usize> = (1..grid.len()).filter(follows_gap).take(MOST_GAPS).collect();
    if starts.is_empty() {
        return starts;
    }
    let is_title = |row: usize| filled_cells(grid, row) == 1;
    let block = |start: usize| {
        let header = start + usize::from(is_title(start));
        let has_title_above =
            start >= 2 && is_title(start - 2) && (start == 2 || !is_filled(grid, start - 3));
        (if has_title_above { start - 2 } else { start }, subject(grid.row(header)))
    };
    new_subjects([0].into_iter().chain(starts).map(block))
}

/// The columns at which another table starts: after a column with nothing in it.
fn column_cuts(grid: &Grid) -> Vec<usize> {
    let Some(header) = top_rows(grid).take(10).find(|&row| filled_cells(grid, row) > 3) else {
        return Vec::new();
    };
    let width = grid.width(header).min(200);
    let is_void = |column: usize| (header..grid.len()).all(|row| grid.cell(row, column).is_empty());
    let starts: Vec<usize> =
        (1..width).filter(|&column| !grid.cell(header, column).is_empty() && is_void(column - 1)).collect();
    let block = |columns: Range<usize>| {
        (columns.start, subject(grid.row(header).take(columns.end).skip(columns.start)))
    };
    new_subjects(ranges(&starts, width).map(block))
}
