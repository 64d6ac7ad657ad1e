//! The input that is open: its files, the user's work on it, its result, and how saving stands.

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::base::error::{Error, Result};
use crate::base::index::StudentIndex;
use crate::edits::{Edit, Edits};
use crate::input::{Input, is_export};
use crate::report::Proposal;
use crate::settings::{Settings, TableUse};
use crate::tui::background::{
    CurrentResult, FileStamp, FileStamps, LastReading, LoadedFiles, OpenedInput, PreviousResult,
    SolveFailure, SolveMode, SolveTask,
};
use crate::workspace::store::{SaveError, Store, WorkDescription};
use crate::workspace::{JOB_SETTING, JobResult, SavedWork, Source};

/// A larger file would hold up the keys while it is read.
const LARGEST_FILE_LOOKED_INTO: u64 = 1 << 19;

/// What is amiss on disk. Each of these is shown as a banner.
#[derive(Clone, Default, PartialEq)]
pub struct DiskWarnings {
    /// Whether the files differ from those that were read.
    pub files_changed: bool,
    /// Another copy of the app that has this work open. While it does, nothing can be changed here.
    pub holder: Option<String>,
    /// Why the last save failed.
    pub save_failure: Option<String>,
}

pub struct OpenWork {
    pub source: Source,
    /// What the header calls the input.
    pub name: String,
    files: LoadedFiles,
    pub reading: LastReading,
    /// The settings in force: those of the files, the command line and the edits together.
    pub settings: Arc<Settings>,
    work: SavedWork,
    pub current: Option<CurrentResult>,
    /// Why the last solve gave no result.
    pub problem: Option<Error>,
    store: Option<Store>,
    has_unsaved_changes: bool,
    disk: DiskWarnings,
    /// For the files beside the input that have been looked at, whether each is an export.
    is_export: HashMap<FileStamp, bool>,
}

/// What is open.
impl OpenWork {
    pub fn new(opened: OpenedInput) -> Self {
        let holder = opened.store.as_ref().and_then(Store::holder);
        Self {
            name: opened.source.name(),
            source: opened.source,
            files: opened.files,
            reading: LastReading::default(),
            settings: Arc::new(opened.settings),
            work: opened.work,
            current: None,
            problem: None,
            store: opened.store,
            has_unsaved_changes: false,
            is_export: HashMap::default(),
            disk: DiskWarnings { holder, ..DiskWarnings::default() },
        }
    }

    pub fn input(&self) -> Option<&Arc<Input>> {
        self.files.input.as_ref()
    }

    pub fn work(&self) -> &SavedWork {
        &self.work
    }

    pub fn edits(&self) -> &Edits {
        &self.work.edits
    }

    pub fn result(&self) -> Option<&Arc<JobResult>> {
        self.current.as_ref().map(|current| &current.result)
    }

    /// The edits that the result does not have yet.
    pub fn pending_edits(&self) -> Vec<Edit> {
        let Some(result) = self.result() else { return Vec::new() };
        let request = result.request();
        let settings_matter = !request.settings.solves_like(&self.settings);
        let changed = request.edits.changes_to(self.edits()).into_iter().map(|(edit, _)| edit);
        changed
            .filter(|edit| !edit.is_note() && (settings_matter || !matches!(edit, Edit::Setting { .. })))
            .collect()
    }

    /// Whether there is no result for the present edits and settings.
    pub fn is_stale(&self) -> bool {
        let Some(result) = self.result() else { return true };
        let request = result.request();
        request.ignores_hard_rules
            || !request.settings.solves_like(&self.settings)
            || !self.pending_edits().is_empty()
    }

    /// Whether the last reading failed, or was made with other settings than the present ones.
    pub fn needs_reading(&self) -> bool {
        let is_read =
            self.reading.input.as_ref().zip(self.input()).is_some_and(|(last, used)| Arc::ptr_eq(last, used));
        !is_read || self.reading.problem.is_some() || self.files.reading != self.settings.reading
    }

    /// Whether the user has set this anywhere, even if only to its default.
    pub fn is_given(&self, setting: &str) -> bool {
        self.source.gives(setting, &self.files.settings, self.edits())
    }

