//! Whether a table has a column per student, where most have a row.

use super::inventory::Inventory;
use super::profile::TableProfile;
use crate::base::error::{Error, Result};
use crate::base::question::{Answer, Question};
use crate::input::headers::{for_table, meaning_of};
use crate::input::role::{Confidence, Role};
use crate::input::sheet::Row;
use crate::settings::{HeaderPosition, TableUse};

/// The answer that a table of marks has a row per place, if it could have.
pub fn students_as_columns(inventory: &Inventory, table: &TableProfile) -> Option<Answer> {
    let with_marks = table
        .real_columns()
        .filter(|&column| table.profile(column).holds_marks && table.role(column) != Role::Max);
    if with_marks.count() < 2 || for_table(&inventory.reading.header_rows, &table.name).is_some() {
        return None;
    }
    let label = format!("{} has a column per student, and a row per place", table.name);
    Some(Answer::new(label, [table.set_header_row(HeaderPosition::Left), table.set_use(TableUse::Students)]))
}

/// Where the columns of a matrix count 1, 2, 3 and its rows do not, the students are likely to be the columns.
pub fn ask_if_students_are_columns(inventory: &Inventory, table: &TableProfile) -> Result<()> {
    let columns: Vec<usize> =
        table.real_columns().filter(|&column| table.profile(column).holds_digits).collect();
    let ranks_of_column = |&column: &usize| counts_from_one(table.filled(column).take(2000));
    let ranks_of_row = |&row: &Row| counts_from_one(columns.iter().map(|&column| table.cell(row, column)));
    let by_columns =
        columns.iter().filter(|column| ranks_of_column(column)).count() * 10 >= columns.len() * 8;
    let by_rows =
        table.scored_rows.iter().filter(|row| ranks_of_row(row)).count() * 10 >= table.scored_rows.len() * 8;
    let swap = students_as_columns(inventory, table).filter(|_| columns.len() >= 2 && by_columns && !by_rows);
    let Some(swap) = swap else { return Ok(()) };
    Err(which_way(table, swap, "each column counts 1, 2, 3, as one student's ranks would."))
}

/// "Choice 1" and "Choice 2" down the first column are headers, and no students.
pub fn ask_if_headers_are_at_the_left(inventory: &Inventory, table: &TableProfile) -> Result<()> {
    let Some(first) = table.real_columns().next() else { return Ok(()) };
    let is_choice_header = |cell: &&str| {
        let meaning = meaning_of(cell);
        meaning.role == Role::Choice && meaning.confidence >= Confidence::Clearly
    };
    let has_headers =
        table.filled(first).take(20).filter(is_choice_header).count() >= 2 && table.is_distinct(first);
    if !has_headers || for_table(&inventory.reading.header_rows, &table.name).is_some() {
        return Ok(());
    }
    let label = format!("{} has a column per student", table.name);
    let turn =
        Answer::new(label, [table.set_header_row(HeaderPosition::Left), table.set_use(TableUse::Students)]);
    Err(which_way(table, turn, "the first column holds what look like the headers of choices."))
}

fn which_way(table: &TableProfile, turn: Answer, cause: &str) -> Error {
    let as_it_is = table.header.row().map_or(HeaderPosition::None, |row| HeaderPosition::Row(row + 1));
    let keep = Answer::new("It has a row per student", [table.set_header_row(as_it_is)]);
    Error::asking(
        table.finding(cause),
        Question::new(format!("Which way does {} lie?", table.name), vec![turn, keep]),
    )
}

fn counts_from_one<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut ranks: Vec<u32> = cells.filter_map(|cell| cell.parse().ok()).filter(|&rank| rank > 0).collect();
    ranks.sort_unstable();
    ranks.len() > 1 && ranks.into_iter().zip(1..).all(|(rank, wanted)| rank == wanted)
}
