//! Which column says who a row is about.

use std::cmp::Reverse;

use super::profile::TableProfile;
use super::roles::RoleAssignment;
use crate::base::error::{Error, Result};
use crate::base::question::Question;
use crate::base::text::count;
use crate::input::mapping::key_answer;
use crate::input::role::{Confidence, Reason, Role};
use crate::input::sheet::{Row, RowKey, is_label};
use crate::input::vocabulary::LIKE_MERIT;

/// How well a column identifies a student, from the worst up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum KeyStrength {
    /// A form's own ID, or a column of row numbers.
    CountsRows,
    Name,
    /// Names under a header such as "Student".
    NameAsId,
    Login,
    Address,
    PlainId,
    Student,
    StudentNumber,
    ApplicationNumber,
    Given,
}

/// The students' key, and whether it is a name, which two students may share.
#[derive(Clone, Copy)]
pub struct StudentKey {
    pub key: RowKey,
    pub is_named: bool,
}

/// `has_row_per_choice` says that a true ID comes several times.
fn strength(table: &TableProfile, column: usize, has_row_per_choice: bool) -> Option<KeyStrength> {
    let holds_names = table.profile(column).holds_names;
    Some(match (table.role(column), table.confidence(column)) {
        (Role::Student | Role::Id, Confidence::Given) => KeyStrength::Given,
        (Role::Id, _) if counts_rows(table, column, has_row_per_choice) => KeyStrength::CountsRows,
        (Role::Student, Confidence::Exactly) => KeyStrength::ApplicationNumber,
        (Role::Student, Confidence::Clearly) => KeyStrength::StudentNumber,
        (Role::Student, Confidence::Likely) if !holds_names => KeyStrength::Student,
        (Role::Id, Confidence::Likely) => KeyStrength::PlainId,
        (Role::Email, confidence) if confidence > Confidence::Barely => KeyStrength::Address,
        (Role::Email, _) if table.meanings[column].reason == Reason::Cells => {
            return only_if_nothing_better(table);
        }
        (Role::Student | Role::Id | Role::Email, _) if !holds_names => KeyStrength::Login,
        (Role::Student | Role::Id | Role::Email, _) => KeyStrength::NameAsId,
        (Role::Name | Role::FirstName | Role::LastName, _) => KeyStrength::Name,
        _ => return None,
    })
}

/// An address under an unknown header may be somebody else's, so a name of the student goes before it.
fn only_if_nothing_better(table: &TableProfile) -> Option<KeyStrength> {
    let has_name = table.has_any(&[Role::Student, Role::Name, Role::FirstName, Role::LastName]);
    Some(if has_name { KeyStrength::CountsRows } else { KeyStrength::Address })
}

fn counts_rows(table: &TableProfile, column: usize, has_row_per_choice: bool) -> bool {
    if !table.profile(column).holds_digits {
        return false;
    }
    let timestamps = table.all(Role::Timestamp);
    let is_moment = |at: usize| timestamps.contains(&at) && table.profile(at).holds_moments;
    // Microsoft Forms starts with its own ID, the start time and the completion time.
    let is_of_form = (timestamps.len() > 1 && table.has(Role::Timestamp, Confidence::Clearly))
        || (column < 2 && is_moment(column + 1) && is_moment(column + 2));
    let is_resent = || {
        let ids = table.all_of(&[Role::Student, Role::Email]);
        !timestamps.is_empty() && ids.into_iter().any(|id| !table.is_distinct(id))
    };
    is_of_form
        || table.confidence(column) == Confidence::Barely
        || ((has_row_per_choice || is_resent()) && table.is_distinct(column))
}

/// The columns that could identify a student, the best first.
fn ranked_columns(table: &TableProfile, has_row_per_choice: bool) -> Vec<(KeyStrength, usize)> {
    let own = table.real_columns().filter(|&column| table.columns[column].origin.is_none());
    let mut columns: Vec<_> =
        own.filter_map(|column| Some((strength(table, column, has_row_per_choice)?, column))).collect();
    columns.sort_by_key(|&(strength, column)| {
        let is_usable = strength == KeyStrength::Given || table.profile(column).is_mostly_filled;
        // Canvas's own number for a user means nothing outside Canvas.
        let is_internal = table.profile(column).has_word("canvas");
        Reverse((is_usable, strength, !is_internal, table.role(column) == Role::Name))
    });
    columns
}

/// Beside a surname, "Name" is the first name, and beside a first name the last.
fn name_key(table: &TableProfile, column: usize) -> RowKey {
    match (table.find(Role::FirstName), table.find(Role::LastName)) {
        (Some(first), Some(last)) if table.role(column) != Role::Name => RowKey::FullName { first, last },
        (None, Some(last)) if last != column => RowKey::FullName { first: column, last },
        (Some(first), None) if first != column => RowKey::FullName { first, last: column },
        _ => RowKey::Column(column),
    }
}

/// Every way in which another table may name the students of this one, the best first.
pub fn all_keys(table: &TableProfile) -> Vec<RowKey> {
    let mut keys = Vec::new();
    for (strength, column) in ranked_columns(table, false) {
        let key =
            if strength == KeyStrength::Name { name_key(table, column) } else { RowKey::Column(column) };
        let only_counts_rows = strength == KeyStrength::CountsRows && table.role(column) == Role::Id;
        if !keys.contains(&key) && (keys.is_empty() || !only_counts_rows) {
            keys.push(key);
        }
    }
    if let Some((first, last)) = table.find(Role::FirstName).zip(table.find(Role::LastName)) {
        keys.push(RowKey::LastNameFirst { first, last });
    }
    if keys.is_empty() {
        keys.extend(table.unknown_columns().take(1).map(RowKey::Column));
    }
    keys
}

