//! The cells that say whom or what a row is about.

use std::borrow::Cow;

use super::table::{Row, Table};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowKey {
    Column(usize),
    FullName {
        first: usize,
        last: usize,
    },
    /// As lists sorted by name have it: "Quill, Ada".
    LastNameFirst {
        first: usize,
        last: usize,
    },
    /// The table has no such cells.
    RowNumber,
}

impl RowKey {
    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Column(column) => vec![column],
            Self::FullName { first, last } | Self::LastNameFirst { first, last } => vec![first, last],
            Self::RowNumber => Vec::new(),
        }
    }

    /// The column that a finding about the key points at.
    pub fn first_column(self) -> usize {
        self.columns().first().copied().unwrap_or(0)
    }

    #[inline]
    pub fn text(self, table: &Table, row: Row) -> Cow<'_, str> {
        let cell = |column: usize| table.cell(row, column);
        match self {
            Self::Column(column) => cell(column).into(),
            Self::FullName { first, last } => {
                format!("{} {}", cell(first), cell(last)).trim().to_owned().into()
            }
            Self::LastNameFirst { first, last } => format!("{}, {}", cell(last), cell(first)).into(),
            Self::RowNumber => format!("Row {}", row + 1).into(),
        }
    }
}
