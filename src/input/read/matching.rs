//! A matching that was made elsewhere, or earlier.

use std::path::Path;

use super::catalogue::Menu;
use super::students::{Directory, Key};
use crate::base::error::Result;
use crate::base::text::compact;
use crate::input::cells::values::{among, group_name, is_no_choice, plain_id};
use crate::input::detect::roles::Role;
use crate::input::files::{overrides_for, read_file};
use crate::input::sheet::table::Table;
use crate::input::{AssignmentRow, Input};
use crate::settings::Reading;

/// Reads our own export, or any table of student and place. Returns the table's name too.
/// Students and places that are known come back by their IDs, and others as they are written.
pub fn read_matching(path: &Path, input: &Input, reading: &Reading) -> Result<(String, Vec<AssignmentRow>)> {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    let (sheets, _) = read_file(path, &name, reading)?;
    let overrides = overrides_for(reading, sheets.iter())?;
    let mut first_fault = None;
    for sheet in sheets {
        if let Some(quote) = sheet.broken {
            return Err(quote.into());
        }
        let mut table = Table::new(sheet, 0, &overrides);
        match assignments(&mut table, input) {
            Ok(rows) => return Ok((table.name, rows)),
            Err(fault) => _ = first_fault.get_or_insert(fault),
        }
    }
    Err(first_fault
        .unwrap_or_else(|| crate::base::error::Finding::in_file(&name, "the file is empty.").into()))
}

fn assignments(table: &mut Table, input: &Input) -> Result<Vec<AssignmentRow>> {
    let directory = Directory::of(&input.students);
    // An export has the students' other columns too, which may look more like an ID than "Student" does.
    let knows = |&column: &usize| {
        let is_known = |cell: &&str| input.students.ids.find(cell).is_some();
        matches!(table.role(column), Role::Student | Role::Id | Role::Name)
            && table.sample(column).filter(is_known).count() * 2 > table.sample(column).count()
    };
    let known = table.real_columns().find(knows);
    let key = match known {
        Some(column) => Key { columns: vec![column], is_name: false },
        None => Key::settle(table)?,
    };
    table.drop_other_rows(&key.columns, "student ID");
    let place_ids = input.places().map(|places| places.ids.clone().retyped());
    let menu = place_ids.as_ref().map(Menu::of);
    let column = match menu {
        Some(menu) => place_column(table, &key, menu).ok_or_else(|| table.missing(Role::Place, "Place"))?,
        None => table.require(Role::Group, "Group")?,
    };
    // An export of several rounds starts with the first.
    let round = table.find(Role::Round).filter(|_| menu.is_none());
    let first_round = table.rows.first().map(|&row| table.cell_in(row, round));
    let assigned = |&row: &u32| {
        let (student, cell) = (key.text(table, row), table.cell(row, column));
        let is_unmatched = is_no_choice(cell)
            || among(&compact(cell), "unmatched unassigned unplaced notplaced notmatched noplace");
        let place = match menu.and_then(|menu| Some(menu.names.get(menu.find(cell)?))) {
            Some(id) => id,
            None if is_unmatched => "",
            None if menu.is_none() => group_name(cell),
            None => plain_id(cell),
        };
        let student =
            directory.find(&student).map_or(plain_id(&student), |known| input.students.ids.get(known));
        AssignmentRow { row: row as usize + 1, student: student.into(), place: place.into() }
    };
    Ok(table
        .rows
        .iter()
        .filter(|&&row| Some(table.cell_in(row, round)) == first_round)
        .map(assigned)
        .collect())
}

/// The column with the most known places, of those whose header says so if there are any.
fn place_column(table: &Table, key: &Key, menu: Menu) -> Option<usize> {
    let is_named =
        |column: usize| matches!(table.role(column), Role::Place | Role::PlaceName | Role::Supervisor);
    let is_free = |&column: &usize| {
        !key.columns.contains(&column)
            && (is_named(column) || matches!(table.role(column), Role::Other | Role::Id))
    };
    let score = |column: usize| {
        let hits = table.filled(column).take(1000).filter(|cell| menu.find(cell).is_some()).count();
        (is_named(column) && hits > 0, hits, is_named(column), table.sure(column), std::cmp::Reverse(column))
    };
    let is_export = compact(table.header(table.columns.len() - 1)) == "note";
    let columns = table.real_columns().filter(is_free).take(if is_export { 2 } else { 200 });
    columns.max_by_key(|&column| score(column)).filter(|&column| is_named(column) || score(column).1 > 0)
}
