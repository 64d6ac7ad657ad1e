//! Reads what students send after publishing: their answers, and second lists.
//!
//! A row that cannot be placed is an error here and no finding, because a lost decline keeps a seat from someone.

use std::path::Path;

use foldhash::HashMap;

use super::data::{Choice, Choices, Input, Places};
use super::detect::{RoleAssignment, TableProfile, map_further_choices};
use super::further_file::{read_first_table, student_key};
use super::mapping::{ChoiceLayout, PlaceFinder, StudentTable};
use super::read::{Choosable, ReadContext, StudentDirectory, StudentRows, read_choices};
use super::role::Role;
use super::sheet::RowKey;
use super::vocabulary::{
    ACCEPTED, ANSWER_HEADERS, BARE_NO, BARE_YES, DECLINED, SILENT, WAITING, among, any_among,
};
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::text::{compact, words};
use crate::settings::{Reading, Reply};

/// What each student in a file has sent, and what was odd about the file.
pub struct SentByStudents<T> {
    pub sent: Vec<(StudentIndex, T)>,
    pub findings: Vec<Finding>,
}

/// Students whose cell is blank are left out.
pub fn read_answers(path: &Path, input: &Input, reading: &Reading) -> Result<SentByStudents<Reply>> {
    let read = |table: &TableProfile| {
        let mut roles = RoleAssignment::new(table);
        let key = student_key(&mut roles, input)?;
        let column = answer_column(table, key)?;
        let mapping = finish_mapping(roles, key, ChoiceLayout::NONE)?;
        let mut context = ReadContext { reading, control: &Control::default(), findings: Vec::new() };
        let rows = StudentRows::read(&mapping, &mut context)?;

        let mut sent = Vec::new();
        for (&row, student) in rows.rows.iter().zip(students_of(&rows, input)?) {
            let cell = table.cell(row, column);
            let word = compact(cell);
            if let Some(reply) = reply_in_full(&word).or_else(|| bare_reply(&word)) {
                sent.push((student, reply));
            } else if !cell.trim_matches('-').is_empty() && !among(&word, SILENT) {
                let message = format!(
                    "\"{cell}\" is no answer. Write accepted, waiting or declined, or leave it blank."
                );
                return Err(table.at(row, column, message).into());
            }
        }
        Ok(SentByStudents { sent, findings: unlinked(context.findings) })
    };
    read_first_table(path, input, reading, read)
        .map_err(|error| without_question(error, "Student and Answer"))
}

/// Each list has known places only. Students who chose nothing are left out.
pub fn read_second_lists(
    path: &Path,
    input: &Input,
    places: &Places,
    reading: &Reading,
) -> Result<SentByStudents<Vec<Choice>>> {
    let read = |table: &TableProfile| {
        let finder = PlaceFinder::new(&places.ids);
        let mut roles = RoleAssignment::new(table);
        let key = student_key(&mut roles, input)?;
        let layout = map_further_choices(&mut roles, finder, reading)?;
        if layout.columns().iter().any(|column| key.columns().contains(column)) {
            return Err(table.finding("the students cannot be told from their choices. Head the columns Student, Choice 1, Choice 2.").into());
        }
        let mapping = finish_mapping(roles, key, layout)?;
        let mut context = ReadContext { reading, control: &Control::default(), findings: Vec::new() };
        let rows = StudentRows::read(&mapping, &mut context)?;
        let among = Choosable { finder, noun: &places.noun, table: &places.file, is_from_choices: false };
        let choices = read_choices(&rows, &mapping.choices, among, &mut context)?;

        let mut sent = Vec::new();
        for (list, student) in choices.lists.iter().zip(students_of(&rows, input)?) {
            let wanted =
                list.iter().filter(|choice| places.is_known(choice.place) && is_wanted(&choices, choice));
            sent.push((student, wanted.copied().collect::<Vec<_>>()));
        }
        sent.retain(|(_, list)| !list.is_empty());
        Ok(SentByStudents { sent, findings: unlinked(context.findings) })
    };
    read_first_table(path, input, reading, read)
        .map_err(|error| without_question(error, "Student, Choice 1, Choice 2"))
}

