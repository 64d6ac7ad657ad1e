//! The mapping of the projects job: places, their seats, their supervisors, and the students who choose them.

use std::rc::Rc;

use super::choices::{Chooser, names_places};
use super::inventory::{Decisions, Inventory, KnownTable, given_first, only};
use super::kinds::{TableKind, has_seats, supervisor_column};
use super::links::PlaceLink;
use super::orientation::students_as_columns;
use super::places::{SUPERVISOR, assign_naming, naming_of_supervisors, naming_with_key};
use super::profile::TableProfile;
use super::roles::RoleAssignment;
use super::students::{assign_chooser_roles, decide_chooser, finish_students, with_further_tables};
use super::unused::{Beside, misspelt_headers, unused_place_columns, unused_student_columns};
use crate::base::error::{Error, Result};
use crate::base::index::PlaceIndex;
use crate::base::question::Question;
use crate::input::cells::items::split_categories;
use crate::input::cells::names::Names;
use crate::input::cells::numbers;
use crate::input::mapping::{
    ChoiceLayout, JobMapping, Mapping, PlaceList, PlaceNaming, PlaceTable, ProjectsMapping, StatedSeats,
    form_groups, seats_answers, skip_table,
};
use crate::input::role::{Confidence, Role};
use crate::input::sheet::{RowKey, fill_down, is_written_once, join};
use crate::input::vocabulary::LIKE_SEATS;
use crate::settings::Job;

const USUAL_HEADERS: [&str; 7] = ["Max", "Maximum", "Capacity", "Min", "Minimum", "Categories", "Supervisor"];

/// Every way to read the categories of any table of places. How a comma is read depends on what students chose.
pub fn possible_categories(inventory: &Inventory) -> Names<PlaceIndex> {
    let mut names = Names::default();
    for table in inventory
        .select(|table| matches!(table.kind, TableKind::Places | TableKind::Projects | TableKind::Agreements))
    {
        let has_other_key = table.real_columns().any(|column| table.role(column).is_key());
        let columns = table.all_of(&[Role::Categories, Role::CategoryChoice]);
        for cell in columns.into_iter().filter(|_| has_other_key).flat_map(|column| table.filled(column)) {
            for name in [split_categories(cell, |_| true), split_categories(cell, |_| false)].concat() {
                names.intern(name);
            }
        }
    }
    names
}

pub fn map_with_places(inventory: &Inventory, link: PlaceLink, decisions: &mut Decisions) -> Result<Mapping> {
    let PlaceLink { table, list, choosers } = link;
    let has_projects = table.kind == TableKind::Projects;
    decisions.record(table, if has_projects { TableKind::Projects } else { TableKind::Places }, "places");
    let chooser = decide_chooser(inventory, choosers, Some(&list))?;
    decisions.record(chooser.table, TableKind::Students, "students");

    let supervisors = find_supervisors(inventory, table, &list.naming, decisions)?;
    let joined = with_seats_from_another_table(inventory, table, &list.naming, decisions);
    let supervisor =
        supervisors.as_ref().map(|found| found.column).or(supervisor_column(table).filter(|_| has_projects));
    let whole = joined.as_ref().unwrap_or(table);
    let filled =
        supervisor.and_then(|column| with_supervisors_filled(inventory, whole, column, &list.naming));
    let mut roles = RoleAssignment::new(filled.as_ref().unwrap_or(whole));
    assign_naming(&mut roles, &list.naming);
    if let Some(column) = supervisor {
        roles.give(column, Role::Supervisor);
        roles.keep_one(Role::MaxSupervisor)?;
        roles.keep_one(Role::MaxProjects)?;
    }
    roles.keep_one(Role::Copies)?;
    if assign_seats(&mut roles)?.is_none() && inventory.reading.seats.is_none() {
        let is_one_each = has_projects && !may_hide_seats(&roles, chooser.table.rows.len());
        if !is_one_each {
            return Err(ask_for_seats(inventory, &roles));
        }
    }
    roles.keep_one(Role::Assigned)?;
    let part =
        if supervisor.is_some() { (TableKind::Projects, "projects") } else { (TableKind::Places, "places") };
    let joined_students = with_further_tables(inventory, chooser.table, decisions);
    let students = joined_students.as_ref().unwrap_or(chooser.table);
    let beside = Beside { students, reading: inventory.reading, job: Job::Projects };
    let places = finish_places(roles, list, part, beside, decisions)?;

    let supervisors = supervisors.map(|found| map_supervisors(found, beside, decisions)).transpose()?;
    let mapping = ProjectsMapping { places: Some(places), supervisors, supervisor_column: supervisor };
    map_students(beside, &chooser, mapping, decisions)
}

