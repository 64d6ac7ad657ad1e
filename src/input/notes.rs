//! How each table was read, for the user to see and correct.

use super::role::{Reason, Role};
use crate::settings::{Job, TableUse};

/// What is known about an input, even if it cannot be read to the end.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// `None` until the files or the user settle it.
    pub job: Option<Job>,
    pub tables: Vec<TableNote>,
}

#[derive(Clone, Debug, Default)]
pub struct TableNote {
    pub name: String,
    /// Such as "CSV, semicolons". It is blank for a file that cannot be read.
    pub format: String,
    /// Such as "students", "supervisors" or "passed over: an earlier export".
    pub kind: String,
    pub is_used: bool,
    /// The value of `use_setting` that says the same.
    pub table_use: Option<TableUse>,
    pub reason: Reason,
    pub rows: usize,
    /// As a spreadsheet shows it. `None` if the table has no header.
    pub header_row: Option<usize>,
    /// The settings that say what the table is, and where its header is.
    pub use_setting: String,
    pub header_setting: String,
    pub columns: Vec<ColumnNote>,
}

#[derive(Clone, Debug, Default)]
pub struct ColumnNote {
    pub header: String,
    pub role: Role,
    /// The rank of a choice or a category.
    pub rank: Option<u32>,
    pub reason: Reason,
    /// The setting that gives this column alone its role: by the role's name, or as "choice 2".
    pub setting: String,
    /// Its first few filled cells.
    pub sample: Vec<String>,
}