fn is_wanted(choices: &Choices, choice: &Choice) -> bool {
    let rating = choices.ratings.as_ref().and_then(|ratings| ratings.get(choice.rank as usize - 1));
    rating.is_none_or(|&rating| rating > 0.0)
}

fn finish_mapping(mut roles: RoleAssignment, key: RowKey, choices: ChoiceLayout) -> Result<StudentTable> {
    roles.keep_one(Role::Timestamp)?;
    // The findings would be about the columns that are not used, and here most are not.
    let (columns, _) = roles.finish();
    Ok(StudentTable { columns, key, is_named: false, choices, categories: ChoiceLayout::NONE })
}

/// The student of the input that each row is about.
fn students_of(rows: &StudentRows, input: &Input) -> Result<IndexVec<StudentIndex, StudentIndex>> {
    let directory = StudentDirectory::new(&input.students);
    let mut first_rows = HashMap::default();
    let mut students = IndexVec::new();
    for (name, &row) in rows.ids.iter().zip(&rows.rows) {
        let fault = |message| Error::from(rows.table.at(row, rows.mapping.key.first_column(), message));
        let student = directory.find(name).ok_or_else(|| {
            let meant = directory.did_you_mean(name);
            fault(format!(
                "\"{name}\" is no student in {}.{meant} Correct or delete the row.",
                input.students.file
            ))
        })?;
        if let Some(earlier) = first_rows.insert(student, row) {
            return Err(fault(format!(
                "\"{name}\" is also the student of row {}. Keep one row.",
                earlier + 1
            )));
        }
        students.push(student);
    }
    Ok(students)
}

fn reply_in_full(word: &str) -> Option<Reply> {
    let replies = [(ACCEPTED, Reply::Accepted), (WAITING, Reply::Waiting), (DECLINED, Reply::Declined)];
    replies.into_iter().find(|(known, _)| among(word, known)).map(|(_, reply)| reply)
}

fn bare_reply(word: &str) -> Option<Reply> {
    let replies = [(BARE_YES, Reply::Accepted), (BARE_NO, Reply::Declined)];
    replies.into_iter().find(|(known, _)| among(word, known)).map(|(_, reply)| reply)
}

/// The column headed "Answer", or else the only one that holds answers.
fn answer_column(table: &TableProfile, key: RowKey) -> Result<usize> {
    let others = || table.real_columns().filter(|column| !key.columns().contains(column));
    if let Some(column) = others().find(|&column| compact(table.header_of(column)) == "answer") {
        return Ok(column);
    }
    let holds = |column, is_reply: fn(&str) -> Option<Reply>| {
        table.sample(column).any(|cell| is_reply(&compact(cell)).is_some())
    };
    let asks_to_accept = |column| {
        let header = words(table.header_of(column));
        let asks_more =
            any_among(&header, DECLINED) || any_among(&header, "not terms conditions privacy policy");
        !table.has_header() || (any_among(&header, ANSWER_HEADERS) && !asks_more)
    };
    let holds_answers = |&column: &usize| {
        holds(column, reply_in_full) || (holds(column, bare_reply) && asks_to_accept(column))
    };
    let columns: Vec<usize> = others().filter(holds_answers).collect();
    let message = match columns[..] {
        [only] => return Ok(only),
        [] => "no column clearly holds the answers. Head one \"Answer\", with accepted, waiting or declined."
            .into(),
        _ => {
            format!("{} may each hold the answers. Head the right one \"Answer\".", table.quoted(columns, 5))
        }
    };
    Err(table.finding(message).into())
}

/// The settings for columns and tables are those of the input, so they cannot answer a question about this file.
fn without_question(error: Error, plain_headers: &str) -> Error {
    let Error::Unclear(mut cause, question) = error else { return error };
    let mut settings = question.answers.iter().flat_map(|answer| &answer.set);
    if settings.all(|setting| setting.name.starts_with("projects.") || setting.name.starts_with("input.")) {
        return Error::Unclear(cause, question);
    }
    cause.message += &format!(" Give the file one row for each student, under the headers {plain_headers}.");
    Error::Input(cause)
}

/// A finding would lead to the student of the input who has the position of this file's row.
fn unlinked(findings: Vec<Finding>) -> Vec<Finding> {
    findings.into_iter().map(|finding| Finding { about: None, ..finding }).collect()
}
