//! How the cursor moves through the rows of a dialog. These keys are fixed, whatever `[keys]` says.

use std::cell::Cell;

use ratatui::layout::{Position, Rect};

const ROWS_PER_PAGE: isize = 10;

/// How many rows a key moves the cursor while other keys go into a line of text.
pub fn rows_moved_while_typing(key: &str) -> Option<isize> {
    match key {
        "down" => Some(1),
        "up" => Some(-1),
        "pgdn" => Some(ROWS_PER_PAGE),
        "pgup" => Some(-ROWS_PER_PAGE),
        _ => None,
    }
}

/// How many rows a key moves the cursor where nothing is being typed.
pub fn rows_moved(key: &str) -> Option<isize> {
    match key {
        "j" | "tab" => Some(1),
        "k" | "shift-tab" => Some(-1),
        "G" | "end" => Some(isize::MAX),
        "g" | "home" => Some(isize::MIN),
        _ => rows_moved_while_typing(key),
    }
}

/// The cursor after a move, which stops at either end.
pub fn moved(cursor: usize, rows: isize, row_count: usize) -> usize {
    cursor.saturating_add_signed(rows).min(row_count.saturating_sub(1))
}

/// The rows turn a whole screen at a time, so a dialog need not remember where it was.
pub fn first_row_in_view(cursor: usize, row_count: usize, height: usize) -> usize {
    (cursor / height * height).min(row_count.saturating_sub(height))
}

/// Where a list was drawn last, and its first row in view.
#[derive(Default)]
pub struct RowsOnScreen(Cell<(Rect, usize)>);

impl RowsOnScreen {
    pub fn note(&self, area: Rect, top: usize, height: usize) {
        self.0.set((Rect { height: area.height.min(height as u16), ..area }, top));
    }

    /// It may be past the end of the list.
    pub fn row_at(&self, position: Position) -> Option<usize> {
        let (area, top) = self.0.get();
        area.contains(position).then(|| top + usize::from(position.y - area.y))
    }
}
