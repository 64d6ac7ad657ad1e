//! One open input: its files, the user's work on it, and the result on screen.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::edits::{Assignments, Edit};
use crate::input::{Input, TableNote};
use crate::report::Proposal;
use crate::settings::{Layer, Reading, Settings};
use crate::workspace::store::{About, SaveError, Store};
use crate::workspace::{Changes, JobResult, SavedWork, Source};

pub type Stamps = Vec<(PathBuf, u64, Option<SystemTime>)>;

/// The files as they were last read.
#[derive(Clone, Default)]
pub struct Files {
    pub settings: Layer,
    pub input: Option<Arc<Input>>,
    pub reading: Reading,
    pub stamps: Stamps,
}

pub struct Shown {
    pub outcome: Arc<JobResult>,
    pub assignments: Arc<Assignments>,
    /// Since the result before it.
    pub changes: Changes,
    /// Who is elsewhere in some equally good result, once that is known.
    pub ties: Option<IndexVec<StudentIndex, bool>>,
}

pub struct Desk {
    pub source: Source,
    pub name: String,
    pub files: Files,
    pub notes: Vec<TableNote>,
    pub settings: Arc<Settings>,
    pub work: SavedWork,
    pub store: Option<Store>,
    pub shown: Option<Shown>,
    /// Why the last solve gave no result.
    pub problem: Option<Error>,
    pub files_changed: bool,
    /// Another copy that has this work open.
    pub holder: Option<String>,
    pub unsaved: bool,
    pub save_failure: Option<String>,
}

impl Desk {
    pub fn outcome(&self) -> Option<&Arc<JobResult>> {
        self.shown.as_ref().map(|shown| &shown.outcome)
    }

    /// The edits that the result on screen does not have yet.
    pub fn pending(&self) -> Vec<Edit> {
        let Some(request) = self.outcome().map(|outcome| outcome.request()) else { return Vec::new() };
        let same_settings = request.settings.solves_like(&self.settings);
        let changed = request.edits.changes_to(&self.work.edits).into_iter().map(|(edit, _)| edit);
        changed.filter(|edit| !(same_settings && matches!(edit, Edit::Setting { .. }))).collect()
    }

    pub fn is_stale(&self) -> bool {
        self.outcome().is_none_or(|outcome| {
            outcome.request().ignores_hard_rules || !outcome.request().settings.solves_like(&self.settings)
        }) || !self.pending().is_empty()
    }

    pub fn check_writable(&mut self, takeover_key: &str) -> Result<()> {
        self.holder = self.store.as_ref().and_then(Store::holder);
        self.holder.as_ref().map_or(Ok(()), |_| {
            Err(Error::input(format!(
                "Not changed: another copy has this work. Press {takeover_key} to take it over."
            )))
        })
    }

    /// False if it changes nothing. A setting that cannot hold is refused, and nothing changes.
    pub fn apply(&mut self, proposal: &Proposal) -> Result<bool> {
        let (mut edits, mut source) = (self.work.edits.clone(), self.source.clone());
        for change in &proposal.changes {
            edits.apply(change.clone());
            // What the user sets here and now outranks the command line.
            if let Edit::Setting { name } = &change.0 {
                source.overrides.remove(name);
            }
        }
        let settings = Arc::new(source.settings(&self.files.settings, &edits)?);
        let changed = self.work.apply(proposal) || settings != self.settings;
        (self.source, self.settings) = (source, settings);
        if proposal.assignments.is_some() {
            self.adopt_assignments(false);
        }
        self.unsaved |= changed;
        Ok(changed)
    }

    pub fn adopt_assignments(&mut self, proven: bool) {
        if let Some(input) = &self.files.input {
            self.work.adopt_assignments(&self.work.request(input, &self.settings), proven);
        }
    }

    /// After the edits changed other than by `apply`.
    pub fn resolve_settings(&mut self) -> Result<()> {
        self.settings = Arc::new(self.source.settings(&self.files.settings, &self.work.edits)?);
        Ok(())
    }

    pub fn save(&mut self) {
        if !self.unsaved || self.holder.is_some() {
            return;
        }
        let input = self.files.input.as_deref();
        let about = About {
            paths: self.source.canonical_paths(),
            files: input.iter().flat_map(|input| &input.files).map(|file| file.path.clone()).collect(),
            job: input.map_or("", |input| input.job().name()).into(),
            summary: self.outcome().map(|outcome| outcome.headline().without_status()).unwrap_or_default(),
            edits: self.work.edits.count(),
        };
        let no_folder =
            || SaveError::Failed("There is no config directory. Set MATCHDESK_CONFIG_DIR.".into());
        match self.store.as_mut().ok_or_else(no_folder).and_then(|store| store.save(&about, &self.work)) {
            Ok(()) => (self.unsaved, self.save_failure) = (false, None),
            Err(SaveError::Held(holder)) => self.holder = Some(holder),
            Err(SaveError::Failed(why)) => self.save_failure = Some(why),
        }
    }
}
