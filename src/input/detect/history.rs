//! How a table holds the groups of past rounds.

use foldhash::HashSet;

use super::profile::TableProfile;
use super::roles::RoleAssignment;
use super::student_key::assign_key;
use super::unused::misspelt_headers;
use crate::base::error::{Finding, Result};
use crate::input::cells::values::is_digits;
use crate::input::mapping::{HistoryLayout, HistoryTable};
use crate::input::role::Role;
use crate::input::vocabulary::among;

/// The columns whose header is one of these nouns with a number, such as "Round 2".
fn numbered_columns(table: &TableProfile, nouns: &str) -> Vec<usize> {
    let is_plain = |word: &String| is_digits(word) || among(word, nouns) || among(word, "group team in");
    let fits = |&column: &usize| {
        let profile = table.profile(column);
        profile.has_word(nouns)
            && profile.words.iter().all(is_plain)
            && profile.words.iter().any(|word| is_digits(word))
    };
    table.unknown_columns().filter(fits).collect()
}

fn member_columns(table: &TableProfile) -> Vec<usize> {
    numbered_columns(table, "member student participant")
}

fn round_columns(table: &TableProfile) -> Vec<usize> {
    let columns = numbered_columns(table, "round module");
    // Under a bare "Module 1" there may as well be marks.
    let says_groups = |&column: &usize| table.profile(column).has_word("round group team");
    if columns.iter().all(says_groups) { columns } else { Vec::new() }
}

/// In a narrow table, a semester is a round.
pub fn has_round(table: &TableProfile) -> bool {
    table.has_any(&[Role::Round]) || (table.has_any(&[Role::Semester]) && table.real_columns().count() <= 4)
}

/// Whether a table has a column per member, or nothing but who a student is and a column per round.
pub fn is_wide(table: &TableProfile) -> bool {
    if table.has_any(&[Role::Round]) && table.has_any(&[Role::Group]) {
        return member_columns(table).len() > 1;
    }
    let keys = table.real_columns().filter(|&column| table.role(column).is_key()).count();
    let others = table.real_columns().count() - keys;
    keys > 0 && (1..=50).contains(&others) && round_columns(table).len() == others
}

pub fn shows_rounds_in_cells(table: &TableProfile) -> bool {
    !table.has_any(&[Role::Round]) && round_by_cells(table).is_some()
}

/// In a table of student, group and one thing more, that is the round if students come once for each.
fn round_by_cells(table: &TableProfile) -> Option<usize> {
    let student = table.find(Role::Student).or(table.find(Role::Email))?;
    let group = table.find(Role::Group)?;
    let is_other = |&column: &usize| column != student && column != group && table.role(column) != Role::Kind;
    let [round] = table.real_columns().filter(is_other).take(2).collect::<Vec<_>>()[..] else {
        return None;
    };
    let rows = table.rows.len();
    let distinct = |column: usize| table.filled(column).collect::<HashSet<_>>().len();
    let pairs: HashSet<_> =
        table.rows.iter().map(|&row| (table.cell(row, student), table.cell(row, round))).collect();
    let comes_once_a_round =
        pairs.len() == rows && distinct(student) * 3 <= rows * 2 && distinct(round) * 2 <= rows;
    (comes_once_a_round && !table.is_given(round)).then_some(round)
}

pub fn map_history(table: &TableProfile) -> Result<(HistoryTable, Vec<Finding>)> {
    let mut roles = RoleAssignment::new(table);
    let layout = layout(&mut roles)?;
    roles.keep_one(Role::Kind)?;
    misspelt_headers(&mut roles, &["Kind"]);
    let (columns, findings) = roles.finish();
    Ok((HistoryTable { columns, layout }, findings))
}

fn layout(roles: &mut RoleAssignment) -> Result<HistoryLayout> {
    let table = roles.table;
    if !table.has_any(&[Role::Group]) && is_wide(table) {
        for column in round_columns(table) {
            roles.give(column, Role::Group);
        }
        return Ok(HistoryLayout::ColumnPerRound { key: assign_key(roles, false)?.key });
    }

    let round = match roles.keep_one(Role::Round)? {
        Some(round) => round,
        None => round_by_cells(table)
            .or(table.find(Role::Semester))
            .ok_or_else(|| roles.missing(Role::Round, Vec::new()))?,
    };
    roles.give(round, Role::Round);
    let group = roles.require(Role::Group)?;
    let members = member_columns(table);
    if members.len() < 2 {
        return Ok(HistoryLayout::Rows { round, group, key: assign_key(roles, true)?.key });
    }
    for column in members {
        roles.give(column, Role::Student);
    }
    Ok(HistoryLayout::ColumnPerMember { round, group })
}
