//! Everything that decides a result: what each job is handed.

use std::sync::Arc;

use crate::base::error::{Finding, Result};
use crate::edits::{Edit, Edits, Seating, Value};
use crate::input::Input;
use crate::settings::Settings;

#[derive(Clone)]
pub struct Request {
    pub input: Arc<Input>,
    pub settings: Arc<Settings>,
    pub edits: Edits,
    /// The last result, from which as few as possible move.
    pub previous: Option<Arc<Seating>>,
    /// Sets pins, minimums and hard rules aside, so that the app can show an input that cannot hold.
    pub relaxed: bool,
}

impl Request {
    pub fn with_settings(&self, changed: &[(&str, String)]) -> Result<Self> {
        Ok(Self { settings: Arc::new(self.settings.with(changed)?), ..self.clone() })
    }

    /// The edits about a student who is in the files, with that student.
    pub fn student_edits(&self) -> impl Iterator<Item = (u32, &Edit, &Value)> {
        let ids = &self.input.students.ids;
        self.edits.iter().filter_map(|(edit, value)| Some((ids.find(edit.student()?)?, edit, value)))
    }

    /// For each student, whether they are still in the problem.
    pub fn present(&self) -> Vec<bool> {
        let mut present = vec![true; self.input.students.count() as usize];
        for (student, ..) in self.student_edits().filter(|(_, edit, _)| matches!(edit, Edit::Withdraw { .. }))
        {
            present[student as usize] = false;
        }
        present
    }

    /// The input's findings, after one for each edit that no longer applies.
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        let idle = self.edits.iter().filter_map(|(edit, value)| {
            let missing = edit.missing(value, &self.input)?;
            Some(self.idle_edit(edit, value, &format!("\"{missing}\" is not in the files")))
        });
        idle.chain(self.input.findings.iter().cloned())
    }

    pub fn idle_edit(&self, edit: &Edit, value: &Value, why: &str) -> Finding {
        let edit = edit.describe(value, Some(&self.input));
        Finding::new(format!(
            "The edit \"{edit}\" no longer applies: {why}. It is kept, in case that changes."
        ))
    }
}
