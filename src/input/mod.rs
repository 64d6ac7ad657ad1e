//! Files to a job's input: which table is which, what each column means, and what each cell says.

mod data;
mod names;

use std::path::{Path, PathBuf};

pub use data::*;
pub use names::Names;

use crate::control::Control;
use crate::error::Result;
use crate::settings::{Job, Reading};

/// Every role that `[columns]` can give a column: `(name, what it means)`.
pub const ROLES: &[(&str, &str)] = &[];

pub fn load(_paths: &[PathBuf], _job: Option<Job>, _reading: &Reading, _control: &Control) -> Result<Input> {
    todo!()
}

/// How each table would be read, even if `load` fails.
pub fn survey(_paths: &[PathBuf], _job: Option<Job>, _reading: &Reading) -> Vec<TableNote> {
    todo!()
}

/// The files that `load` would open. It reads no file, so it is cheap enough to poll.
pub fn candidates(_paths: &[PathBuf]) -> Vec<PathBuf> {
    todo!()
}

/// Reads our own export, or any table of student and place. Returns the table's name too.
pub fn read_matching(_path: &Path, _input: &Input, _reading: &Reading) -> Result<(String, Vec<Assigned>)> {
    todo!()
}

/// The place in `students.columns` of this header, or else of a synonym of it, such as Sex for Gender.
pub fn find_column(_students: &Students, _header: &str) -> Option<usize> {
    todo!()
}

/// A column of `students.columns` as numbers. A cell that is neither blank nor a number is an error.
pub fn numbers(_students: &Students, _column: usize) -> Result<Vec<Option<f64>>> {
    todo!()
}

/// What all spellings of one value in the column with this header share: F, female and Woman; 3 and 3.0.
/// Empty for a blank cell.
pub fn value_key(_header: &str, _cell: &str) -> String {
    todo!()
}
