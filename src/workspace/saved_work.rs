//! What the user has done: edits, their undo history, the last result and named scenarios.
//!
//! These types are the saved format. A field may be added with a default, but its saved name never changes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::changes::ResultChanges;
use super::job_result::JobResult;
use crate::base::text::checksum;
use crate::edits::{Assignment, Assignments, Change, Edit, Edits};
use crate::input::Input;
use crate::jobs::request::Request;
use crate::report::Proposal;
use crate::settings::{CATALOGUE, SettingDefinition, Settings};

/// The old undo steps forget who moved beyond this many students, so that saving stays quick. Their edits are
/// still undone.
const MOST_REMEMBERED_MOVES: usize = 100_000;
const CHECKSUM_BYTES: usize = 12;
/// The settings that are in the checksum even at their default.
#[rustfmt::skip]
const DEFAULTS_OF_FORMAT_1: &[&str] = &[
    "exchange.closed_choices", "exchange.full_year", "exchange.max_priority_choices",
    "exchange.min_choices", "exchange.priority_factor", "exchange.priority_types",
    "exchange.short_lists", "exchange.unmatched_cost", "groups.apart",
    "groups.history", "groups.improve", "groups.kind",
    "groups.max_picks", "groups.repeat_weight", "groups.rounds",
    "groups.start", "groups.together", "projects.off_list",
    "projects.satisfy_first", "projects.top_categories", "projects.widen",
    "solve.freeze", "solve.method", "solve.move_cost",
    "solve.objective", "solve.seed", "solve.time_limit",
];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedWork {
    pub edits: Edits,
    /// The latest step is last, here and in `redo`.
    undo: Vec<UndoStep>,
    redo: Vec<UndoStep>,
    /// The last result. It is empty before the first.
    #[serde(rename = "seating")]
    pub assignments: Arc<Assignments>,
    #[serde(rename = "stamp")]
    origin: ResultOrigin,
    /// The edits of the last result, which are therefore known to hold.
    pub solved_with: Edits,
    pub scenarios: BTreeMap<String, Scenario>,
}

/// Edits and their result, saved under a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub edits: Edits,
    #[serde(rename = "seating")]
    pub assignments: Arc<Assignments>,
    pub headline: String,
}

/// What the last result came from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct ResultOrigin {
    seed: u64,
    /// The checksum of the request. It is blank if the result belongs to no request.
    checksum: String,
    /// Whether the result was proven optimal.
    proven: bool,
}

impl ResultOrigin {
    fn new(request: &Request, proven: bool) -> Self {
        Self { seed: request.settings.solve.seed, checksum: checksum_of(request), proven }
    }
}

/// What takes the work one step back, or forward again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct UndoStep {
    /// What the user did, in words.
    label: String,
    changes: Vec<Change>,
    /// For each student who has moved since, the assignment to go back to. `None` takes them out of the result.
    #[serde(rename = "seats")]
    assignments: BTreeMap<String, Option<Assignment>>,
    #[serde(rename = "stamp")]
    origin: ResultOrigin,
}

impl SavedWork {
    pub fn request(&self, input: &Arc<Input>, settings: &Arc<Settings>) -> Request {
        // A new seed asks for a new lottery, so the last result must not hold students where they are.
        let continues = !self.assignments.is_empty() && self.origin.seed == settings.solve.seed;
        Request {
            input: Arc::clone(input),
            settings: Arc::clone(settings),
            edits: self.edits.clone(),
            previous: continues.then(|| Arc::clone(&self.assignments)),
            ignores_hard_rules: false,
        }
    }

    /// If the last result is for exactly this request, whether it was proven optimal.
    pub fn kept(&self, request: &Request) -> Option<bool> {
        (self.origin.checksum == checksum_of(request)).then_some(self.origin.proven)
    }

    /// Carries out a proposal, as one step to undo. It returns false if that changes nothing.
    pub fn apply(&mut self, proposal: &Proposal) -> bool {
        let edits_before = self.edits.clone();
        for change in &proposal.changes {
            self.edits.apply(change.clone());
        }

        let changes_back = self.edits.changes_to(&edits_before);
        let moves_students = proposal.assignments.as_ref().is_some_and(|new| *new != self.assignments);
        if changes_back.is_empty() && !moves_students {
            return false;
        }

        self.redo.clear();
        self.undo.push(UndoStep {
            label: proposal.label.clone(),
            changes: changes_back,
            assignments: BTreeMap::new(),
            origin: self.origin.clone(),
        });
        if let Some(assignments) = &proposal.assignments {
            self.replace_assignments(assignments);
            self.origin.checksum.clear();
        }
        true
    }

    /// Marks the assignments as the result of this request, so that a restart shows them as they are.
    pub fn adopt_assignments(&mut self, request: &Request, proven: bool) {
        self.origin = ResultOrigin::new(request, proven);
    }

