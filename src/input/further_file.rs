//! A file that is no part of the input but names its students: a result, answers or second lists.

use std::path::Path;

use super::data::Input;
use super::detect::{RoleAssignment, TableProfile, assign_key};
use super::files::{self, OpenedFiles};
use super::read::StudentDirectory;
use super::role::Role;
use super::sheet::RowKey;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::text::compact;
use crate::settings::{HeaderPosition, Reading};

/// What `read` makes of the first table that it can read. If it can read none, the first fault is the error.
pub fn read_first_table<T>(
    path: &Path,
    input: &Input,
    reading: &Reading,
    read: impl Fn(&TableProfile) -> Result<T>,
) -> Result<T> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(Finding::in_file(&name, "this is a folder. Name the file in it.").into());
    }
    let opened = open(path, input, reading)?;
    let mut first_fault = opened.files.iter().find_map(|file| file.fault.clone()).map(Into::into);
    for table in &opened.tables {
        if let Some(quote) = &table.broken {
            return Err(quote.clone().into());
        }
        let table = TableProfile::new(table, &opened.given);
        match read(&table) {
            Ok(read) => return Ok(read),
            // The further sheets of an export hold earlier results, which must not stand in for this one.
            Err(fault) if is_exported_result(&table) => return Err(fault),
            Err(fault) => first_fault = first_fault.or(Some(fault)),
        }
    }
    Err(first_fault.unwrap_or_else(|| Finding::in_file(&name, "the file is empty.").into()))
}

/// A first row that starts with a student is no header, whatever it looks like.
fn open(path: &Path, input: &Input, reading: &Reading) -> Result<OpenedFiles> {
    let mut reading = Reading { left_out: Vec::new(), ..reading.clone() };
    let opened = files::open(&[path.into()], &reading, &Control::default())?;
    let directory = StudentDirectory::new(&input.students);
    let settings_before = reading.header_rows.len();
    for table in opened.tables.iter().filter(|table| table.has_header()) {
        let first_cell = table.real_columns().next().map(|column| table.header_of(column));
        if first_cell.is_some_and(|cell| directory.find(cell).is_some()) {
            reading.header_rows.entry(table.name.clone()).or_insert(HeaderPosition::None);
        }
    }
    if reading.header_rows.len() == settings_before {
        return Ok(opened);
    }
    files::open(&[path.into()], &reading, &Control::default())
}

pub fn is_exported_result(table: &TableProfile) -> bool {
    let mut last_headers = table.columns.iter().rev().map(|column| compact(&column.header));
    last_headers.next().is_some_and(|last| last == "note")
        && last_headers.next().is_some_and(|one| one == "pinned")
}

/// The column that holds the input's students. An export has their other columns too, which may look more like an
/// ID than "Student" does, and a form numbers its responses, which may look like IDs too.
pub fn student_key(roles: &mut RoleAssignment, input: &Input) -> Result<RowKey> {
    let table = roles.table;
    let directory = StudentDirectory::new(&input.students);
    let holds_students = |&column: &usize| {
        let known = table.sample(column).filter(|cell| directory.find(cell).is_some()).count();
        known * 2 > table.sample(column).count()
    };
    let mut columns = table.all_of(Role::PERSONAL);
    if columns.is_empty() {
        columns.extend(table.real_columns().next());
    }
    columns.retain(holds_students);
    columns.sort_by_key(|&column| {
        let holds_ids = table.sample(column).any(|cell| input.students.ids.find(cell).is_some());
        (table.role(column) == Role::Id && !is_exported_result(table), !holds_ids)
    });
    match columns.first() {
        Some(&column) => {
            roles.give(column, Role::Student);
            Ok(RowKey::Column(column))
        }
        None => Ok(assign_key(roles, false)?.key),
    }
}
