//! The cells of one worksheet, stored in reading order and within the limits.

use std::borrow::Cow;

use crate::base::grid::Grid;
use crate::input::formats::limits::{ContentSize, MAX_CELL_CHARS, check_position, is_too_long};
use crate::input::formats::raw_sheet::CellNumbers;
use crate::input::formats::refusal::FileRefusal;

/// Rows times columns. A stray cell in the far corner must not make every later step crawl.
const MAX_RANGE: usize = 1_000_000_000;

/// What a cell shows, already cleaned, and the number behind it if it is no date or time.
#[derive(Clone, Default)]
pub struct CellValue<'a> {
    pub text: Cow<'a, str>,
    pub number: Option<f64>,
}

impl<'a> CellValue<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self { text: text.into(), number: None }
    }

    pub fn boolean(value: bool) -> Self {
        Self::text(if value { "TRUE" } else { "FALSE" })
    }

    /// The memory that the value takes once it is stored.
    pub fn stored_bytes(&self) -> usize {
        self.text.len() + self.number.map_or(0, |_| CellNumbers::BYTES_EACH)
    }
}

#[derive(Default)]
pub struct SheetCells {
    pub grid: Grid,
    pub numbers: CellNumbers,
    /// For each column up to the last in use, whether it holds something.
    pub is_column_used: Vec<bool>,
    open_row_width: usize,
}

impl SheetCells {
    /// A cell that comes before an earlier one is damage.
    pub fn put(
        &mut self,
        row: usize,
        column: usize,
        value: &CellValue,
        size: &mut ContentSize,
    ) -> Result<(), FileRefusal> {
        if value.text.is_empty() {
            return Ok(());
        }
        check_position(row, column)?;
        if is_too_long(&value.text) {
            return Err(FileRefusal::CellTooLong { row, column });
        }
        let width = self.width().max(column + 1);
        if (row + 1).saturating_mul(width) > MAX_RANGE {
            return Err(FileRefusal::RangeTooLarge { rows: row + 1, columns: width });
        }

        let new_rows = row.checked_sub(self.grid.len()).ok_or(FileRefusal::Damaged)?;
        if new_rows > 0 {
            self.grid.end_rows_until(row);
            self.open_row_width = 0;
        }
        let blanks = column.checked_sub(self.open_row_width).ok_or(FileRefusal::Damaged)?;
        size.add_cells(new_rows + blanks + 1)?;
        size.add_bytes(value.stored_bytes())?;

        self.grid.push_blank_cells(blanks);
        self.grid.push_cell(&value.text);
        if let Some(number) = value.number {
            self.numbers.push(row, column, number);
        }
        self.open_row_width = column + 1;
        self.is_column_used.resize(width, false);
        self.is_column_used[column] = true;
        Ok(())
    }

    /// Must follow the last `put`.
    pub fn end_last_row(&mut self) {
        if self.open_row_width > 0 {
            self.grid.end_row();
        }
    }

    pub fn width(&self) -> usize {
        self.is_column_used.len()
    }

    pub fn value(&self, row: usize, column: usize) -> CellValue<'_> {
        CellValue { text: self.grid.cell(row, column).into(), number: self.numbers.get(row, column) }
    }
}

/// Gathers a cell's text, but stops far enough past the limit that `put` will refuse it.
pub fn append_text(cell: &mut String, text: &str) {
    if cell.len() <= 8 * MAX_CELL_CHARS {
        cell.push_str(text);
    }
}
