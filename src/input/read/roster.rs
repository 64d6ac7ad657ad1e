//! The roster of the groups job.

use super::finding_limit::Notes;
use super::history::past_rounds;
use super::students::{Cohort, Directory};
use crate::base::error::{Result, Subject};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::words;
use crate::input::cells::values::{any_among, group_name, is_digits, is_nothing, yes_or_no};
use crate::input::detect::roles::{Role, Sure};
use crate::input::sheet::table::Table;
use crate::input::{Roster, Students};

pub fn read(table: &mut Table, cohort: Cohort, history: Option<&mut Table>) -> Result<(Students, Roster)> {
    // A history may call its groups tables, but on a roster that word fixes nobody.
    for column in table.all(Role::Group) {
        if table.sure(column) == Sure::Barely {
            table.set_role(column, Role::Other);
        }
    }
    let (leader, picked_by, group) =
        (table.only(Role::Leader)?, table.only(Role::PickedBy)?, table.only(Role::Group)?);
    table.report_slips(&["Leader", "Picked by", "Group", "Gender", "Nationality", "Modules done"]);
    report_unread(table);
    let students = cohort.finish(table, &[Role::Leader, Role::PickedBy, Role::Group], false)?;
    let directory = Directory::of(&students);
    let (mut roster, mut findings) = (Roster::default(), Vec::new());
    let filled = |column: Option<usize>| {
        let table = &*table;
        let cells = column.into_iter().flat_map(move |at| {
            StudentIndex::range(table.rows.len())
                .zip(&table.rows)
                .map(move |(student, &row)| (student, row, at))
        });
        cells
            .map(move |(student, row, at): (StudentIndex, _, _)| (student, row, at, table.cell(row, at)))
            .filter(|cell| !cell.3.is_empty())
    };
    for (student, row, column, cell) in filled(leader) {
        let unclear = || {
            table.at(
                row,
                column,
                format!("\"{cell}\" is neither yes nor no. Write yes for a leader, and else nothing."),
            )
        };
        if yes_or_no(cell).ok_or_else(unclear)? {
            roster.leaders.push(student);
        }
    }
    for (student, row, column, cell) in filled(picked_by) {
        let id = students.ids.get(student);
        let why = match directory.find(cell) {
            Some(leader) if leader == student && roster.leaders.binary_search(&leader).is_ok() => continue,
            Some(leader) if roster.leaders.binary_search(&leader).is_ok() => {
                roster.picks.push((leader, student));
                continue;
            }
            Some(_) => "is no leader. The pick does not count.".into(),
            None if is_nothing(cell) || yes_or_no(cell) == Some(false) => continue,
            None => {
                format!("is not among the students. The pick does not count.{}", directory.did_you_mean(cell))
            }
        };
        findings.note(
            table
                .at(row, column, format!("{id} is picked by {cell}, who {why}"))
                .about(Subject::Student(student)),
        );
    }
    let fixed = filled(group).filter(|&(.., cell)| !is_nothing(cell));
    roster.fixed = fixed.map(|(student, .., cell)| (student, group_name(cell).to_owned())).collect();
    table.findings.append(&mut findings);
    if let Some(history) = history {
        roster.history = past_rounds(history, &students, &directory)?;
    }
    drop(directory);
    Ok((students, roster))
}

/// Columns that look like past groups or like choices would otherwise be kept without a word.
fn report_unread(table: &mut Table) {
    for column in table.real_columns().take(200).collect::<Vec<_>>() {
        let words = words(table.header(column));
        let has = |list: &str| any_among(&words, list);
        let is_numbered = words.iter().any(|word| is_digits(word));
        let is_past = has("round") && is_numbered
            || has("group team") && (is_numbered || has("previous last old past"));
        let message = match table.role(column) {
            _ if table.is_told(column) => continue,
            Role::Other if is_past => {
                "this looks like past groups, but is only kept. To avoid repeats, add a table with the columns \
                 \"Round\", \"Group\" and \"Student\"."
            }
            Role::ChoiceList if has("rank ranking choices") => {
                "this looks like choices, but there is no table of places, so groups are formed."
            }
            _ => continue,
        };
        table.findings.push(table.at_header(column, message.into()));
    }
}
