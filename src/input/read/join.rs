//! A further table keyed by student adds its columns to the students' own.

use std::cmp::Reverse;
use std::rc::Rc;

use super::finding_limit::Notes;
use super::students::{Cohort, Directory, Key};
use crate::base::error::{Result, Subject};
use crate::base::grid::Grid;
use crate::base::index::TypedIndex;
use crate::base::text::{compact, count};
use crate::input::detect::header::Guess;
use crate::input::detect::plan::two_candidates;
use crate::input::detect::roles::Role;
use crate::input::sheet::table::{Column, Origin, Table};

/// The headers that say something about a student, rather than who it is.
fn attributes(table: &Table) -> Vec<String> {
    let says_who =
        |role: Role| matches!(role, Role::Student | Role::Id | Role::Name | Role::FirstName | Role::LastName);
    let columns = table.real_columns().filter(|&column| !says_who(table.role(column)));
    columns.map(|column| compact(table.header(column))).collect()
}

/// Of several tables about people, the roster: the longest. Two that say the same things are an error.
pub fn main_table(people: &[&mut Table]) -> Result<Option<usize>> {
    let said: Vec<Vec<String>> = people.iter().map(|table| attributes(table)).collect();
    for other in 0..people.len() {
        for one in 0..other {
            let shared = said[one].iter().take(200).filter(|header| said[other].contains(header)).count();
            let least = said[one].len().min(said[other].len());
            if said[one] == said[other] || shared > 0 && shared * 2 >= least {
                return Err(two_candidates(people[one], people[other], "students"));
            }
        }
    }
    let weight = |index: usize| {
        let table = &people[index];
        (table.find(Role::Group).is_none(), table.rows.len(), said[index].len(), Reverse(index))
    };
    // A table of nothing but students and groups may be longer, and still only fix some of them.
    Ok((0..people.len()).max_by_key(|&index| {
        let (has_no_groups, rows, columns, first) = weight(index);
        (has_no_groups || columns > 1, rows, columns, first)
    }))
}

pub fn add_columns(table: &mut Table, cohort: &Cohort, further: Vec<&mut Table>) -> Result<()> {
    for other in further {
        let key = Key::settle(other)?;
        let (key, rows) = match_rows(table, cohort, other, key);
        if rows.iter().any(Option::is_some) {
            other.used_as = Some("more about the students");
            append(table, other, &key, rows);
        } else if table.find(Role::Choice).is_none() && cohort.long_rows.is_empty() && is_roster(table) {
            return Err(two_candidates(table, other, "students"));
        }
    }
    Ok(())
}

fn is_roster(table: &Table) -> bool {
    [Role::ChoiceList, Role::PlaceColumn, Role::CategoryChoice].iter().all(|&role| table.find(role).is_none())
}

/// The key by which `other` names these students, and for each row of the grid of `table` its row in `other`.
fn match_rows(table: &Table, cohort: &Cohort, other: &mut Table, key: Key) -> (Key, Vec<Option<u32>>) {
    let headers = table.columns.iter().map(|column| column.header.as_str()).collect();
    let directory =
        Directory::new(&cohort.ids, headers, |student, at| table.cell(table.rows[student.get()], at));
    // A form may know its students by address, and the register by number with the address beside it.
    let finds =
        |key: &Key| other.rows.iter().take(50).any(|&row| directory.find(&key.text(other, row)).is_some());
    let says_who = |&column: &usize| {
        matches!(crate::input::detect::header::guess(other.header(column)).role, Role::Student | Role::Name)
    };
    let mut keys =
        other.real_columns().filter(says_who).map(|column| Key { columns: vec![column], is_name: false });
    let second_key = if finds(&key) { None } else { keys.find(finds) };
    drop(keys);
    let key = second_key.unwrap_or(key);

    let (mut rows, mut findings) = (vec![None; table.grid.len()], Vec::new());
    for &row in &other.rows {
        let id = key.text(other, row);
        let Some(student) = directory.find(&id) else {
            let hint = directory.did_you_mean(&id);
            let message = format!("{id} is not in {}, so this row is left out.{hint}", table.name);
            findings.note(other.at(row, key.columns[0], message));
            continue;
        };
        let first: u32 = *rows[table.rows[student.get()] as usize].get_or_insert(row);
        if first != row {
            let message = format!("{id} is also in row {}, which holds. This row is left out.", first + 1);
            findings.note(other.at(row, key.columns[0], message).about(Subject::Student(student)));
        }
    }
    if let Some(group) = other.find(Role::Group).filter(|_| is_roster(table)) {
        let fixed = count(other.filled(group).count(), "student");
        let message = format!(
            "this column fixes the groups of {fixed}. If they are past groups, add a column \"Round\" to \
             the table."
        );
        findings.note(other.at_header(group, message));
    }
    other.findings.append(&mut findings);
    (key, rows)
}

fn append(table: &mut Table, other: &Table, key: &Key, rows: Vec<Option<u32>>) {
    let own: foldhash::HashSet<String> = table.columns.iter().map(|column| compact(&column.header)).collect();
    let is_own = |column: usize| own.contains(&compact(other.header(column)));
    let is_new =
        |&column: &usize| !is_own(column) || !other.role(column).is_key() && !key.columns.contains(&column);
    let added: Vec<usize> = other.real_columns().filter(is_new).filter(|&at| key.columns != [at]).collect();
    let mut grid = Grid::default();
    for (row, joined) in rows.iter().enumerate() {
        table.grid.row(row).for_each(|cell| grid.push_cell(cell));
        if let Some(joined) = *joined {
            grid.push_blank_cells(table.columns.len().saturating_sub(table.grid.width(row)));
            added.iter().for_each(|&column| grid.push_cell(other.cell(joined, column)));
        }
        grid.end_row();
    }
    table.grid = grid;
    let origin = Rc::new(Origin { name: other.name.clone(), rows });
    for column in added {
        let Column { header, written, guess, .. } = &other.columns[column];
        let is_choice =
            matches!(guess.role, Role::Choice | Role::ChoiceList | Role::CategoryChoice | Role::Rank);
        table.columns.push(Column {
            header: if is_own(column) { format!("{header} ({})", other.name) } else { header.clone() },
            written: written.clone(),
            guess: if is_own(column) || is_choice { Guess::default() } else { guess.clone() },
            is_void: false,
            origin: Some(Rc::clone(&origin)),
        });
    }
}