/// Chooses the key among the free columns, and gives every column that says who a student is its role.
pub fn assign_key(roles: &mut RoleAssignment, has_row_per_choice: bool) -> Result<StudentKey> {
    let table = roles.table;
    let mut columns = ranked_columns(table, has_row_per_choice);
    columns.retain(|&(_, column)| roles.is_free(column));
    let chosen = match best_that_all_have(table, &columns)? {
        Some((KeyStrength::Name, column)) => StudentKey { key: name_key(table, column), is_named: true },
        Some((strength, column)) => {
            StudentKey { key: RowKey::Column(column), is_named: strength == KeyStrength::NameAsId }
        }
        None => key_by_cells(roles, has_row_per_choice),
    };

    if let RowKey::Column(column) = chosen.key {
        roles.give(column, Role::Student);
    }
    for column in roles.free_with(Role::Student) {
        roles.give(column, if table.profile(column).holds_names { Role::Name } else { Role::Id });
    }
    roles.keep_all(&[Role::Name, Role::FirstName, Role::LastName, Role::Email, Role::Timestamp]);
    Ok(chosen)
}

/// The best column, unless some students lack it and have another.
fn best_that_all_have(
    table: &TableProfile,
    columns: &[(KeyStrength, usize)],
) -> Result<Option<(KeyStrength, usize)>> {
    let Some((&(strength, best), others)) = columns.split_first() else { return Ok(None) };
    if strength == KeyStrength::Given || strength <= KeyStrength::Name || others.is_empty() {
        return Ok(Some((strength, best)));
    }
    let is_student_without =
        |row: Row, column: usize| table.cell(row, column).is_empty() && is_student(table, row, columns);
    let lacking = table.rows.iter().filter(|&&row| is_student_without(row, best)).count();
    let all_have = |&&(strength, column): &&(KeyStrength, usize)| {
        strength >= KeyStrength::Name && !table.rows.iter().any(|&row| is_student_without(row, column))
    };
    match others.iter().filter(|_| lacking > 0).find(all_have) {
        None => Ok(Some((strength, best))),
        Some(&(other, column)) if other > KeyStrength::NameAsId => Ok(Some((other, column))),
        // Names are poor IDs, so the user decides whether those students are worth it.
        Some(&(_, column)) => Err(name_or_id(table, column, best, lacking)),
    }
}

/// Whether a row names somebody and says more about them, as a footer does not.
fn is_student(table: &TableProfile, row: Row, keys: &[(KeyStrength, usize)]) -> bool {
    let mut names = keys.iter().map(|&(_, column)| table.cell(row, column)).filter(|cell| !cell.is_empty());
    let filled = table.cells_of(row).filter(|cell| !cell.is_empty()).count();
    names.next().is_some_and(|name| !is_label(name) && !name.starts_with(['(', '['])) && filled >= 2
}

fn name_or_id(table: &TableProfile, name: usize, id: usize, lacking: usize) -> Error {
    let mut by_name = key_answer(table, name, &[id]);
    if let RowKey::FullName { .. } = name_key(table, name) {
        by_name.label = "Tell students apart by their names".into();
        by_name.set.remove(0);
    }
    let mut by_id = key_answer(table, id, &[]);
    by_id.label += ", and leave out those who have none";
    let cause = table.at_header(id, format!("this column is blank for {}.", count(lacking, "student")));
    Error::asking(cause, Question::new("What tells the students apart?", vec![by_name, by_id]))
}

/// Without a known header, the first column that nearly tells the rows apart will do, or else the row numbers.
fn key_by_cells(roles: &mut RoleAssignment, has_row_per_choice: bool) -> StudentKey {
    let table = roles.table;
    let is_nearly_distinct = |column: usize| {
        let cells: Vec<&str> = table.sample(column).collect();
        cells.iter().collect::<foldhash::HashSet<_>>().len() * 5 >= cells.len() * 4
    };
    let first = table.real_columns().find(|&column| table.role(column) != Role::Timestamp);
    let could_identify = |&column: &usize| {
        let is_about_something_else =
            matches!(table.role(column), Role::Timestamp | Role::Merit | Role::Veto)
                || table.profile(column).has_word(LIKE_MERIT);
        let may_repeat = Some(column) == first
            || table.profile(column).holds_names
            || table.profile(column).holds_addresses;
        let has_fractions = table.profile(column).holds_numbers && !table.profile(column).holds_counts;
        table.profile(column).is_mostly_filled
            && !is_about_something_else
            && !has_fractions
            && (has_row_per_choice || table.is_distinct(column) || (may_repeat && is_nearly_distinct(column)))
    };
    let mut columns: Vec<usize> = roles.open_columns().into_iter().filter(could_identify).take(10).collect();
    if has_row_per_choice {
        // A student comes in a few rows, where a faculty or a place comes in many.
        let repeating = columns.iter().filter(|&&column| !table.is_distinct(column));
        let most = repeating.map(|&column| table.distinct_values(column)).max().unwrap_or(0);
        columns.sort_by_key(|&column| table.distinct_values(column) * 3 <= most * 2);
    } else {
        columns.sort_by_key(|&column| !table.is_distinct(column));
    }
    let Some(&column) = columns.first() else {
        roles
            .findings
            .push(table.finding("no column tells the students apart, so they are called by their rows."));
        return StudentKey { key: RowKey::RowNumber, is_named: false };
    };
    if !table.columns[column].written.is_empty() {
        let mut finding =
            table.at_header(column, "no column is known as the student's ID, so this one is used.");
        if let Some(&other) = columns.get(1) {
            finding = finding.with_fix(key_answer(table, other, &[]));
        }
        roles.findings.push(finding);
    }
    StudentKey { key: RowKey::Column(column), is_named: table.profile(column).holds_names }
}