pub fn map_without_places(
    inventory: &Inventory,
    choosers: Vec<Chooser>,
    decisions: &mut Decisions,
) -> Result<Mapping> {
    let chooser = decide_chooser(inventory, choosers, None)?;
    let mapping = ProjectsMapping { places: None, supervisors: None, supervisor_column: None };
    let joined = with_further_tables(inventory, chooser.table, decisions);
    let beside = Beside {
        students: joined.as_ref().unwrap_or(chooser.table),
        reading: inventory.reading,
        job: Job::Projects,
    };
    let mapping = map_students(beside, &chooser, mapping, decisions)?;
    if inventory.reading.seats.is_some() || StatedSeats::new(chooser.table, chooser.layout()).are_complete() {
        return Ok(mapping);
    }
    let cause = chooser.table.finding(format!(
        "the columns {} look like choices, but the table of places is missing. The places are then those that \
         students name.",
        chooser.table.quoted(chooser.layout().place_columns(), 3)
    ));
    let mut answers = seats_answers();
    if matches!(chooser.layout(), ChoiceLayout::Matrix(..))
        && !chooser.table.has_any(&[Role::Student, Role::Email, Role::Timestamp])
    {
        answers.extend(students_as_columns(inventory, chooser.table));
    }
    answers.extend(inventory.given_job.is_none().then(form_groups));
    Err(Error::asking(
        cause,
        Question::new("How many seats has each place?", answers).or_typed("projects.seats"),
    ))
}

fn map_students(
    Beside { students, reading, .. }: Beside,
    chooser: &Chooser,
    job: ProjectsMapping,
    decisions: &mut Decisions,
) -> Result<Mapping> {
    let mut roles = RoleAssignment::new(students);
    let finder = job.places.as_ref().map(|places| places.list.finder());
    let key = assign_chooser_roles(&mut roles, chooser, finder)?;
    roles.keep_one(Role::Team)?;
    misspelt_headers(&mut roles, &["Merit"]);
    unused_student_columns(&mut roles, chooser.layout(), finder, reading, Job::Projects);
    let students = finish_students(roles, key, Some(chooser), decisions);
    Ok(Mapping::new(students, JobMapping::Projects(Box::new(job))))
}

/// A table of supervisors, and the column of the projects that names them.
struct FoundSupervisors<'a> {
    table: &'a KnownTable,
    list: PlaceList,
    column: usize,
}

fn find_supervisors<'a>(
    inventory: &'a Inventory,
    projects: &KnownTable,
    naming: &PlaceNaming,
    decisions: &mut Decisions,
) -> Result<Option<FoundSupervisors<'a>>> {
    let is_open = |table: &KnownTable| {
        let may_be_places = matches!(table.kind, TableKind::Places | TableKind::Unknown)
            || (table.kind == TableKind::Students && !table.is_sure);
        may_be_places && !decisions.is_used(&table.name)
    };
    let mut found: Vec<FoundSupervisors> = inventory
        .select(is_open)
        .into_iter()
        .filter_map(|table| as_supervisors(table, projects, naming))
        .collect();
    if found.iter().any(|one| has_seats(one.table)) {
        found.retain(|one| has_seats(one.table));
    }
    let table = only(given_first(found.iter().map(|one| one.table).collect()), "the supervisors")?;
    let found = found.into_iter().find(|one| table.is_some_and(|table| table.name == one.table.name));
    if let Some(found) = &found {
        decisions.record(found.table, TableKind::Places, "supervisors");
    }
    Ok(found)
}

