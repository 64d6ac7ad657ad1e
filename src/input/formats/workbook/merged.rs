//! Copies the value of each merged range into all its cells.

use super::cells::SheetCells;
use crate::base::grid::Grid;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::raw_sheet::MergedRange;
use crate::input::formats::refusal::FileRefusal;

pub fn fill(
    cells: SheetCells,
    ranges: &[MergedRange],
    size: &mut ContentSize,
) -> Result<SheetCells, FileRefusal> {
    let mut ranges = ranges_to_fill(&cells, ranges, size.clone())?;
    if ranges.is_empty() {
        return Ok(cells);
    }
    ranges.sort_by_key(|range| range.top);

    let mut ranges_below = ranges.into_iter().peekable();
    let mut ranges_in_row: Vec<MergedRange> = Vec::new();
    let mut values = Vec::new();
    let mut filled = SheetCells::default();
    for row in 0..cells.grid.len() {
        ranges_in_row.retain(|range| range.bottom >= row);
        while let Some(range) = ranges_below.next_if(|range| range.top == row) {
            ranges_in_row.push(range);
        }

        values.clear();
        values.extend((0..cells.grid.width(row)).map(|column| cells.value(row, column)));
        for range in &ranges_in_row {
            values.resize_with(values.len().max(range.right + 1), Default::default);
            values[range.left..=range.right].fill(cells.value(range.top, range.left));
        }
        for (column, value) in values.iter().enumerate() {
            filled.put(row, column, value, size)?;
        }
    }
    filled.end_last_row();
    Ok(filled)
}

/// The ranges that hold something and are no title, cut to the cells in use. The `forecast` refuses
/// what cannot fit before any of it is built, and bounds the work on ranges that overlap.
fn ranges_to_fill(
    cells: &SheetCells,
    ranges: &[MergedRange],
    mut forecast: ContentSize,
) -> Result<Vec<MergedRange>, FileRefusal> {
    let mut to_fill = Vec::new();
    for range in ranges {
        let value = cells.value(range.top, range.left);
        if value.text.is_empty() {
            continue;
        }
        if is_title(&cells.grid, range) {
            forecast.add_cells(range.left)?;
            continue;
        }

        let bottom = range.bottom.min(cells.grid.len() - 1);
        let right = range.right.min(cells.width() - 1);
        let area = (bottom - range.top + 1) * (right - range.left + 1);
        forecast.add_cells(area)?;
        forecast.add_bytes(area.saturating_mul(value.stored_bytes()))?;
        to_fill.push(MergedRange { bottom, right, ..*range });
    }
    Ok(to_fill)
}

/// A title is alone in its row. If it were repeated, it would pass for a header.
fn is_title(grid: &Grid, range: &MergedRange) -> bool {
    let is_last_in_row = grid.width(range.top) == range.left + 1;
    range.right > range.left && is_last_in_row && grid.row(range.top).take(range.left).all(str::is_empty)
}
