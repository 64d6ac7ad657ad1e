//! Turns the files of a later round into edits: the published result, the answers and the second lists.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::error::{Error, Finding, Result};
use crate::base::text::{count, did_you_mean, list};
use crate::edits::{Assignment, Assignments, Change, Edit, EditValue, Edits};
use crate::input::{self, AssignmentRow, Input, JobTables, Places, ReadMatching, Semester};
use crate::settings::{Reading, Reply};

const MOST_STUDENTS_NAMED: usize = 5;

/// The files from `--after`, `--answers` and `--choices`.
#[derive(Clone, Debug, Default)]
pub struct RoundFiles {
    pub published: Option<PathBuf>,
    pub answers: Option<PathBuf>,
    pub second_lists: Option<PathBuf>,
}

/// Changes that were read from files, and what was odd about the files.
#[derive(Default)]
pub struct ReadChanges {
    pub changes: Vec<Change>,
    pub findings: Vec<Finding>,
}

impl RoundFiles {
    pub fn canonical_paths(&self) -> Vec<PathBuf> {
        let paths = [&self.published, &self.answers, &self.second_lists].into_iter().flatten();
        paths.filter_map(|path| path.canonicalize().ok()).collect()
    }

    /// `edits` are those that the changes will be made to.
    pub fn read(&self, input: &Input, reading: &Reading, edits: &Edits) -> Result<ReadChanges> {
        let mut read = ReadChanges::default();
        let Some(first) = [&self.published, &self.answers, &self.second_lists].into_iter().flatten().next()
        else {
            return Ok(read);
        };
        let Some(places) = input.places() else {
            return Err(Error::about_path(
                first,
                "later rounds are for exchange and projects, and this input is for groups.",
            ));
        };
        if self.published.is_none() && edits.published().is_none() {
            return Err(Error::about_path(
                first,
                "nothing is published. Name the published result with --after FILE.",
            ));
        }

        if let Some(path) = &self.answers {
            let answers = input::read_answers(path, input, reading)?;
            let answer =
                |(student, reply): (_, Reply)| Edit::answer(input.students.ids.get(student)).to(reply.name());
            read.changes.extend(answers.sent.into_iter().map(answer));
            read.findings.extend(answers.findings);
        }
        if let Some(path) = &self.second_lists {
            read.add_second_lists(path, input, places, reading)?;
        }
        if let Some(path) = &self.published {
            read.add_published(input::read_matching(path, input, reading)?, input, places)?;
        }
        Ok(read)
    }
}

impl ReadChanges {
    fn add_second_lists(
        &mut self,
        path: &Path,
        input: &Input,
        places: &Places,
        reading: &Reading,
    ) -> Result<()> {
        let lists = input::read_second_lists(path, input, places, reading)?;
        for (student, list) in lists.sent {
            let choices =
                list.iter().map(|choice| (places.ids.get(choice.place).into(), choice.rank)).collect();
            let edit = Edit::SecondList { student: input.students.ids.get(student).into() };
            self.changes.push((edit, Some(EditValue::Choices(Arc::new(choices)))));
        }
        self.findings.extend(lists.findings);
        Ok(())
    }

    fn add_published(&mut self, matching: ReadMatching, input: &Input, places: &Places) -> Result<()> {
        let mut told = Assignments::new();
        for row in &matching.rows {
            let at_row =
                |message| Finding { row: Some(row.row), ..Finding::in_file(&matching.file, message) };
            let AssignmentRow { student, place, .. } = row;
            if input.students.ids.find(student).is_none() {
                let meant = did_you_mean(input.students.ids.suggest(student));
                let fault = format!(
                    "\"{student}\" is no student in {}.{meant} Correct or delete the row.",
                    input.students.file
                );
                if !place.is_empty() && !matching.is_export {
                    return Err(at_row(fault).into());
                }
                // An export has no slips of the pen, so this student has been taken out of the input since.
                self.findings
                    .push(at_row(format!("{student} is no longer in the input, and holds no seat.")));
                continue;
            }
            if !place.is_empty() && places.ids.find(place).is_none() {
                let meant = did_you_mean(places.ids.suggest(place));
                let fault = format!(
                    "\"{place}\" is no {} in {}.{meant} Correct the cell, or clear it.",
                    places.noun, places.file
                );
                return Err(at_row(fault).into());
            }
            let assignment = assignment_in(row, input);
            if told.insert(student.clone(), assignment.clone()).is_some_and(|earlier| earlier != assignment) {
                return Err(
                    at_row(format!("{student} has another place in an earlier row. Keep one row.")).into()
                );
            }
        }
        if matching.is_export {
            self.note_missing_students(&matching.file, &told, input);
        }
        for id in input.students.ids.iter() {
            told.entry(id.into()).or_insert(Assignment::UNMATCHED);
        }
        self.changes.push((Edit::Published, Some(EditValue::Assignments(Arc::new(told)))));
        Ok(())
    }

    /// An export lacks those who had left by then, and a part of one lacks more.
    fn note_missing_students(&mut self, file: &str, told: &Assignments, input: &Input) {
        let declined: foldhash::HashSet<&str> = self
            .changes
            .iter()
            .filter(|(_, value)| value.as_ref().is_some_and(|value| value.text() == Reply::Declined.name()))
            .filter_map(|(edit, _)| edit.student())
            .collect();
        let missing: Vec<&str> = input
            .students
            .ids
            .iter()
            .filter(|&id| !told.contains_key(id) && !declined.contains(id))
            .collect();
        if !missing.is_empty() {
            let message = format!(
                "this result lacks {} ({}), who now compete as unplaced. If they had declined or withdrawn, \
                 give them the answer declined.",
                count(missing.len(), "student"),
                list(&missing, MOST_STUDENTS_NAMED)
            );
            self.findings.push(Finding::in_file(file, message));
        }
    }
}

/// The semester counts only for a student who could have gone in either.
fn assignment_in(row: &AssignmentRow, input: &Input) -> Assignment {
    let is_flexible = match (&input.tables, input.students.ids.find(&row.student)) {
        (JobTables::Exchange(tables), Some(student)) => {
            tables.applications[student].semester == Semester::Either
        }
        _ => false,
    };
    match row.semester {
        _ if row.place.is_empty() => Assignment::UNMATCHED,
        Some(Semester::First) if is_flexible => Assignment::in_semester(&row.place, 1),
        Some(Semester::Second) if is_flexible => Assignment::in_semester(&row.place, 2),
        _ => Assignment::at(Some(&row.place)),
    }
}