/// A table lists the supervisors if it has counts, and its header says so or a column of the projects names its rows.
/// The table as one of supervisors, by the column that its headers suggest, or else by one that the projects name.
fn as_supervisors<'a>(
    table: &'a KnownTable,
    projects: &KnownTable,
    naming: &PlaceNaming,
) -> Option<FoundSupervisors<'a>> {
    let by_header = naming_of_supervisors(table);
    let is_labelled = by_header.is_some();
    let keys = table.real_columns().filter(|&column| table.could_be_key(column));
    let mut by_keys = keys.map(|key| naming_with_key(table, key));
    let likeliest = supervisors_by(by_header.or_else(|| by_keys.next())?, table, projects, naming)?;

    let is_named = |found: &FoundSupervisors| names_places(projects, found.column, found.list.finder());
    if is_named(&likeliest) {
        return Some(likeliest);
    }
    let in_words = by_keys.filter(|own| !table.profile(own.key.first_column()).holds_numbers);
    let mut others = in_words.take(4).filter_map(|own| supervisors_by(own, table, projects, naming));
    others.find(is_named).or(is_labelled.then_some(likeliest))
}

fn supervisors_by<'a>(
    own: PlaceNaming,
    table: &'a KnownTable,
    projects: &KnownTable,
    naming: &PlaceNaming,
) -> Option<FoundSupervisors<'a>> {
    let key = own.key.first_column();
    let has_counts = table.real_columns().any(|column| column != key && table.profile(column).holds_counts);
    let names_projects = table.has_any(&[Role::Place]) && !table.has_any(&[Role::Supervisor]);
    if !(has_counts || has_seats(table)) || (names_projects && projects.kind == TableKind::Projects) {
        return None;
    }
    let list = PlaceList::new(&table.table, PlaceNaming { noun: SUPERVISOR.into(), ..own });

    let is_free = |column: &usize| !naming.key.columns().contains(column);
    let labelled: Vec<usize> = projects
        .all(Role::Supervisor)
        .into_iter()
        .chain(supervisor_column(projects))
        .filter(is_free)
        .collect();
    let unlabelled =
        projects.unknown_columns().filter(is_free).filter(|&column| !projects.profile(column).holds_numbers);
    let by_cells = labelled
        .iter()
        .copied()
        .chain(unlabelled)
        .find(|&column| names_places(projects, column, list.finder()));
    let by_headers =
        labelled.first().copied().filter(|_| table.kind == TableKind::Places && has_seats(table));
    Some(FoundSupervisors { column: by_cells.or(by_headers)?, table, list })
}

fn map_supervisors(found: FoundSupervisors, beside: Beside, decisions: &mut Decisions) -> Result<PlaceTable> {
    let mut roles = RoleAssignment::new(found.table);
    assign_naming(&mut roles, &found.list.naming);
    let limits_projects = roles.keep_one(Role::MaxProjects)?.is_some();
    if assign_seats(&mut roles)?.is_none() && !limits_projects {
        return Err(roles.missing(Role::Max, vec![skip_table(found.table)]));
    }
    finish_places(roles, found.list, (TableKind::Places, "supervisors"), beside, decisions)
}

/// Where one table has the titles of the places and another their seats, the two are joined.
fn with_seats_from_another_table(
    inventory: &Inventory,
    places: &KnownTable,
    naming: &PlaceNaming,
    decisions: &mut Decisions,
) -> Option<TableProfile> {
    if has_seats(places) {
        return None;
    }
    let keys: Vec<RowKey> =
        [naming.key].into_iter().chain(naming.aliases.iter().copied().map(RowKey::Column)).collect();
    let has_unused_seats = |table: &KnownTable| {
        table.kind == TableKind::Places && has_seats(table) && !decisions.is_used(&table.name)
    };
    let (other, joined) = inventory.select(has_unused_seats).into_iter().find_map(|other| {
        let other_keys: Vec<RowKey> =
            other.real_columns().filter(|&at| other.role(at).is_key()).map(RowKey::Column).collect();
        Some((other, join(places, &keys, &other.table, &other_keys)?))
    })?;
    decisions.record(other, TableKind::Places, "more about the places");
    Some(TableProfile::new(&Rc::new(joined), &inventory.opened.given))
}

