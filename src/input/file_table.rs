//! A table as its file has it, and how a correction finds its row there.

use super::role::Role;
use crate::base::grid::Grid;
use crate::settings::NamedCells;

/// Rows count from 0, as in the grid.
pub struct FileTable {
    pub name: String,
    /// A column with neither a header nor a cell has a blank one.
    pub headers: Vec<String>,
    pub roles: Vec<Role>,
    /// The column that says what a row is about.
    pub id_column: usize,
    /// The filled rows below the header.
    pub rows: Vec<usize>,
    pub grid: Grid,
}

impl FileTable {
    pub fn column(&self, header: &str) -> Option<usize> {
        self.headers.iter().position(|own| own == header)
    }

    /// The ID of a row, and as many further cells as it takes to tell it from every row that differs.
    pub fn key_of(&self, row: usize) -> NamedCells {
        let mut key = Vec::new();
        let mut alike = self.rows.clone();
        for column in [self.id_column].into_iter().chain(0..self.headers.len()) {
            let before = alike.len();
            alike.retain(|&other| self.grid.cell(other, column) == self.grid.cell(row, column));
            if key.is_empty() || alike.len() < before {
                key.push((self.headers[column].clone(), self.grid.cell(row, column).to_owned()));
            }
        }
        key
    }

    pub fn has_key(&self, row: usize, key: &NamedCells) -> bool {
        key.iter().all(|(header, text)| {
            self.column(header).is_some_and(|column| self.grid.cell(row, column) == text)
        })
    }
}
