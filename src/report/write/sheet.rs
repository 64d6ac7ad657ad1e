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
    /// If there are any, the sheet is a page to read and no table: it has no header, and a style for each row.
    pub row_styles: Vec<RowStyle>,
    /// Whether a workbook hides it, so that it is not printed either.
    pub is_hidden: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowStyle {
    Title,
    Heading,
    Prose,
    TableHeader,
    TableRow,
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
    pub fn column_named(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }

    /// Keeps the rows that `is_kept` takes, given their position.
    pub fn retain_rows(&mut self, is_kept: impl Fn(&Grid, usize) -> bool) {
        let rows = std::mem::take(&mut self.rows);
        for row in (0..rows.len()).filter(|&row| is_kept(&rows, row)) {
            self.rows.push_row(rows.row(row));
        }
    }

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
