//! What agreements, projects and supervisors share: counts of seats, whether they are open, pins and vetoes.

use foldhash::HashSet;

use super::choices::Choosable;
use super::context::ReadContext;
use super::students::{StudentDirectory, StudentRows};
use crate::base::error::{Finding, Result, Subject};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::input::cells::items::split;
use crate::input::cells::numbers;
use crate::input::cells::values::{is_no_choice, is_nothing, is_unlimited, plain_id, yes_or_no};
use crate::input::data::{Choices, Places, Students};
use crate::input::findings::Findings;
use crate::input::mapping::PlaceTable;
use crate::input::requirement::Requirement;
use crate::input::role::Role;
use crate::input::sheet::{Row, Table};

pub type StudentsAtPlaces = Vec<(StudentIndex, PlaceIndex)>;

/// A number of seats. `None` is a blank cell, no such column, or a word for no limit.
pub fn seats_in(table: &Table, row: Row, column: Option<usize>) -> Result<Option<u32>> {
    let Some(column) = column.filter(|&column| !matches!(table.cell(row, column), "" | "NULL")) else {
        return Ok(None);
    };
    let text = table.cell(row, column);
    let fault = match numbers::count(text) {
        Ok(count) => return Ok(Some(count)),
        Err(_) if is_unlimited(text) => return Ok(None),
        Err(_) if is_nothing(text) => {
            format!("\"{text}\" could mean no seats or no limit. Write 0, a number, or \"unlimited\".")
        }
        Err(fault) => fault,
    };
    // A number cell is a count whatever its format shows.
    match table.number_cell(row, column).stored.map(|stored| numbers::count(&stored.to_string())) {
        Some(Ok(count)) if !text.ends_with('%') => Ok(Some(count)),
        _ => Err(table.at(row, column, fault).into()),
    }
}

/// Whether a row's cell under "Active" closes its place. A blank one does not.
pub fn is_switched_off(table: &Table, row: Row, active: Option<usize>) -> Result<bool> {
    let Some(column) = active.filter(|&column| !table.cell(row, column).is_empty()) else { return Ok(false) };
    let text = table.cell(row, column);
    let unclear =
        || table.at(row, column, format!("\"{text}\" is neither yes nor no. Write no to close a place."));
    Ok(!yes_or_no(text).ok_or_else(unclear)?)
}

/// The findings of a table of places that do not depend on the job.
pub fn table_findings(places: &PlaceTable) -> Vec<Finding> {
    let own = places.columns.findings.iter().chain(&places.list.findings).cloned();
    let rows: Vec<Row> = places.list.rows.iter().map(|&(row, _)| row).collect();
    own.chain(places.columns.slipped_row(&rows)).chain(merged_caps(places)).collect()
}

/// One cell merged over several places is read for each of them, but may be meant for all together.
fn merged_caps(places: &PlaceTable) -> Vec<Finding> {
    let PlaceTable { columns: table, list } = places;
    let mut findings = Vec::new();
    for column in table.all_of(&[
        Role::Max,
        Role::Min,
        Role::MaxFirst,
        Role::MaxSecond,
        Role::MaxYear,
        Role::MaxMonths,
        Role::MaxLevel,
        Role::MaxFaculty,
    ]) {
        let mut reported = None;
        for pair in list.rows.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let (row, place) = pair[1];
            let first = table.facts.merged_from(row as usize, column).filter(|&(top, _)| top < row as usize);
            if let Some((top, _)) = first.filter(|_| reported != first) {
                let message = format!(
                    "this cell is merged over {} and {}, and is read as {} for each. If that is for them together, \
                     give them one supervisor with this cap.",
                    list.names[pair[0].1],
                    list.names[place],
                    table.cell(row, column)
                );
                findings.push(table.at(top as Row, column, message).about(Subject::Place(place)));
                reported = first;
            }
        }
    }
    findings
}

/// The pins and the vetoes in the students' own columns.
pub fn pins_and_vetoes(
    students: &StudentRows,
    among: Choosable,
    context: &mut ReadContext,
) -> (StudentsAtPlaces, StudentsAtPlaces) {
    let mut findings = Findings::default();
    let mut read = |role: Role, verb: &str| {
        let mut pairs = Vec::new();
        for column in students.table.all(role) {
            let first_rows = students.rows.iter_enumerated().map(|(student, &row)| (student, row));
            for (student, row) in first_rows.chain(students.choice_rows.iter().copied()) {
                for text in among.finder.split(students.table.cell(row, column)) {
                    match among.finder.find(text) {
                        Some(place) => pairs.push((student, place)),
                        None if is_no_choice(text) => {}
                        None => {
                            let what =
                                format!("{verb} \"{text}\", which is no {} in {}.", among.noun, among.table);
                            findings.push(students.finding(student, row, column, &what));
                        }
                    }
                }
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    };
    let pins = read(Role::Assigned, "is assigned to");
    let vetoes = read(Role::Veto, "rules out");
    context.findings.extend(findings);
    (pins, vetoes)
}

/// The students that a cell of a place lists.
fn listed_students<'a>(cell: &'a str, directory: &StudentDirectory) -> Vec<&'a str> {
    let is_student = |text: &str| directory.find(text).is_some();
    let mut listed = Vec::new();
    for item in split(cell, is_student) {
        let parts = item.split([' ', ',', '&', '+', '/']).filter(|part| !part.is_empty() && *part != "and");
        if !is_student(item) && parts.clone().any(is_student) {
            listed.extend(parts)
        } else {
            listed.push(item)
        }
    }
    listed
}

/// The pins under "Students assigned".
fn pins_of_places(places: &PlaceTable, students: &Students, context: &mut ReadContext) -> StudentsAtPlaces {
    let PlaceTable { columns: table, list } = places;
    let Some(column) = table.find(Role::Assigned) else { return Vec::new() };
    let directory = StudentDirectory::new(students);
    let mut pins = Vec::new();
    let mut seen = HashSet::default();
    let mut findings = Findings::default();
    for &(row, place) in list.rows.iter().filter(|&&(row, _)| !table.cell(row, column).is_empty()) {
        let listed = listed_students(table.cell(row, column), &directory);
        for id in listed.into_iter().filter(|id| seen.insert((plain_id(id), place))) {
            if let Some(student) = directory.find(id) {
                pins.push((student, place));
            } else if !is_no_choice(id) {
                let hint = directory.did_you_mean(id);
                let message = format!(
                    "{id} is assigned to {}, but is not among the students.{hint}",
                    list.names[place]
                );
                findings.push(table.at(row, column, message).about(Subject::Place(place)));
            }
        }
    }
    context.findings.extend(findings);
    pins
}

/// The places of a table, with the columns that have no role.
pub fn into_places(
    places: PlaceTable,
    students: &Students,
    choices: Choices,
    (own_pins, vetoes): (StudentsAtPlaces, StudentsAtPlaces),
    requirements: Vec<Requirement>,
    context: &mut ReadContext,
) -> Places {
    let mut pins = [pins_of_places(&places, students, context), own_pins].concat();
    let mut seen = HashSet::default();
    pins.retain(|&pin| seen.insert(pin));

    let PlaceTable { columns: table, list } = places;
    let kept = table.all_of(&[Role::Other, Role::Id, Role::FirstName, Role::Active]);
    let (columns, cells) = table.extract(list.first_rows.as_ref(), &kept);
    Places {
        file: table.name.clone(),
        noun: list.naming.noun,
        ids: list.ids,
        names: list.names,
        rows: list.first_rows.iter().map(|row| row + 1).collect(),
        columns,
        cells,
        choices,
        pins,
        vetoes,
        requirements,
    }
}
