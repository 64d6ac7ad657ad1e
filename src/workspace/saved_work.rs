//! What the user has done: edits, their undo history, the last result and named scenarios.
//! These types are the saved format: add to them with defaults, but never rename.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Changes, JobResult};
use crate::edits::{Assignment, Assignments, Change, Edits};
use crate::input::Input;
use crate::jobs::request::Request;
use crate::report::Proposal;
use crate::settings::Settings;

/// Old steps forget who moved beyond this many entries, so that saving stays quick. Their edits still undo.
const MOST_REMEMBERED_MOVES: usize = 100_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedWork {
    pub edits: Edits,
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// The last result; empty before the first.
    #[serde(rename = "seating")]
    pub assignments: Arc<Assignments>,
    stamp: Stamp,
    /// The edits of the last result: they are known to hold.
    pub solved_with: Edits,
    pub scenarios: BTreeMap<String, Scenario>,
}

/// What the last result came from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Stamp {
    seed: u64,
    /// Of the files, settings and edits.
    checksum: String,
    proven: bool,
}

/// What takes the work one step back, or forward again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Step {
    label: String,
    changes: Vec<Change>,
    /// The seats of those who have moved since.
    seats: BTreeMap<String, Option<Assignment>>,
    stamp: Stamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub edits: Edits,
    #[serde(rename = "seating")]
    pub assignments: Arc<Assignments>,
    pub headline: String,
}

fn checksum(request: &Request) -> String {
    let settings = request
        .settings
        .written
        .iter()
        .filter(|(name, _)| !name.starts_with("keys.") && *name != "solve.auto");
    let files: std::collections::BTreeSet<&String> =
        request.input.files.iter().map(|file| &file.sha256).collect();
    let edits = request.edits.iter().filter(|(edit, _)| {
        !matches!(edit, crate::edits::Edit::Setting { .. } | crate::edits::Edit::Published)
    });
    let essence =
        serde_json::to_vec(&(files, Vec::from_iter(settings), Vec::from_iter(edits))).unwrap_or_default();
    crate::base::text::checksum(&essence, 12)
}

impl SavedWork {
    pub fn request(&self, input: &Arc<Input>, settings: &Arc<Settings>) -> Request {
        // A new seed starts afresh.
        let previous = (!self.assignments.is_empty() && self.stamp.seed == settings.solve.seed)
            .then(|| Arc::clone(&self.assignments));
        Request {
            input: Arc::clone(input),
            settings: Arc::clone(settings),
            edits: self.edits.clone(),
            previous,
            ignores_hard_rules: false,
        }
    }

    /// If the last result is for exactly this request, whether it was proven best.
    pub fn kept(&self, request: &Request) -> Option<bool> {
        (self.stamp.checksum == checksum(request)).then_some(self.stamp.proven)
    }

    /// Makes the proposal one step. False if it changes nothing.
    pub fn apply(&mut self, proposal: &Proposal) -> bool {
        let before = self.edits.clone();
        proposal.changes.iter().for_each(|change| drop(self.edits.apply(change.clone())));
        let changes = self.edits.changes_to(&before);
        if changes.is_empty()
            && proposal.assignments.as_ref().is_none_or(|assignments| *assignments == self.assignments)
        {
            return false;
        }
        self.redo.clear();
        self.undo.push(Step {
            label: proposal.label.clone(),
            changes,
            seats: BTreeMap::new(),
            stamp: self.stamp.clone(),
        });
        if let Some(assignments) = &proposal.assignments {
            self.seat(assignments);
            self.stamp.checksum.clear();
        }
        true
    }

    /// Marks the assignments as chosen for this request: a restart shows them as they are.
    pub fn adopt_assignments(&mut self, request: &Request, proven: bool) {
        self.stamp = Stamp { seed: request.settings.solve.seed, checksum: checksum(request), proven };
    }

    /// Returns whether there is anything new to save.
    pub fn record(&mut self, outcome: &JobResult, assignments: &Arc<Assignments>) -> bool {
        let request = outcome.request();
        let stamp = Stamp {
            seed: request.settings.solve.seed,
            checksum: checksum(request),
            proven: outcome.is_optimal(),
        };
        let is_new =
            stamp != self.stamp || self.solved_with != request.edits || self.assignments != *assignments;
        self.seat(assignments);
        (self.stamp, self.solved_with) = (stamp, request.edits.clone());
        is_new
    }

    /// All that a solve needs.
    pub fn without_history(&self) -> Self {
        let (edits, solved_with, assignments, stamp) =
            (self.edits.clone(), self.solved_with.clone(), Arc::clone(&self.assignments), self.stamp.clone());
        Self { edits, solved_with, assignments, stamp, ..Self::default() }
    }

    /// The latest step remembers each student's first seat, so undoing it brings the result back too.
    fn seat(&mut self, assignments: &Arc<Assignments>) {
        if let Some(step) = self.undo.last_mut() {
            for (student, before, _) in Changes::between(&self.assignments, assignments).0 {
                step.seats.entry(student).or_insert(before);
            }
        }
        self.assignments = Arc::clone(assignments);
        let mut remembered = 0;
        for step in self.undo.iter_mut().rev() {
            if remembered > MOST_REMEMBERED_MOVES {
                (step.seats, step.stamp.checksum) = Default::default();
            }
            remembered += step.seats.len();
        }
    }

    /// Returns the label of the step.
    pub fn undo(&mut self) -> Option<String> {
        let step = self.undo.pop()?;
        let back = self.take(step);
        self.redo.push(back);
        self.redo.last().map(|step| step.label.clone())
    }

    pub fn redo(&mut self) -> Option<String> {
        let step = self.redo.pop()?;
        let back = self.take(step);
        self.undo.push(back);
        self.undo.last().map(|step| step.label.clone())
    }

    fn take(&mut self, step: Step) -> Step {
        let changes = step.changes.into_iter().map(|change| self.edits.apply(change)).collect();
        let mut seats = BTreeMap::new();
        for (student, seat) in step.seats {
            let assignments = Arc::make_mut(&mut self.assignments);
            let before = match seat {
                Some(seat) => assignments.insert(student.clone(), seat),
                None => assignments.remove(&student),
            };
            seats.insert(student, before);
        }
        Step { label: step.label, changes, seats, stamp: std::mem::replace(&mut self.stamp, step.stamp) }
    }

    #[cfg(test)]
    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn is_untouched(&self) -> bool {
        self.edits.count() == 0 && self.undo.is_empty() && self.redo.is_empty() && self.scenarios.is_empty()
    }
}
