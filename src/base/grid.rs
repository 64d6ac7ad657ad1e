//! Rows of text cells in one buffer. Rows may differ in length, and a missing cell reads as blank.

use std::fmt::{Display, Write};
use std::ops::Range;

/// A grid is built from left to right and from the top down. Cells go into the open row until it is ended.
///
/// Cells are numbered through all rows from 0. The limits on the input keep every offset within 32 bits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grid {
    /// The texts of all cells, one after another.
    text: String,
    /// For each cell, where it ends in `text`.
    cell_ends: Vec<u32>,
    /// For each ended row, the number of the first cell after it.
    row_ends: Vec<u32>,
}

impl Grid {
    pub fn with_text_capacity(bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ..Self::default() }
    }

    #[inline]
    pub fn push_cell(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.end_cell();
    }

    /// Adds a cell without making a string of it first.
    pub fn push_display(&mut self, cell: impl Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{cell}");
        self.end_cell();
    }

    pub fn push_blank_cells(&mut self, count: usize) {
        self.cell_ends.resize(self.cell_ends.len() + count, self.text.len() as u32);
    }

    /// Adds cells to the open row, and ends it.
    pub fn push_row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        for cell in cells {
            self.push_cell(cell.as_ref());
        }
        self.end_row();
    }

    pub fn end_row(&mut self) {
        self.row_ends.push(self.cell_ends.len() as u32);
    }

    /// Ends the open row and adds empty ones, until there are `rows` of them.
    pub fn end_rows_until(&mut self, rows: usize) {
        self.row_ends.resize(rows.max(self.len()), self.cell_ends.len() as u32);
    }

    /// Drops the cells of a row that was begun but not ended.
    pub fn discard_open_row(&mut self) {
        let cells = self.first_cell_of(self.len());
        self.cell_ends.truncate(cells);
        self.text.truncate(self.start_of(cells));
    }

    /// The number of ended rows.
    pub fn len(&self) -> usize {
        self.row_ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.row_ends.is_empty()
    }

    /// The number of cells in a row.
    pub fn width(&self, row: usize) -> usize {
        self.cells_of(row).len()
    }

    #[inline]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let cells = self.cells_of(row);
        let cell = cells.start.saturating_add(column);
        if cell >= cells.end {
            // An empty literal has no real address, which makes comparing it many times slower than this.
            return &self.text[..0];
        }
        &self.text[self.start_of(cell)..self.cell_ends[cell] as usize]
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.cells_of(row);
        let mut start = self.start_of(cells.start);
        self.cell_ends[cells].iter().map(move |&end| {
            let cell = &self.text[start..end as usize];
            start = end as usize;
            cell
        })
    }

    /// Whether two rows agree in these columns. It is much quicker than comparing cell by cell.
    pub fn agree(&self, rows: [usize; 2], columns: Range<usize>) -> bool {
        let [first, second] = rows.map(|row| self.run_of_cells(row, &columns));
        // With equal text, the cells that only one row has can only be blank.
        first.text == second.text && first.ends().zip(second.ends()).all(|(end, other)| end == other)
    }

    /// Those of the columns that the row has.
    fn run_of_cells(&self, row: usize, columns: &Range<usize>) -> CellRun<'_> {
        let in_row = self.cells_of(row);
        let first = in_row.start + columns.start.min(in_row.len());
        let past_last = in_row.start + columns.end.min(in_row.len());

        let start = self.start_of(first);
        CellRun {
            text: &self.text[start..self.start_of(past_last)],
            start: start as u32,
            cell_ends: &self.cell_ends[first..past_last],
        }
    }

    #[inline]
    fn end_cell(&mut self) {
        self.cell_ends.push(self.text.len() as u32);
    }

    /// The numbers of a row's cells. A row past the end has none.
    #[inline]
    fn cells_of(&self, row: usize) -> Range<usize> {
        match self.row_ends.get(row) {
            Some(&end) => self.first_cell_of(row)..end as usize,
            None => 0..0,
        }
    }

    #[inline]
    fn first_cell_of(&self, row: usize) -> usize {
        if row == 0 { 0 } else { self.row_ends[row - 1] as usize }
    }

    /// Where a cell starts in `text`.
    #[inline]
    fn start_of(&self, cell: usize) -> usize {
        if cell == 0 { 0 } else { self.cell_ends[cell - 1] as usize }
    }
}

/// Neighbouring cells of one row.
struct CellRun<'a> {
    text: &'a str,
    /// Where the run starts in the text of the whole grid, from whose start `cell_ends` are counted too.
    start: u32,
    cell_ends: &'a [u32],
}

impl CellRun<'_> {
    /// Where each cell ends in the run's own text.
    fn ends(&self) -> impl Iterator<Item = u32> {
        self.cell_ends.iter().map(|end| end - self.start)
    }
}

#[cfg(test)]
mod tests {
    use super::Grid;

    fn assert_agrees_as_its_cells_do(grid: &Grid, first: usize, second: usize) {
        for start in 0..6 {
            for end in start..6 {
                let by_cell =
                    (start..end).all(|column| grid.cell(first, column) == grid.cell(second, column));
                assert_eq!(
                    grid.agree([first, second], start..end),
                    by_cell,
                    "{first} {second} {start}..{end}"
                );
            }
        }
    }

    #[test]
    fn rows_agree_exactly_where_their_cells_do() {
        let mut grid = Grid::default();
        for row in ["a,1,2", "b,12", "b,12,", "c,1,2,x", "a,,12", "", "a", ",1,2"] {
            grid.push_row(row.split(','));
        }

        let with_missing_rows = grid.len() + 2;
        for first in 0..with_missing_rows {
            for second in 0..with_missing_rows {
                assert_agrees_as_its_cells_do(&grid, first, second);
            }
        }
    }
}
