//! Reads a result that was made elsewhere, or earlier.

use std::cmp::Reverse;
use std::path::Path;

use super::cells::terms::semester;
use super::cells::values::{group_name, is_no_choice, plain_id};
use super::data::{AssignmentRow, Input};
use super::detect::{RoleAssignment, TableProfile};
use super::findings::Findings;
use super::further_file::{is_exported_result, read_first_table, student_key};
use super::mapping::PlaceFinder;
use super::read::StudentDirectory;
use super::role::Role;
use super::sheet::{Row, RowKey, data_rows};
use super::vocabulary::{UNMATCHED, among};
use crate::base::error::Result;
use crate::base::text::compact;
use crate::settings::Reading;

/// A result that was read from a file.
pub struct ReadMatching {
    /// The name of its table.
    pub file: String,
    pub rows: Vec<AssignmentRow>,
    /// Whether matchdesk wrote it, so that it has a row for the unmatched too.
    pub is_export: bool,
}

/// Reads our own export, or any table of student and place.
/// Students and places that are known come back by their IDs, and others as they are written.
pub fn read_matching(path: &Path, input: &Input, reading: &Reading) -> Result<ReadMatching> {
    read_first_table(path, input, reading, |table| {
        let rows = assignments(table, input)?;
        Ok(ReadMatching { file: table.name.clone(), rows, is_export: is_exported_result(table) })
    })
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
            semester: semester(table.cell_in(row, table.find(Role::Semester))),
        }
    };
    Ok(rows.into_iter().map(assignment).collect())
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
