//! The column that a setting names by its header.

use crate::base::error::Finding;
use crate::base::text::{compact, did_you_mean, nearest};
use crate::input::headers::core;
use crate::input::sheet::Table;

/// The column with this very header, or else with the same apart from case, punctuation and remarks in brackets.
pub fn named_column(table: &Table, name: &str) -> Option<usize> {
    let with_form = |form: fn(&str) -> String, wanted: &str| {
        table.real_columns().find(|&column| !wanted.is_empty() && form(table.header_of(column)) == wanted)
    };
    with_form(str::to_owned, name)
        .or_else(|| with_form(compact, &compact(name)))
        .or_else(|| with_form(core, &compact(name)))
}

/// Says that `setting` names a column that the table does not have.
pub fn no_such_column(table: &Table, name: &str, setting: &str) -> Finding {
    let hint = did_you_mean(nearest(name, table.real_columns().map(|column| table.header_of(column))));
    let finding = table.finding(format!(
        "{setting} names this column, but there is none.{hint} The columns are {}.",
        table.quoted(table.real_columns(), 20)
    ));
    Finding { row: table.header.row().map(|row| row + 1), column: Some(name.into()), ..finding }
}
