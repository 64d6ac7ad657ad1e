//! Writing along one row. All text passes through `text::fit` here, so none can steer the terminal.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::styles::{SELECTED, style};
use crate::base::text::{fit, printable};
use crate::report::Tone;
use crate::tui::widgets::TextInput;

/// The columns that the text takes on screen.
pub fn width(text: &str) -> usize {
    printable(text).width()
}

/// Writes from left to right, and never past the end of its row.
pub struct RowWriter<'a> {
    buffer: &'a mut Buffer,
    position: Position,
    end: u16,
}

impl<'a> RowWriter<'a> {
    /// `row` counts from the top of the area. Below the area, nothing is written.
    pub fn at(buffer: &'a mut Buffer, area: Rect, row: usize) -> Self {
        let end = if row < area.height.into() { area.right() } else { area.x };
        Self { buffer, position: Position::new(area.x, area.y.saturating_add(row as u16)), end }
    }

    /// The columns that are left.
    pub fn room(&self) -> usize {
        self.end.saturating_sub(self.position.x).into()
    }

    /// Passes over columns, and leaves what is in them.
    pub fn skip(&mut self, columns: usize) {
        self.position.x += columns.min(self.room()) as u16;
    }

    /// Returns the area that `write` fills.
    pub fn clickable(&mut self, write: impl FnOnce(&mut Self)) -> Rect {
        let start = self.position;
        write(self);
        Rect::new(start.x, start.y, self.position.x - start.x, 1)
    }

    pub fn text(&mut self, text: &str, style: Style) -> &mut Self {
        self.cell(text, width(text), style)
    }

    /// Writes the text, padded or cut to this width.
    pub fn cell(&mut self, text: &str, width: usize, style: Style) -> &mut Self {
        self.aligned_cell(text, width, false, style)
    }

    pub fn aligned_cell(&mut self, text: &str, width: usize, is_at_right: bool, style: Style) -> &mut Self {
        let width = width.min(self.room());
        if width > 0 {
            let Position { x, y } = self.position;
            self.buffer.set_stringn(x, y, fit(text, width, is_at_right), width, style);
            self.skip(width);
        }
        self
    }

    /// Fills the rest of the row, with the text at its start.
    pub fn rest(&mut self, text: &str, style: Style) {
        self.cell(text, self.room(), style);
    }

    /// Fills the rest of the row, with the text at its end.
    pub fn rest_at_right(&mut self, text: &str, style: Style) {
        self.aligned_cell(text, self.room(), true, style);
    }

    /// Fills the rest of the row with a line of text, scrolled to its cursor. Returns where that is.
    pub fn input(&mut self, input: &TextInput) -> Position {
        let mut before = input.before_cursor();
        while !before.is_empty() && width(&before) >= self.room() {
            before.remove(0);
        }
        self.text(&before, if input.is_selected() { SELECTED } else { style(Tone::Strong) });
        let cursor = self.position;
        self.rest(&input.after_cursor(), style(Tone::Strong));
        cursor
    }
}
