//! Everything that decides a result: what each job is handed.

use std::sync::Arc;

use crate::base::error::{Finding, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::edits::{Assignments, Edit, EditValue, Edits};
use crate::input::Input;
use crate::settings::Settings;

#[derive(Clone)]
pub struct Request {
    pub input: Arc<Input>,
    pub settings: Arc<Settings>,
    pub edits: Edits,
    /// The last result, from which as few as possible move.
    pub previous: Option<Arc<Assignments>>,
    /// Sets pins, minimums and hard rules aside, so that the app can show an input that cannot hold.
    pub ignores_hard_rules: bool,
}

impl Request {
    pub fn with_settings(&self, changed: &[(&str, String)]) -> Result<Self> {
        Ok(Self { settings: Arc::new(self.settings.with(changed)?), ..self.clone() })
    }

    /// The edits about a student who is in the files, with that student.
    pub fn student_edits(&self) -> impl Iterator<Item = (StudentIndex, &Edit, &EditValue)> {
        let ids = &self.input.students.ids;
        self.edits.iter().filter_map(|(edit, value)| Some((ids.find(edit.student()?)?, edit, value)))
    }

    /// For each student, whether they are still in the problem.
    pub fn taking_part(&self) -> IndexVec<StudentIndex, bool> {
        let mut present: IndexVec<_, _> = vec![true; self.input.students.count()].into();
        for (student, ..) in self.student_edits().filter(|(_, edit, _)| matches!(edit, Edit::Withdraw { .. }))
        {
            present[student] = false;
        }
        present
    }

    /// The input's findings, after one for each edit that no longer applies.
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        let idle = self.edits.iter().filter_map(|(edit, value)| {
            let missing = edit.missing(value, &self.input)?;
            Some(self.unused_edit_finding(edit, value, &format!("\"{missing}\" is not in the files")))
        });
        idle.chain(self.input.findings.iter().cloned())
    }

    pub fn unused_edit_finding(&self, edit: &Edit, value: &EditValue, why: &str) -> Finding {
        let edit = edit.describe(value, Some(&self.input));
        Finding::new(format!(
            "The edit \"{edit}\" no longer applies: {why}. It is kept, in case that changes."
        ))
    }
}