    /// Whether an equally good result is known to have this student elsewhere.
    pub fn is_tied(&self, student: StudentIndex) -> bool {
        let ties = self.current.as_ref().and_then(|current| current.ties.as_ref());
        ties.is_some_and(|ties| ties.get(student) == Some(&true))
    }
}

/// Changing the work.
impl OpenWork {
    /// The work, for a change that is to be saved.
    pub fn work_mut(&mut self) -> &mut SavedWork {
        self.has_unsaved_changes = true;
        &mut self.work
    }

    /// Returns whether it changed anything. A setting that cannot hold is refused, and nothing changes.
    pub fn apply(&mut self, proposal: &Proposal) -> Result<bool> {
        let mut edits = self.work.edits.clone();
        let mut source = self.source.clone();
        for change in &proposal.changes {
            edits.apply(change.clone());
            // What the user sets here and now outranks the command line.
            if let (Edit::Setting { name }, _) = change {
                source.overrides.remove(name);
                source.job = source.job.filter(|_| name != JOB_SETTING);
            }
        }
        let settings = Arc::new(source.settings(&self.files.settings, &edits)?);

        let has_changed =
            self.work.apply(proposal) || settings != self.settings || source.job != self.source.job;
        self.source = source;
        self.settings = settings;
        if proposal.assignments.is_some() {
            self.adopt_assignments(false);
        }
        if has_changed {
            self.note_edit();
        }
        Ok(has_changed)
    }

    /// Runs `SavedWork::undo` or `SavedWork::redo`, and returns the label of the step.
    /// Call `resolve_settings` next.
    pub fn step_through_history(&mut self, step: fn(&mut SavedWork) -> Option<String>) -> Option<String> {
        let label = step(&mut self.work)?;
        self.note_edit();
        Some(label)
    }

    /// The edit may have mended the problem. Without a result, though, the problem is all there is to show.
    fn note_edit(&mut self) {
        self.has_unsaved_changes = true;
        if self.current.is_some() {
            self.problem = None;
        }
    }

    /// Takes the assignments that the work holds as the result of the present edits.
    pub fn adopt_assignments(&mut self, is_optimal: bool) {
        if let Some(input) = &self.files.input {
            let request = self.work.request(input, &self.settings);
            self.work.adopt_assignments(&request, is_optimal);
        }
    }

    /// Works out the settings in force, after the edits have changed other than by `apply`.
    pub fn resolve_settings(&mut self) -> Result<()> {
        self.settings = Arc::new(self.source.settings(&self.files.settings, &self.work.edits)?);
        Ok(())
    }
}

/// Solving.
impl OpenWork {
    pub fn solve_task(&self, mode: SolveMode) -> SolveTask {
        let previous = self.current.as_ref().map(|current| PreviousResult {
            result: Arc::clone(&current.result),
            assignments: Arc::clone(&current.assignments),
        });
        SolveTask {
            source: self.source.clone(),
            files: self.files.clone(),
            work: self.work.without_history(),
            previous,
            mode,
        }
    }

    /// Takes a new result, and returns the one before it. With a `problem` it is only a fallback, and is
    /// not saved. Call `resolve_settings` next.
    pub fn replace_result(
        &mut self,
        current: CurrentResult,
        files: LoadedFiles,
        problem: Option<Error>,
    ) -> Option<CurrentResult> {
        if problem.is_none() {
            self.has_unsaved_changes |= self.work.record(&current.result, &current.assignments);
        }
        if self.files.stamps != files.stamps {
            self.disk.files_changed = false;
        }
        self.reading = LastReading::of_input(&current.result.request().input, problem.as_ref());
        self.files = files;
        self.problem = problem;
        self.current.replace(current)
    }

    /// A result stays, and so do the files that it came from.
    pub fn note_failure(&mut self, failure: SolveFailure) {
        if self.current.is_none() {
            self.disk.files_changed = false;
            self.files = failure.files;
        }
        self.reading = failure.reading;
        self.problem = Some(failure.error);
    }
}

