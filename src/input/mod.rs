//! Files to a job's input: which table is which, what each column means, and what each cell says.

mod cells;
mod data;
mod detect;
mod files;
pub mod formats;
mod names;
mod read;
mod sheet;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub use data::*;
pub use detect::roles::ROLES;
pub use files::candidates;
pub use names::Names;
pub use read::matching::read_matching;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::text::{compact, key};
use crate::settings::{Job, Reading};
use cells::numbers::{self, Scale, Written};
use cells::values;
use detect::{header, plan, roles};
use files::OpenedFiles;

pub fn load(paths: &[PathBuf], job: Option<Job>, reading: &Reading, control: &Control) -> Result<Input> {
    let mut opened = OpenedFiles::default();
    opened.fill(paths, reading, control)?;
    let (students, tables) = plan::read(&mut opened, job, reading, control)?;
    Ok(Input {
        students,
        tables,
        notes: opened.notes(),
        files: opened.sources(),
        findings: opened.into_findings(),
    })
}

/// How each table would be read, even if `load` fails.
pub fn survey(paths: &[PathBuf], job: Option<Job>, reading: &Reading) -> Vec<TableNote> {
    let (mut opened, control) = (OpenedFiles::default(), Control::default());
    // Reading settles the roles, as far as it gets. `load` reports why it stopped.
    let _ =
        opened.fill(paths, reading, &control).and_then(|()| plan::read(&mut opened, job, reading, &control));
    opened.notes()
}

/// The place in `students.columns` of this header, or else of a synonym of it, such as Sex for Gender.
pub fn find_column(students: &Students, header: &str) -> Option<usize> {
    let position = |form: fn(&str) -> String, wanted: &str| {
        students.columns.iter().position(|column| !wanted.is_empty() && form(column) == wanted)
    };
    let synonym = || {
        let mut synonyms = roles::attribute(&compact(header))?.peekable();
        let usual = synonyms.peek().copied();
        let asks = |column: &String| roles::attribute_in_words(column) == usual;
        let forms: Vec<_> =
            students.columns.iter().map(|column| [compact(column), header::core(column)]).collect();
        let known =
            synonyms.find_map(|name| (0..2).find_map(|form| forms.iter().position(|all| all[form] == name)));
        // "Country" gives way to "Country of nationality", and "Modules" to "Modules done so far".
        let in_words = students.columns.iter().position(asks);
        known.filter(|&at| in_words.is_none() || asks(&students.columns[at])).or(in_words)
    };
    position(str::to_owned, header)
        .or_else(|| position(compact, &compact(header)))
        .or_else(|| position(header::core, &compact(header)))
        .or_else(synonym)
}

/// A column of `students.columns` as numbers. A cell that is neither blank nor a number is an error.
pub fn numbers(students: &Students, column: usize) -> Result<Vec<Option<f64>>> {
    let cell = |student| students.cell(student, column);
    let scale = Scale::of(students.indices().map(cell));
    let read = |student| {
        let fault = |message| students.finding(student, Some(&students.columns[column]), message).into();
        scale.read(cell(student)).map_err(fault)
    };
    students.indices().map(read).collect()
}

/// What all spellings of one value in the column with this header share: F, female and Woman; 3 and 3.0.
/// Empty for a blank cell.
pub fn value_key(header: &str, cell: &str) -> String {
    let cell = cell.trim();
    let is_gender = || {
        let usual = [compact(header), header::core(header)]
            .into_iter()
            .find_map(|name| roles::attribute(&name)?.next());
        usual.or_else(|| roles::attribute_in_words(header)) == Some("gender")
    };
    if let Some(gender) = values::gender(cell).filter(|_| is_gender()) {
        return gender.into();
    }
    match (numbers::parse(cell), key(cell).as_ref()) {
        // A code such as 007 or 1.10 is not a number.
        (Some(Written::Clear(value, Some(_))), _) if value.fract() == 0.0 || cell.contains(',') => {
            value.to_string()
        }
        (_, "true" | "yes") => "yes".into(),
        (_, "false") => "no".into(),
        _ => values::id_key(cell).into_owned(),
    }
}

/// Reports progress, and stops if the user has cancelled.
fn checkpoint(control: &Control, stage: &'static str, done: usize, total: usize) -> Result<()> {
    control.step(stage, done, total);
    if control.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
}

/// `checkpoint`, for a loop over rows.
fn now_and_then(control: &Control, stage: &'static str, done: usize, total: usize) -> Result<()> {
    if done.is_multiple_of(1 << 14) { checkpoint(control, stage, done, total) } else { Ok(()) }
}
