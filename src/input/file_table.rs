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

    /// The column of the ID, or those of the first and the last name where the two serve as one.
    pub fn id_columns(&self) -> Vec<usize> {
        let names = [Role::FirstName, Role::LastName]
            .map(|wanted| self.roles.iter().position(|&role| role == wanted));
        match names {
            [Some(first), Some(last)] if first == self.id_column || last == self.id_column => {
                vec![first, last]
            }
            _ => vec![self.id_column],
        }
    }

    /// The ID of a row, and as many further cells as it takes to tell it from every row that differs.
    pub fn key_of(&self, row: usize) -> NamedCells {
        let mut key = Vec::new();
        let mut alike = self.rows.clone();
        let id_columns = self.id_columns();
        for column in id_columns.iter().copied().chain(0..self.headers.len()) {
            let before = alike.len();
            alike.retain(|&other| self.grid.cell(other, column) == self.grid.cell(row, column));
            if key.len() < id_columns.len() || alike.len() < before {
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