/// Saving.
impl OpenWork {
    pub fn disk_warnings(&self) -> &DiskWarnings {
        &self.disk
    }

    /// The other copy that has this work open at this moment.
    pub fn current_holder(&self) -> Option<String> {
        self.store.as_ref()?.holder()
    }

    /// `takeover_key` is named in the refusal.
    pub fn check_writable(&mut self, takeover_key: &str) -> Result<()> {
        self.disk.holder = self.current_holder();
        if self.disk.holder.is_some() {
            return Err(Error::input(format!(
                "Not changed: another copy has this work. Press {takeover_key} to take it over."
            )));
        }
        Ok(())
    }

    /// Takes the work from the other copy, with every edit that it has saved.
    pub fn take_over(&mut self) -> Result<()> {
        if let Some(store) = &mut self.store
            && let Some(work) = store.take_over::<SavedWork>()?
        {
            self.work = work;
        }
        self.disk.holder = None;
        self.has_unsaved_changes = true;
        self.resolve_settings()
    }

    /// Looks at the lock and the files, and tries a failed save again. Returns whether a warning changed.
    pub fn check_disk(&mut self) -> bool {
        let before = self.disk.clone();
        self.disk.holder = self.current_holder();
        self.disk.files_changed = self.has_input_changed();
        self.save();
        self.disk != before
    }

    /// The files that this app has written are not looked into, however large they are.
    pub fn note_exports(&mut self, paths: &[PathBuf]) {
        let paths: HashSet<PathBuf> = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let is_written = |(path, ..): &FileStamp| path.canonicalize().is_ok_and(|path| paths.contains(&path));
        self.is_export
            .extend(self.source.file_stamps().into_iter().filter(is_written).map(|stamp| (stamp, true)));
        self.disk.files_changed = self.has_input_changed();
    }

    /// An export beside the input is no change, and neither is a file that is left out.
    fn has_input_changed(&mut self) -> bool {
        let now = FileStamps::of(&self.source);
        let in_use = self.files.input.iter().flat_map(|input| &input.files);
        now.differences(&self.files.stamps).any(|stamp @ (path, size, _)| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let canonical = std::path::absolute(path)
                .and_then(|path| path.canonicalize().or(Ok(path)))
                .unwrap_or_default();
            let reading = &self.settings.reading;
            if reading.left_out.contains(&canonical) || reading.tables.get(&*name) == Some(&TableUse::Skip) {
                return false;
            }
            let is_small_export = || *size <= LARGEST_FILE_LOOKED_INTO && is_export(path);
            in_use.clone().any(|file| file.path == canonical)
                || !*self.is_export.entry(stamp.clone()).or_insert_with(is_small_export)
        })
    }

    pub fn save(&mut self) {
        if !self.has_unsaved_changes || self.disk.holder.is_some() {
            return;
        }
        let about = self.about();
        let saved = match &mut self.store {
            Some(store) => store.save(&about, &self.work),
            None => Err(SaveError::Failed("There is no config directory. Set MATCHDESK_CONFIG_DIR.".into())),
        };
        match saved {
            Ok(()) => {
                self.has_unsaved_changes = false;
                self.disk.save_failure = None;
            }
            Err(SaveError::Held(holder)) => self.disk.holder = Some(holder),
            Err(SaveError::Failed(reason)) => self.disk.save_failure = Some(reason),
        }
    }

    /// Why quitting now would lose edits, if it would.
    pub fn why_edits_are_unsaved(&self) -> Option<&str> {
        self.disk.save_failure.as_deref().filter(|_| !self.work.is_untouched())
    }

    /// What a list of saved work says about this one.
    fn about(&self) -> WorkDescription {
        let input = self.files.input.as_deref();
        WorkDescription {
            paths: self.source.canonical_paths(),
            files: input.iter().flat_map(|input| &input.files).map(|file| file.path.clone()).collect(),
            job: input.map_or("", |input| input.job().name()).into(),
            summary: self.result().map(|result| result.headline().without_status()).unwrap_or_default(),
            edits: self.work.edits.count(),
        }
    }
}
