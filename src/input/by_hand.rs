//! Reads a result that was made elsewhere, or earlier.

use std::cmp::Reverse;
use std::path::Path;

use super::cells::values::{group_name, is_no_choice, plain_id};
use super::data::{AssignmentRow, Input};
use super::detect::{RoleAssignment, TableProfile, assign_key};
use super::files;
use super::findings::Findings;
use super::mapping::PlaceFinder;
use super::read::StudentDirectory;
use super::role::Role;
use super::sheet::{Row, RowKey, data_rows};
use super::vocabulary::{UNMATCHED, among};
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::text::compact;
use crate::settings::Reading;

/// Reads our own export, or any table of student and place. Returns the table's name too.
/// Students and places that are known come back by their IDs, and others as they are written.
pub fn read_matching(path: &Path, input: &Input, reading: &Reading) -> Result<(String, Vec<AssignmentRow>)> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(Finding::in_file(&name, "this is a folder. Name the file in it.").into());
    }
    let opened = files::open(&[path.into()], reading, &Control::default())?;
    let mut first_fault = opened.files.iter().find_map(|file| file.fault.clone()).map(Into::into);
    for table in &opened.tables {
        if let Some(quote) = &table.broken {
            return Err(quote.clone().into());
        }
        match assignments(&TableProfile::new(table, &opened.given), input) {
            Ok(rows) => return Ok((table.name.clone(), rows)),
            Err(fault) => first_fault = first_fault.or(Some(fault)),
        }
    }
    Err(first_fault.unwrap_or_else(|| Finding::in_file(&name, "the file is empty.").into()))
}

fn assignments(table: &TableProfile, input: &Input) -> Result<Vec<AssignmentRow>> {
    let mut roles = RoleAssignment::new(table);
    let key = student_key(&mut roles, input)?;
    let finder = input.places().map(|places| PlaceFinder::new(&places.ids));
    let column = match finder {
        Some(finder) => {
            place_column(table, key, finder).ok_or_else(|| roles.missing(Role::Place, Vec::new()))?
        }
        None => roles.require(Role::Group)?,
    };

    // An export of several rounds starts with the first.
    let mut rows = data_rows(table, key, "student ID", &mut Findings::default());
    let round = table.find(Role::Round).filter(|_| finder.is_none());
    let first_round = rows.first().map(|&row| table.cell_in(row, round));
    rows.retain(|&row| Some(table.cell_in(row, round)) == first_round);

    let directory = StudentDirectory::new(&input.students);
    let assignment = |row: Row| {
        let student = key.text(table, row);
        let student =
            directory.find(&student).map_or(plain_id(&student), |known| input.students.ids.get(known));
        AssignmentRow {
            row: row as usize + 1,
            student: student.into(),
            place: place_id(table.cell(row, column), finder).into(),
        }
    };
    Ok(rows.into_iter().map(assignment).collect())
}

/// An export has the students' other columns too, which may look more like an ID than "Student" does.
fn student_key(roles: &mut RoleAssignment, input: &Input) -> Result<RowKey> {
    let table = roles.table;
    let holds_ids = |&column: &usize| {
        let known = table.sample(column).filter(|cell| input.students.ids.find(cell).is_some()).count();
        known * 2 > table.sample(column).count()
    };
    match table.all_of(Role::PERSONAL).into_iter().find(holds_ids) {
        Some(column) => {
            roles.give(column, Role::Student);
            Ok(RowKey::Column(column))
        }
        None => Ok(assign_key(roles, false)?.key),
    }
}

/// Blank for an unmatched student. Without a `finder`, the cell names a group.
fn place_id<'a>(cell: &'a str, finder: Option<PlaceFinder<'a>>) -> &'a str {
    match finder.and_then(|finder| Some(finder.names.get(finder.find(cell)?))) {
        Some(id) => id,
        None if is_no_choice(cell) || among(&compact(cell), UNMATCHED) => "",
        None if finder.is_none() => group_name(cell),
        None => plain_id(cell),
    }
}

/// The column with the most known places, of those whose header says so if there are any.
fn place_column(table: &TableProfile, key: RowKey, finder: PlaceFinder) -> Option<usize> {
    let is_named = |column: usize| Role::NAMING_PLACES.contains(&table.role(column));
    let is_free = |&column: &usize| {
        !key.columns().contains(&column)
            && (is_named(column) || matches!(table.role(column), Role::Other | Role::Id))
    };
    let hits =
        |column: usize| table.filled(column).take(1000).filter(|cell| finder.find(cell).is_some()).count();
    let score = |&column: &usize| {
        let hits = hits(column);
        (is_named(column) && hits > 0, hits, is_named(column), table.confidence(column), Reverse(column))
    };
    // After its own first columns, an export has those of the students, which may name places too.
    let is_export = table.columns.last().is_some_and(|last| compact(&last.header) == "note");
    let columns = table.real_columns().filter(is_free).take(if is_export { 2 } else { 200 });
    columns.max_by_key(score).filter(|&column| is_named(column) || hits(column) > 0)
}
