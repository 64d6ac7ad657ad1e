//! Parts of an area, and which rows of a long list fill it.

use ratatui::layout::{Margin, Rect};

/// The area without its first and last column.
pub fn inset(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

pub fn top_row(area: Rect) -> Rect {
    Rect { height: 1, ..area }
}

/// The area without this many rows at its top.
pub fn below(area: Rect, rows: usize) -> Rect {
    let rows = rows.min(area.height.into()) as u16;
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

/// The first row to show so that the cursor is in view, given the first row so far. The list scrolls by
/// half a screen rather than by a row, because each scroll repaints everything, which a slow link feels.
pub fn scrolled_top(top: usize, cursor: usize, row_count: usize, height: usize) -> usize {
    let top = if (top..top + height).contains(&cursor) { top } else { cursor.saturating_sub(height / 2) };
    top.min(row_count.saturating_sub(height))
}
