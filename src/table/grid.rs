//! Rows of text cells in one buffer. Rows may differ in length; a missing cell reads as blank.

use std::fmt::{Display, Write};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grid {
    text: String,
    cell_ends: Vec<u32>,
    row_ends: Vec<u32>,
}

impl Grid {
    pub fn with_text_capacity(bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ..Self::default() }
    }

    #[inline]
    pub fn push_cell(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.cell_ends.push(self.text.len() as u32);
    }

    pub fn push_display(&mut self, cell: impl Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{cell}");
        self.cell_ends.push(self.text.len() as u32);
    }

    pub fn push_blank_cells(&mut self, count: usize) {
        self.cell_ends.resize(self.cell_ends.len() + count, self.text.len() as u32);
    }

    /// Ends the open row and adds empty ones, until there are `rows` of them.
    pub fn end_rows_until(&mut self, rows: usize) {
        self.row_ends.resize(rows.max(self.len()), self.cell_ends.len() as u32);
    }

    /// Drops the cells of a row that was begun but not ended.
    pub fn discard_open_row(&mut self) {
        self.cell_ends.truncate(self.first_cell(self.len()));
        self.text.truncate(self.cell_ends.last().map_or(0, |&end| end as usize));
    }

    pub fn end_row(&mut self) {
        self.row_ends.push(self.cell_ends.len() as u32);
    }

    pub fn push_row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        cells.into_iter().for_each(|cell| self.push_cell(cell.as_ref()));
        self.end_row();
    }

    pub fn len(&self) -> usize {
        self.row_ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.row_ends.is_empty()
    }

    pub fn width(&self, row: usize) -> usize {
        self.row_ends.get(row).map_or(0, |&end| end as usize - self.first_cell(row))
    }

    #[inline]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let index = if row < self.len() { self.first_cell(row).saturating_add(column) } else { usize::MAX };
        if self.row_ends.get(row).is_none_or(|&end| index >= end as usize) {
            // Not a literal: that has no real address, which makes comparing it many times slower.
            return &self.text[..0];
        }
        let start = index.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[index] as usize]
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        let first = if row < self.len() { self.first_cell(row) } else { 0 };
        let mut start = first.checked_sub(1).map_or(0, |before| self.cell_ends[before] as usize);
        let ends = self.cell_ends[first..first + self.width(row)].iter().map(|&end| end as usize);
        ends.map(move |end| &self.text[std::mem::replace(&mut start, end)..end])
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.row_ends[before] as usize)
    }
}
