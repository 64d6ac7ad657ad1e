//! A table with a title, ready to be shown or written to a file.

use std::ops::Range;

use crate::base::grid::Grid;

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub title: String,
    pub columns: Vec<SheetColumn>,
    /// The rows below the header.
    pub rows: Grid,
    /// Only a workbook shows the chart.
    pub chart: Option<Chart>,
}

#[derive(Clone, Debug)]
pub struct SheetColumn {
    pub name: String,
    /// Whether the cells that parse as finite numbers are written as numbers. All else is always a string.
    pub numeric: bool,
}

impl SheetColumn {
    pub fn of_text(name: impl Into<String>) -> Self {
        Self { name: name.into(), numeric: false }
    }
}

/// A column chart of some of a sheet's rows. The labels are in its first column and the values in its second.
#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub rows: Range<usize>,
}

impl Sheet {
    /// The number that a cell of this column is written as, if it is not written as a string.
    pub(super) fn as_number(&self, column: usize, cell: &str) -> Option<f64> {
        if !self.columns.get(column)?.numeric {
            return None;
        }
        cell.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// The number of cells that a row is written with. A row may be longer than the header.
    pub(super) fn width(&self, row: usize) -> usize {
        self.columns.len().max(self.rows.width(row))
    }
}