/// A supervisor who is written once, to the left of a block of projects, has all of them.
fn with_supervisors_filled(
    inventory: &Inventory,
    projects: &TableProfile,
    supervisor: usize,
    naming: &PlaceNaming,
) -> Option<TableProfile> {
    let key = naming.key.first_column();
    if supervisor > key || !is_written_once(projects, supervisor) {
        return None;
    }
    let continues = |row| projects.cell(row, supervisor).is_empty() && !projects.cell(row, key).is_empty();
    Some(TableProfile::new(&fill_down(&projects.table, &[supervisor], continues), &inventory.opened.given))
}

/// The column of seats, if the headers name one.
fn assign_seats(roles: &mut RoleAssignment) -> Result<Option<usize>> {
    let table = roles.table;
    // In a table of supervisors, "Supervisor capacity" is the row's own. So is "Max projects", if they are the
    // places themselves.
    let own_cap = [Role::MaxSupervisor, Role::MaxProjects]
        .into_iter()
        .find_map(|role| roles.free_with(role).first().copied());
    if let Some(column) = own_cap.filter(|_| !table.has(Role::Max, Confidence::Likely)) {
        roles.give(column, Role::Max);
        return Ok(Some(column));
    }
    roles.keep_one(Role::Max)
}

/// Whether a column of counts may be the seats: its header suggests it, or one seat each would be too few.
fn may_hide_seats(roles: &RoleAssignment, students: usize) -> bool {
    let table = roles.table;
    let mut counts = roles.open_columns().into_iter().filter(|&column| table.profile(column).holds_seats);
    let most_in = |cell: &str| numbers::count(cell).ok().or_else(|| Some(numbers::count_range(cell)?.1));
    counts.any(|column| {
        let profile = table.profile(column);
        let most = table.filled(column).filter_map(most_in).max().unwrap_or(0) as usize;
        let is_needed = table.rows.len() < students && (2..=students).contains(&most);
        profile.has_word(LIKE_SEATS) || (is_needed && !profile.counts_something_else())
    })
}

fn ask_for_seats(inventory: &Inventory, roles: &RoleAssignment) -> Error {
    let table = roles.table;
    let mut answers = roles.answers_for(Role::Max);
    for answer in &mut answers {
        answer.label = format!("As under {}", answer.label);
    }
    answers.extend(seats_answers());
    answers.extend(inventory.given_job.is_none().then(form_groups));
    let cause = table.finding(format!(
        "no column is known to hold the seats. The columns are {}.",
        table.quoted(table.real_columns(), 12)
    ));
    Error::asking(
        cause,
        Question::new(format!("How many seats has each place in {}?", table.name), answers)
            .or_typed("projects.seats"),
    )
}

/// Gives the roles that places and supervisors share. `students` is for a column that names them.
fn finish_places(
    mut roles: RoleAssignment,
    list: PlaceList,
    (kind, part): (TableKind, &'static str),
    beside: Beside,
    decisions: &mut Decisions,
) -> Result<PlaceTable> {
    roles.keep_one(Role::Min)?;
    roles.keep_one(Role::Active)?;
    roles.keep_all(&[Role::Ranking]);
    for column in [roles.free_with(Role::Categories), roles.free_with(Role::CategoryChoice)].concat() {
        roles.give(column, Role::Categories);
    }
    misspelt_headers(&mut roles, &USUAL_HEADERS);
    unused_place_columns(&mut roles, beside);
    let (columns, findings) = roles.finish();
    decisions.findings.extend(findings);
    decisions.record(&columns, kind, part);
    Ok(PlaceTable { columns, list })
}
