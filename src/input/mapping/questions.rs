//! Answers that questions of several stages offer.

use super::mapped_table::MappedTable;
use crate::base::question::Answer;
use crate::base::text::count;
use crate::input::role::Role;
use crate::input::sheet::{RowKey, Table};
use crate::settings::TableUse;

pub fn form_groups() -> Answer {
    Answer::setting("Nobody chooses anything here: form groups", "input.job", "groups")
}

pub fn skip_table(table: &Table) -> Answer {
    Answer::new(format!("Leave {} out", table.name), [table.set_use(TableUse::Skip)])
}

/// The usual values of `projects.seats`.
pub fn seats_answers() -> Vec<Answer> {
    let mut answers =
        vec![Answer::setting("The same number each, just enough for everyone", "projects.seats", "even")];
    for seats in 1..=5 {
        answers.push(Answer::setting(
            format!("{} each", count(seats, "seat")),
            "projects.seats",
            seats.to_string(),
        ));
    }
    answers
}

/// The answer that makes `column` the students' ID, in place of the `present` ones.
pub fn key_answer(table: &Table, column: usize, present: &[usize]) -> Answer {
    let example = table.sample(column).next().unwrap_or_default();
    let others = present
        .iter()
        .filter(|&&other| other != column)
        .map(|&other| table.set_column(other, Role::Other.name()));
    Answer::new(
        format!("Tell students apart by \"{}\", such as {example}", table.header_of(column)),
        [table.set_column(column, Role::Student.name())].into_iter().chain(others),
    )
}

/// An answer for each other column that tells all rows apart.
pub fn other_key_answers(table: &MappedTable, key: RowKey) -> Vec<Answer> {
    let present = key.columns();
    let could_be_key = |&column: &usize| {
        let is_free = table.role(column) == Role::Other || Role::PERSONAL.contains(&table.role(column));
        let is_filled = table.filled(column).count() * 2 > table.rows.len();
        is_free && !present.contains(&column) && is_filled && table.has_no_repeats(column)
    };
    let columns = table.real_columns().take(50).filter(could_be_key).take(5);
    columns.map(|column| key_answer(table, column, &present)).collect()
}
