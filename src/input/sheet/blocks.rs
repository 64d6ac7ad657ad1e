//! Several tables on one sheet, below or beside each other. Each keeps its rows and columns.

use std::ops::Range;

use super::header_row::{filled_cells, is_filled, top_rows};
use crate::base::grid::Grid;
use crate::input::detect::header::guess;
use crate::input::detect::roles::{Role, Sure, attribute_in_words};
use crate::input::formats::{RawSheet, column_letters};

/// Only so many empty rows are looked at for a header below them.
const MOST_GAPS: usize = 100;

/// What a run of headers is unmistakably about, told by the role that leads its table.
fn subject<'a>(headers: impl Iterator<Item = &'a str>) -> Option<Role> {
    let headers: Vec<&str> = headers.filter(|header| !header.is_empty()).take(50).collect();
    let guesses: Vec<_> = headers.iter().map(|header| guess(header)).collect();
    let has = |role: Role| guesses.iter().any(|guess| guess.role == role && guess.sure >= Sure::Likely);
    let is_personal = has(Role::Student) || has(Role::Name) || has(Role::Id);
    if has(Role::Round) && has(Role::Group) {
        Some(Role::Round)
    } else if has(Role::Choice) && is_personal
        || has(Role::Student) && headers.iter().any(|header| attribute_in_words(header).is_some())
    {
        Some(Role::Student)
    } else if has(Role::Max) {
        [Role::Place, Role::PlaceName, Role::Supervisor]
            .into_iter()
            .find(|&role| guesses.iter().any(|guess| guess.role == role))
    } else {
        (headers.len() == 2 && has(Role::Field) && has(Role::Faculty)).then_some(Role::Faculty)
    }
}

fn part(sheet: &RawSheet, rows: Range<usize>, columns: Range<usize>, name: String) -> RawSheet {
    let mut grid = Grid::default();
    grid.end_rows_until(rows.start);
    for row in rows {
        let cells = sheet.grid.row(row).take(columns.end).enumerate();
        grid.push_row(cells.map(|(column, cell)| if column < columns.start { "" } else { cell }));
    }
    RawSheet { name, grid, format: sheet.format.clone(), hidden: sheet.hidden, ..RawSheet::default() }
}

/// The rows at which another table starts: after an empty row, perhaps with a title of its own.
fn rows_apart(grid: &Grid) -> Vec<usize> {
    let starts = (1..grid.len()).filter(|&row| grid.width(row - 1) == 0 && is_filled(grid, row));
    let mut starts = starts.take(MOST_GAPS).peekable();
    if starts.peek().is_none() {
        return Vec::new();
    }
    let (mut seen, mut cuts) = (Vec::new(), Vec::new());
    for start in [0].into_iter().chain(starts) {
        let header = start + usize::from(filled_cells(grid, start) == 1);
        if let Some(subject) = subject(grid.row(header)).filter(|subject| !seen.contains(subject)) {
            let has_title =
                |above: &usize| filled_cells(grid, *above) == 1 && !is_filled(grid, above.wrapping_sub(1));
            cuts.extend((!seen.is_empty()).then(|| start.checked_sub(2).filter(has_title).unwrap_or(start)));
            seen.push(subject);
        }
    }
    cuts
}

/// The columns at which another table starts: after a column with nothing in it.
fn columns_apart(grid: &Grid) -> Vec<usize> {
    let Some(header) = top_rows(grid).take(10).find(|&row| filled_cells(grid, row) > 3) else {
        return Vec::new();
    };
    let width = grid.width(header).min(200);
    let is_void = |column: usize| (header..grid.len()).all(|row| grid.cell(row, column).is_empty());
    let starts: Vec<usize> =
        (1..width).filter(|&column| !grid.cell(header, column).is_empty() && is_void(column - 1)).collect();
    if starts.is_empty() {
        return starts;
    }
    let ends = starts.iter().copied().chain([width]);
    let (mut seen, mut cuts) = (Vec::new(), Vec::new());
    for (start, end) in [0].into_iter().chain(starts.iter().copied()).zip(ends) {
        if let Some(subject) =
            subject(grid.row(header).take(end).skip(start)).filter(|subject| !seen.contains(subject))
        {
            cuts.extend((!seen.is_empty()).then_some(start));
            seen.push(subject);
        }
    }
    cuts
}

pub fn split(mut sheet: RawSheet) -> Vec<RawSheet> {
    let (rows, height) = (rows_apart(&sheet.grid), sheet.grid.len());
    let is_stacked = !rows.is_empty();
    let cuts = if is_stacked { rows } else { columns_apart(&sheet.grid) };
    if cuts.is_empty() || sheet.broken.is_some() {
        return vec![sheet];
    }
    let ranges = [0].iter().chain(&cuts).zip(cuts.iter().chain([&usize::MAX]));
    let cut_out = |(&start, &end): (&usize, &usize)| match is_stacked {
        true => part(
            &sheet,
            start..end.min(height),
            0..usize::MAX,
            format!("{} (from row {})", sheet.name, start + 1),
        ),
        false => part(
            &sheet,
            0..height,
            start..end,
            format!("{} (from column {})", sheet.name, column_letters(start)),
        ),
    };
    let mut parts: Vec<RawSheet> = ranges.map(cut_out).collect();
    parts[0].findings.append(&mut sheet.findings);
    parts
}