    /// Makes this the last result. It returns whether there is anything new to save.
    pub fn record(&mut self, result: &JobResult, assignments: &Arc<Assignments>) -> bool {
        let request = result.request();
        let origin = ResultOrigin::new(request, result.is_optimal());
        let is_new =
            origin != self.origin || self.solved_with != request.edits || self.assignments != *assignments;

        self.replace_assignments(assignments);
        self.origin = origin;
        self.solved_with = request.edits.clone();
        is_new
    }

    /// A copy with all that solving needs: it lacks the undo history and the scenarios.
    pub fn without_history(&self) -> Self {
        Self {
            edits: self.edits.clone(),
            assignments: Arc::clone(&self.assignments),
            origin: self.origin.clone(),
            solved_with: self.solved_with.clone(),
            ..Self::default()
        }
    }

    /// Returns the label of the step, or `None` if there is nothing to undo.
    pub fn undo(&mut self) -> Option<String> {
        let step = self.undo.pop()?;
        let label = step.label.clone();
        let reverse = self.perform(step);
        self.redo.push(reverse);
        Some(label)
    }

    /// Returns the label of the step, or `None` if there is nothing to redo.
    pub fn redo(&mut self) -> Option<String> {
        let step = self.redo.pop()?;
        let label = step.label.clone();
        let reverse = self.perform(step);
        self.undo.push(reverse);
        Some(label)
    }

    /// The label of the step that `undo` would take back.
    pub fn step_to_undo(&self) -> Option<&str> {
        self.undo.last().map(|step| step.label.as_str())
    }

    /// Whether the user has done nothing yet that would be worth saving.
    pub fn is_untouched(&self) -> bool {
        self.edits.count() == 0 && self.undo.is_empty() && self.redo.is_empty() && self.scenarios.is_empty()
    }

    /// The latest step remembers where each student was at first, so undoing it brings the result back too.
    fn replace_assignments(&mut self, assignments: &Arc<Assignments>) {
        if let Some(step) = self.undo.last_mut() {
            for (student, before, _) in ResultChanges::between(&self.assignments, assignments).0 {
                step.assignments.entry(student).or_insert(before);
            }
        }
        self.assignments = Arc::clone(assignments);
        self.forget_old_moves();
    }

    fn forget_old_moves(&mut self) {
        let mut remembered = 0;
        for step in self.undo.iter_mut().rev() {
            if remembered > MOST_REMEMBERED_MOVES {
                step.assignments.clear();
                step.origin.checksum.clear();
            }
            remembered += step.assignments.len();
        }
    }

    /// Carries out a step, and returns the step that reverses it.
    fn perform(&mut self, step: UndoStep) -> UndoStep {
        let mut changes_back = Vec::new();
        for change in step.changes {
            changes_back.push(self.edits.apply(change));
        }

        let mut assignments_before = BTreeMap::new();
        for (student, assignment) in step.assignments {
            let assignments = Arc::make_mut(&mut self.assignments);
            let before = match assignment {
                Some(assignment) => assignments.insert(student.clone(), assignment),
                None => assignments.remove(&student),
            };
            assignments_before.insert(student, before);
        }

        UndoStep {
            label: step.label,
            changes: changes_back,
            assignments: assignments_before,
            origin: std::mem::replace(&mut self.origin, step.origin),
        }
    }
}

/// A checksum of the files, settings and edits. It is saved, so what goes into it is part of the format.
fn checksum_of(request: &Request) -> String {
    let files: BTreeSet<&String> = request.input.files.iter().map(|file| &file.sha256).collect();
    let settings: Vec<_> = request
        .settings
        .written
        .iter()
        .filter(|(name, value)| affects_result(name) && !is_later_default(name, value))
        .collect();
    // The edits of settings count through the settings, and neither publishing nor a note changes a result.
    let edits: Vec<_> = request
        .edits
        .iter()
        .filter(|(edit, _)| !matches!(edit, Edit::Setting { .. } | Edit::Published | Edit::Note { .. }))
        .collect();

    let json = serde_json::to_vec(&(files, settings, edits)).unwrap_or_default();
    checksum(&json, CHECKSUM_BYTES)
}

fn affects_result(setting: &str) -> bool {
    !["keys.", "export.", "app."].iter().any(|section| setting.starts_with(section))
        && setting != "solve.auto"
}

/// A new setting at its default changes no result, so it must not change the checksum of work that was saved
/// without it. Otherwise groups that were arranged by hand would be searched again.
fn is_later_default(setting: &str, value: &str) -> bool {
    let is_default =
        |known: &SettingDefinition| known.name == setting && known.unset.is_none() && known.default == value;
    !DEFAULTS_OF_FORMAT_1.contains(&setting) && CATALOGUE.iter().any(is_default)
}
