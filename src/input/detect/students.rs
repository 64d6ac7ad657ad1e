//! The table of students: the further tables that add to it, and the roles that every job gives its columns.

use std::rc::Rc;

use super::choices::{Chooser, Support, ask_if_least_is_veto, ask_if_ticked, decide, names_places};
use super::inactive::note_inactive_students;
use super::inventory::{Decisions, Inventory, KnownTable};
use super::kinds::TableKind;
use super::links::student_tables;
use super::orientation::{ask_if_headers_are_at_the_left, ask_if_students_are_columns, students_as_columns};
use super::profile::TableProfile;
use super::roles::RoleAssignment;
use super::student_key::{StudentKey, all_keys, assign_key};
use crate::base::error::{Error, Finding, Result};
use crate::base::question::{Answer, Question};
use crate::input::mapping::{ChoiceLayout, PlaceFinder, PlaceList, StudentTable, form_groups, skip_table};
use crate::input::role::{Confidence, Reason, Role};
use crate::input::sheet::{HeaderRow, join};
use crate::settings::{HeaderPosition, Matrix, Reading, TableUse};

/// Of the tables that may hold choices, the one that does. `places` is what they choose from.
pub fn decide_chooser<'a>(
    inventory: &'a Inventory,
    choosers: Vec<Chooser<'a>>,
    places: Option<&PlaceList>,
) -> Result<Chooser<'a>> {
    for chooser in &choosers {
        ask_if_headers_are_at_the_left(inventory, chooser.table)?;
    }
    if let [chooser] = &choosers[..]
        && chooser.support() <= Support::Cells
    {
        ask_if_students_are_columns(inventory, chooser.table)?;
    }
    let tables: Vec<&TableProfile> = choosers.iter().map(|chooser| chooser.table).collect();
    let has_row_per_place = |table: &&&TableProfile| {
        let first = table.real_columns().next().filter(|&first| table.is_distinct(first));
        first.zip(places).is_some_and(|(first, places)| names_places(table, first, places.finder()))
    };
    let otherwise = || {
        let turned = tables.iter().filter(has_row_per_place);
        let mut answers: Vec<Answer> =
            turned.filter_map(|table| students_as_columns(inventory, table)).collect();
        if let Some(places) = places
            .filter(|_| !student_tables(inventory, |table| Chooser::without_places(table, true)).is_empty())
        {
            let label = format!("Leave {} out, and take the places from the choices", places.table.name);
            answers.push(Answer { label, ..skip_table(&places.table) });
        }
        answers.extend(inventory.given_job.is_none().then(form_groups));
        answers
    };
    let Some(chooser) = decide(choosers, otherwise)? else {
        return Err(no_choices(inventory, places, otherwise()));
    };
    ask_if_header_is_data(chooser.table, chooser.layout())?;
    ask_if_least_is_veto(chooser.table, chooser.layout(), places.map(|places| places.ids.count()))?;
    if let (&ChoiceLayout::List(column), None) = (chooser.layout(), inventory.reading.ticked) {
        ask_if_ticked(chooser.table, column, places.map(PlaceList::finder))?;
    }
    Ok(chooser)
}

fn no_choices(inventory: &Inventory, places: Option<&PlaceList>, mut answers: Vec<Answer>) -> Error {
    let is_not_places = |table: &'_ KnownTable| places.is_none_or(|places| places.table.name != table.name);
    let tables = student_tables(inventory, |table| is_not_places(table).then_some(table));
    let Some(table) = tables.first() else { return no_students(inventory) };
    if let Some(empty) = tables.iter().find(|table| table.rows.is_empty()) {
        return empty
            .finding("the table of students has no rows. Add a row for each student below the header.")
            .into();
    }
    let from = places.map_or_else(String::new, |places| {
        format!(" from {}, such as \"{}\"", places.table.name, places.ids.iter().next().unwrap_or_default())
    });
    let cause = table.finding(format!(
        "no column holds choices{from}. The columns are {}. Check that the files belong together.",
        table.quoted(table.real_columns(), 12)
    ));
    answers.splice(0..0, students_as_columns(inventory, table));
    if answers.is_empty() {
        cause.into()
    } else {
        Error::asking(cause, Question::new("What should be done with these files?", answers))
    }
}

/// The question which table has the students, or an error if none could.
pub fn no_students(inventory: &Inventory) -> Error {
    let cause = Finding::new("the table of students is missing. Add a table with a row per student.");
    let could_be = |table: &KnownTable| {
        table.kind != TableKind::Export && table.reason != Reason::Given && !table.rows.is_empty()
    };
    let answer = |table: &KnownTable| Answer::new(table.name.clone(), [table.set_use(TableUse::Students)]);
    let tables = inventory.select(could_be);
    let mut answers: Vec<Answer> =
        tables.iter().filter_map(|table| students_as_columns(inventory, table)).collect();
    answers.extend(tables.into_iter().map(answer));
    if answers.is_empty() {
        cause.into()
    } else {
        Error::asking(cause, Question::new("Which table has a row per student?", answers))
    }
}

