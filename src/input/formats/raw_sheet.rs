//! One sheet as it was read: the text of its cells, and what else a workbook knows about them.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::error::Finding;
use crate::base::grid::Grid;

/// A text file, or one sheet of a workbook, before any header is looked for.
#[derive(Clone, Debug, Default)]
pub struct RawSheet {
    /// The file's name, and the sheet's in brackets if the workbook has several.
    pub name: String,
    /// Rows and columns are where a spreadsheet shows them, empty ones included.
    pub grid: Grid,
    /// For people, such as "CSV, semicolons, windows-1252".
    pub format: String,
    /// Whether the workbook hides the whole sheet.
    pub hidden: bool,
    pub findings: Vec<Finding>,
    /// An unclosed quote. `grid` then holds only the rows before it.
    pub broken: Option<Finding>,
    pub facts: Arc<CellFacts>,
}

/// The numbers, hidden rows and columns, and merged cells of one sheet. A text file has none.
/// Rows and columns count from 0, as in the sheet's grid.
#[derive(Clone, Debug, Default)]
pub struct CellFacts {
    pub(super) numbers: CellNumbers,
    pub(super) hidden_rows: Vec<usize>,
    pub(super) hidden_columns: Vec<usize>,
    pub(super) merged: MergedRanges,
}

impl CellFacts {
    /// The stored value of a number cell that is no date or time: 0.85 for a cell that shows "85%".
    pub fn number(&self, row: usize, column: usize) -> Option<f64> {
        self.numbers.get(row, column)
    }

    /// For a cell whose text was replaced.
    pub fn forget_number(&mut self, row: usize, column: usize) {
        if let Some(position) = self.numbers.position(row, column) {
            self.numbers.values[position] = f64::NAN;
        }
    }

    pub fn has_numbers(&self) -> bool {
        !self.numbers.values.is_empty()
    }

    /// The hidden rows that hold something, ascending. They are in the grid like any other.
    pub fn hidden_rows(&self) -> &[usize] {
        &self.hidden_rows
    }

    /// The hidden columns that hold something, ascending. They are in the grid like any other.
    pub fn hidden_columns(&self) -> &[usize] {
        &self.hidden_columns
    }

    /// For a cell of a merged range other than its first, the row and column of the first.
    pub fn merged_from(&self, row: usize, column: usize) -> Option<(usize, usize)> {
        let range = self.merged.containing(row, column)?;
        let first = (range.top, range.left);
        (first != (row, column)).then_some(first)
    }
}

/// The values of the number cells, in reading order.
#[derive(Clone, Debug, Default)]
pub(super) struct CellNumbers {
    /// Where each row begins in the other two lists.
    row_starts: Vec<u32>,
    columns: Vec<u16>,
    values: Vec<f64>,
}

impl CellNumbers {
    /// The memory that one number takes.
    pub const BYTES_EACH: usize = size_of::<u16>() + size_of::<f64>();

    /// Cells must come in reading order and lie within the limits, which keep both casts exact.
    pub fn push(&mut self, row: usize, column: usize, value: f64) {
        if self.row_starts.len() <= row {
            self.row_starts.resize(row + 1, self.values.len() as u32);
        }
        self.columns.push(column as u16);
        self.values.push(value);
    }

    pub fn get(&self, row: usize, column: usize) -> Option<f64> {
        Some(self.values[self.position(row, column)?]).filter(|number| !number.is_nan())
    }

    fn position(&self, row: usize, column: usize) -> Option<usize> {
        let start = *self.row_starts.get(row)? as usize;
        let end = self.row_starts.get(row + 1).map_or(self.values.len(), |&end| end as usize);
        let offset = self.columns[start..end].binary_search(&u16::try_from(column).ok()?).ok()?;
        Some(start + offset)
    }
}

/// The bounds of merged cells, all four inclusive.
#[derive(Clone, Copy, Debug)]
pub(super) struct MergedRange {
    pub top: usize,
    pub left: usize,
    pub bottom: usize,
    pub right: usize,
}

/// Merged ranges by their left column, and there from the top down.
#[derive(Clone, Debug, Default)]
pub(super) struct MergedRanges(BTreeMap<usize, Vec<MergedRange>>);

impl MergedRanges {
    pub fn new(mut ranges: Vec<MergedRange>) -> Self {
        ranges.sort_by_key(|range| range.top);
        let mut by_left: BTreeMap<usize, Vec<MergedRange>> = BTreeMap::new();
        for range in ranges {
            by_left.entry(range.left).or_default().push(range);
        }
        Self(by_left)
    }

    fn containing(&self, row: usize, column: usize) -> Option<&MergedRange> {
        self.0.range(..=column).rev().find_map(|(_, ranges)| {
            let begun = &ranges[..ranges.partition_point(|range| range.top <= row)];
            begun.last().filter(|range| row <= range.bottom && column <= range.right)
        })
    }
}
