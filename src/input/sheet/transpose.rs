//! A table may have a column per student and a row per place. Swapped, it is read like any other.

use crate::base::error::{Finding, Result};
use crate::base::grid::Grid;
use crate::input::formats::RawSheet;

/// The rows become columns, so there can be only as many as a file may have of those.
const MOST_ROWS: usize = 20_000;
/// Short rows are filled up with blank cells, which must fit in memory.
const MOST_CELLS: usize = 20_000_000;

/// The sheet with its rows and columns swapped.
pub fn transposed(sheet: &RawSheet) -> Result<RawSheet> {
    let height = sheet.grid.len();
    let width = (0..height).map(|row| sheet.grid.width(row)).max().unwrap_or(0);
    if height > MOST_ROWS || height * width > MOST_CELLS {
        let message = "this table is too large to have its header on the left. Swap its rows and columns in a spreadsheet.";
        return Err(Finding::in_file(&sheet.name, message).into());
    }
    let mut grid = Grid::default();
    for column in 0..width {
        grid.push_row((0..height).map(|row| sheet.grid.cell(row, column)));
    }
    Ok(RawSheet {
        name: sheet.name.clone(),
        grid,
        format: format!("{}, with rows and columns swapped", sheet.format),
        hidden: sheet.hidden,
        findings: sheet.findings.clone(),
        broken: sheet.broken.clone(),
        ..RawSheet::default()
    })
}