/// A first row that is taken for the header would cost a student their place, if it is none.
pub fn ask_if_header_is_data(table: &TableProfile, layout: &ChoiceLayout) -> Result<()> {
    let HeaderRow::Unsure(row) = table.header else { return Ok(()) };
    // Headers that name places, or stand above places and are none, have proved themselves.
    if *layout != ChoiceLayout::NONE {
        return Ok(());
    }
    let answers = vec![
        Answer::new("It is the header", [table.set_header_row(HeaderPosition::Row(row + 1))]),
        Answer::new("It is a student; the table has no header", [table.set_header_row(HeaderPosition::None)]),
    ];
    let cause = table.at_row(
        row as u32,
        format!("{} may be the header, or a student.", table.quoted(table.real_columns(), 3)),
    );
    Err(Error::asking(cause, Question::new(format!("What is the first row of {}?", table.name), answers)))
}

/// The profile of `main` with the columns of each further table about the same students. `None` if there is none.
pub fn with_further_tables(
    inventory: &Inventory,
    main: &TableProfile,
    decisions: &mut Decisions,
) -> Option<TableProfile> {
    decisions.record(main, TableKind::Students, "students");
    let keys = all_keys(main);
    let mut table = Rc::clone(&main.table);
    for other in inventory.of_kind(TableKind::Students) {
        if decisions.is_used(&other.name) {
            continue;
        }
        if let Some(joined) = join(&table, &keys, &other.table, &all_keys(other)) {
            table = Rc::new(joined);
            decisions.record(other, TableKind::Students, "more about the students");
        }
    }
    (!Rc::ptr_eq(&table, &main.table)).then(|| TableProfile::new(&table, &inventory.opened.given))
}

/// Gives the roles that exchange and projects share: the choices, the key, merit, vetoes and pins.
pub fn assign_chooser_roles(
    roles: &mut RoleAssignment,
    chooser: &Chooser,
    finder: Option<PlaceFinder>,
) -> Result<StudentKey> {
    assign_layout(roles, chooser.layout(), Role::Choice, Role::ChoiceList);
    assign_layout(roles, &chooser.categories, Role::CategoryChoice, Role::Categories);
    let key = assign_key(roles, matches!(chooser.layout(), ChoiceLayout::RowPerChoice { .. }))?;
    assign_merit(roles)?;

    let table = roles.table;
    for column in roles.free_with(Role::Veto) {
        let may_name_places = finder.is_none_or(|finder| names_places(table, column, finder));
        if table.is_given(column) || table.profile(column).is_empty || may_name_places {
            roles.give(column, Role::Veto);
        }
    }
    // A column of pins may as well be last year's result, so only the user can say that it counts.
    if table.has(Role::Assigned, Confidence::Given) {
        roles.keep_one(Role::Assigned)?;
    }
    Ok(key)
}

/// Finds the choices in a table that is no part of the input, and whose students are known.
pub fn map_further_choices(
    roles: &mut RoleAssignment,
    places: PlaceFinder,
    reading: &Reading,
) -> Result<ChoiceLayout> {
    let table = roles.table;
    let Some(chooser) = decide(Vec::from_iter(Chooser::among_places(table, places, None)), Vec::new)? else {
        let columns = table.quoted(table.real_columns(), 12);
        return Err(table
            .finding(format!("no column holds choices of these places. The columns are {columns}."))
            .into());
    };
    ask_if_least_is_veto(table, chooser.layout(), Some(places.names.count()))?;
    if let (&ChoiceLayout::List(column), None) = (chooser.layout(), reading.ticked) {
        ask_if_ticked(table, column, Some(places))?;
    }
    assign_layout(roles, chooser.layout(), Role::Choice, Role::ChoiceList);
    Ok(chooser.layout().clone())
}

fn assign_layout(roles: &mut RoleAssignment, layout: &ChoiceLayout, ranked: Role, listed: Role) {
    match layout {
        ChoiceLayout::Ranked(ranks) => {
            for (columns, rank) in ranks.iter().zip(1..) {
                for &column in columns {
                    roles.give(column, ranked).rank = Some(rank);
                }
            }
        }
        ChoiceLayout::List(column) => _ = roles.give(*column, listed),
        ChoiceLayout::Matrix(columns, _) => {
            for column in columns {
                roles.give(column.column, Role::PlaceColumn);
            }
        }
        ChoiceLayout::RowPerChoice { place, marks } => {
            roles.give(*place, Role::Place);
            if let Some((column, kind)) = *marks {
                roles.give(column, if kind == Matrix::Ranks { Role::Rank } else { Role::Rating });
            }
        }
    }
}

/// A "Grade" that holds letters is no merit, and neither are two of them, but neither is that an error.
fn assign_merit(roles: &mut RoleAssignment) -> Result<()> {
    let table = roles.table;
    let is_meant = table.has(Role::Merit, Confidence::Exactly);
    let holds_merit = |column: usize| table.profile(column).holds_marks;
    if is_meant {
        roles.keep_one(Role::Merit)?;
    } else if table.find(Role::Merit).is_some_and(holds_merit) {
        roles.keep_one(Role::Merit).ok();
    }
    Ok(())
}

/// Ends the assignment of the students' roles.
pub fn finish_students(
    mut roles: RoleAssignment,
    key: StudentKey,
    chooser: Option<&Chooser>,
    decisions: &mut Decisions,
) -> StudentTable {
    note_inactive_students(&mut roles);
    let (columns, findings) = roles.finish();
    decisions.findings.extend(findings);
    decisions.record(&columns, TableKind::Students, "students");
    StudentTable {
        columns,
        key: key.key,
        is_named: key.is_named,
        choices: chooser.map_or(ChoiceLayout::NONE, |chooser| chooser.layout().clone()),
        categories: chooser.map_or(ChoiceLayout::NONE, |chooser| chooser.categories.clone()),
    }
}
