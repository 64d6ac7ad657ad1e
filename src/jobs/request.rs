//! Everything that decides a result, which is what each job is handed.

use std::sync::Arc;

use super::idle_settings::idle_settings;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::edits::{Assignments, Edit, EditValue, Edits};
use crate::input::Input;
use crate::settings::{Method, Settings};

#[derive(Clone)]
pub struct Request {
    pub input: Arc<Input>,
    pub settings: Arc<Settings>,
    pub edits: Edits,
    /// The last result, from which as few students as possible move.
    pub previous: Option<Arc<Assignments>>,
    /// Sets pins, minimums and hard rules aside, so that the app can show an input that cannot hold.
    pub ignores_hard_rules: bool,
}

impl Request {
    /// The same request with other values for some settings, each by its name and as `--set` takes it.
    pub fn with_settings(&self, changed: &[(&str, String)]) -> Result<Self> {
        Ok(Self { settings: Arc::new(self.settings.with(changed)?), ..self.clone() })
    }

    /// Whether a placement has to meet the minimums of its caps. A method that goes in turn only reports
    /// those that it misses.
    pub fn minimums_must_hold(&self) -> bool {
        !self.ignores_hard_rules && self.settings.solve.method == Method::Optimal
    }

    /// The edits about a student who is in the files, with that student.
    pub fn student_edits(&self) -> impl Iterator<Item = (StudentIndex, &Edit, &EditValue)> {
        self.edits.iter().filter_map(|(edit, value)| {
            let student = self.input.students.ids.find(edit.student()?)?;
            Some((student, edit, value))
        })
    }

    /// For each student, false if they are withdrawn or have declined.
    pub fn taking_part(&self) -> IndexVec<StudentIndex, bool> {
        let mut is_taking_part: IndexVec<_, _> = vec![true; self.input.students.count()].into();
        for (student, edit, _) in self.student_edits() {
            if matches!(edit, Edit::Withdraw { .. }) {
                is_taking_part[student] = false;
            }
        }
        for student in self.decliners() {
            is_taking_part[student] = false;
        }
        is_taking_part
    }

    /// Those who have declined, in words or by a silence that counts so.
    pub fn decliners(&self) -> impl Iterator<Item = StudentIndex> {
        let ids = self.edits.decliners(self.settings.rounds.silence);
        ids.into_iter().filter_map(|id| self.input.students.ids.find(id))
    }

    /// Whether students have answered the published result, which then decides who may move.
    pub fn is_later_round(&self) -> bool {
        !self.ignores_hard_rules && self.edits.answered_result().is_some()
    }

    /// The input's findings, after those for edits and settings that have no effect.
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        let about_edits = self.edits.iter().filter_map(|(edit, value)| {
            let missing = edit.missing(value, &self.input)?;
            Some(self.unused_edit_finding(edit, value, &format!("\"{missing}\" is not in the files")))
        });
        about_edits
            .chain(idle_settings(&self.input, &self.settings))
            .chain(self.input.findings.iter().cloned())
    }

    /// Says that an edit has no effect, and `why`.
    pub fn unused_edit_finding(&self, edit: &Edit, value: &EditValue, why: &str) -> Finding {
        let edit = edit.describe(value, Some(&self.input));
        Finding::new(format!(
            "The edit \"{edit}\" no longer applies: {why}. It is kept, in case that changes."
        ))
    }
}
