//! The mapping of the groups job: the roster and the history.

use std::cmp::Reverse;

use super::history::map_history;
use super::inventory::{Decisions, Inventory, KnownTable, given_first, only};
use super::kinds::TableKind;
use super::roles::RoleAssignment;
use super::student_key::assign_key;
use super::students::{ask_if_header_is_data, finish_students, no_students, with_further_tables};
use super::unused::{misspelt_headers, unused_roster_columns};
use crate::base::error::Result;
use crate::base::question::Answer;
use crate::base::text::{compact, count};
use crate::input::cells::values::is_nothing;
use crate::input::mapping::{ChoiceLayout, JobMapping, Mapping};
use crate::input::role::{Confidence, Reason, Role};

pub fn map_groups(inventory: &Inventory, decisions: &mut Decisions) -> Result<Mapping> {
    let roster = find_roster(inventory)?.ok_or_else(|| no_students(inventory))?;
    ask_if_header_is_data(roster, &ChoiceLayout::NONE)?;
    let joined = with_further_tables(inventory, roster, decisions);
    // Another list of people that shares nobody with the roster may be the one that is meant.
    let is_unrelated = |table: &&KnownTable| !decisions.is_used(&table.name) && !table.rows.is_empty();
    let unrelated = inventory.of_kind(TableKind::Students).into_iter().filter(is_unrelated);
    only(given_first([roster].into_iter().chain(unrelated).collect()), "the students")?;

    let mut roles = RoleAssignment::new(joined.as_ref().unwrap_or(roster));
    let key = assign_key(&mut roles, false)?;
    roles.keep_one(Role::Leader)?;
    roles.keep_one(Role::PickedBy)?;
    assign_fixed_groups(&mut roles)?;
    misspelt_headers(&mut roles, &["Leader", "Picked by", "Group", "Gender", "Nationality", "Modules done"]);
    unused_roster_columns(&mut roles);
    let students = finish_students(roles, key, None, decisions);

    let histories = inventory.select(|table| table.kind == TableKind::History && table.name != roster.name);
    let mut history = None;
    if let Some(table) = only(given_first(histories), "the past groups")? {
        decisions.record(table, TableKind::History, "history");
        let (mapped, findings) = map_history(table)?;
        decisions.findings.extend(findings);
        decisions.record(&mapped.columns, TableKind::History, "history");
        history = Some(mapped);
    }
    Ok(Mapping::new(students, JobMapping::Groups(history)))
}

/// Of several tables about people, the longest. Two that say the same things are a question.
fn find_roster<'a>(inventory: &'a Inventory) -> Result<Option<&'a KnownTable>> {
    let mut tables = given_first(inventory.of_kind(TableKind::Students));
    if tables.is_empty() {
        // Alone, a table with "Module" and "Group", or one that starts with "University", is the roster.
        let could_be_roster = |table: &KnownTable| match table.kind {
            _ if table.reason == Reason::Given || table.rows.is_empty() => false,
            TableKind::History => !table.has(Role::Round, Confidence::Exactly),
            TableKind::Unknown | TableKind::Notes => {
                !inventory.file_of(table).may_be_notes() || inventory.tables.len() == 1
            }
            TableKind::Places | TableKind::Projects | TableKind::Rankings | TableKind::Faculties => {
                inventory.given_job.is_some()
            }
            _ => false,
        };
        return only(inventory.select(could_be_roster), "the students");
    }

    // A table of nothing but students and groups may be longer, and still only fix some of them.
    tables.sort_by_cached_key(|table| {
        let attributes = attributes(table).len();
        Reverse((!table.has_any(&[Role::Group]) || attributes > 1, table.rows.len(), attributes))
    });
    let own = attributes(tables[0]);
    tables.retain(|table| {
        let other = attributes(table);
        let shared = own.iter().take(200).filter(|header| other.contains(header)).count();
        own == other || (shared > 0 && shared * 2 >= own.len().min(other.len()))
    });
    only(tables, "the students")
}

/// The headers that say something about a student, rather than who it is.
fn attributes(table: &KnownTable) -> Vec<String> {
    let columns = table.real_columns().filter(|&column| !Role::PERSONAL.contains(&table.role(column)));
    columns.map(|column| compact(table.header_of(column))).collect()
}

/// "Group" fixes a student's group. Under another header, a column that nearly everyone has holds past groups.
fn assign_fixed_groups(roles: &mut RoleAssignment) -> Result<()> {
    let table = roles.table;
    // A history may call its groups tables, but on a roster that word fixes nobody.
    let Some(column) = table
        .find(Role::Group)
        .filter(|&column| roles.is_free(column) && table.confidence(column) > Confidence::Barely)
    else {
        return Ok(());
    };
    let fixed = table.filled(column).filter(|cell| !is_nothing(cell)).count();
    let is_for_most = fixed * 10 >= table.rows.len() * 9;
    let is_past = table.confidence(column) < Confidence::Exactly && (is_for_most || table.is_from_platform());
    let set_role = |label: &str, role: Role| Answer::new(label, [table.set_column(column, role.name())]);
    if is_past {
        let message = "this looks like past groups, so it fixes nobody's group.";
        roles.findings.extend(
            (fixed > 0).then(|| {
                table.at_header(column, message).with_fix(set_role("Keep these groups", Role::Group))
            }),
        );
        return Ok(());
    }
    roles.keep_one(Role::Group)?;
    if !table.is_given(column) && table.columns[column].origin.is_some() {
        let message = format!(
            "this column fixes the groups of {}. If they are past groups, add a column \"Round\" to the table.",
            count(fixed, "student")
        );
        roles
            .findings
            .push(table.at_header(column, message).with_fix(set_role("Fix nobody's group", Role::Other)));
    }
    Ok(())
}
