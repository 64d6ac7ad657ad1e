//! Rows of text cells in one buffer. Rows may differ in length; a missing cell reads as blank.

use std::fmt::{Display, Write};
use std::ops::Range;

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

    /// Whether two rows agree in these columns. Much quicker than comparing cell by cell.
    pub fn agree(&self, rows: [usize; 2], columns: Range<usize>) -> bool {
        let [(text, start, ends), (other_text, other_start, other_ends)] = rows.map(|row| {
            let (width, first) = (self.width(row), self.first_cell(row.min(self.len())));
            let cells = first + columns.start.min(width)..first + columns.end.min(width);
            let offset = |cell: usize| cell.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
            let start = offset(cells.start);
            (&self.text[start as usize..offset(cells.end) as usize], start, &self.cell_ends[cells])
        });
        // With equal text, the cells that only one row has can only be blank.
        text == other_text
            && ends.iter().zip(other_ends).all(|(end, other)| end - start == other - other_start)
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

#[cfg(test)]
mod tests {
    use super::Grid;

    #[test]
    fn rows_agree_exactly_where_their_cells_do() {
        let mut grid = Grid::default();
        for row in ["a,1,2", "b,12", "b,12,", "c,1,2,x", "a,,12", "", "a", ",1,2"] {
            grid.push_row(row.split(','));
        }
        let rows = 0..grid.len() + 2;
        for (a, b) in rows.clone().flat_map(|a| rows.clone().map(move |b| (a, b))) {
            for columns in (0..6).flat_map(|start| (start..6).map(move |end| start..end)) {
                let by_cell = columns.clone().all(|column| grid.cell(a, column) == grid.cell(b, column));
                assert_eq!(grid.agree([a, b], columns.clone()), by_cell, "{a} {b} {columns:?}");
            }
        }
    }
}
