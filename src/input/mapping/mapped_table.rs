//! A table whose columns have roles.

use std::ops::Deref;
use std::rc::Rc;

use crate::base::error::Finding;
use crate::input::role::{Confidence, Meaning, Role};
use crate::input::sheet::{Row, Table, slipped_row};

#[derive(Clone)]
pub struct MappedTable {
    pub table: Rc<Table>,
    /// One for each column.
    pub meanings: Vec<Meaning>,
}

impl Deref for MappedTable {
    type Target = Table;

    fn deref(&self) -> &Table {
        &self.table
    }
}

impl MappedTable {
    pub fn role(&self, column: usize) -> Role {
        self.meanings[column].role
    }

    pub fn confidence(&self, column: usize) -> Confidence {
        self.meanings[column].confidence
    }

    /// Whether the user has said what this column is, so that no guess may change it.
    pub fn is_given(&self, column: usize) -> bool {
        self.meanings[column].is_given()
    }

    /// A finding if some of these rows have cells beyond the last header that nothing reads.
    pub fn slipped_row(&self, rows: &[Row]) -> Option<Finding> {
        slipped_row(self, rows, |column| self.role(column) != Role::Other || self.is_given(column))
    }

    /// The columns with this role, from left to right.
    pub fn all(&self, role: Role) -> Vec<usize> {
        self.all_of(&[role])
    }

    pub fn all_of(&self, roles: &[Role]) -> Vec<usize> {
        self.real_columns().filter(|&column| roles.contains(&self.role(column))).collect()
    }

    /// The surest column with this role; the first of several.
    pub fn find(&self, role: Role) -> Option<usize> {
        self.all(role).into_iter().rev().max_by_key(|&column| self.confidence(column))
    }

    pub fn has(&self, role: Role, at_least: Confidence) -> bool {
        self.meanings.iter().any(|meaning| meaning.role == role && meaning.confidence >= at_least)
    }

    pub fn has_any(&self, roles: &[Role]) -> bool {
        self.meanings.iter().any(|meaning| roles.contains(&meaning.role))
    }
}
