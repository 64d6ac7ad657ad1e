//! Where an input and its settings come from, and reading them from there.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::later_round::{ReadChanges, RoundFiles};
use super::{asked_edits, store};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::edits::{Edit, Edits};
use crate::input::{self, Input};
use crate::settings::{Job, Layer, Settings};

/// The settings file in the config directory.
const USER_SETTINGS: &str = "config.toml";
/// The settings file beside an input.
const INPUT_SETTINGS: &str = "matchdesk.toml";

/// What the user has asked to open: the paths, and all that the command line adds to them.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// The input files, and folders that hold them.
    pub paths: Vec<PathBuf>,
    /// The job from `--job`. Without it, the job is told from the headers.
    pub job: Option<Job>,
    pub config_dir: Option<PathBuf>,
    /// The settings file from `--config`.
    pub config: Option<PathBuf>,
    /// The settings from `--set`.
    pub overrides: Layer,
    /// The edits from `--edits`.
    pub imported: Edits,
    /// What was typed after each `--pin`, `--forbid` and `--withdraw`.
    pub pins: Vec<String>,
    pub forbids: Vec<String>,
    pub withdrawals: Vec<String>,
    pub round_files: RoundFiles,
    /// Further files that are no part of the input, such as the text of a letter.
    pub left_out: Vec<PathBuf>,
    /// Whether cells may be corrected, for which the input keeps its tables.
    pub is_editable: bool,
}

impl Source {
    /// What all the settings files say together.
    pub fn read_settings(&self) -> Result<Layer> {
        let mut layer = Layer::default();
        for path in self.settings_files() {
            let is_users_own = self.config_dir.as_ref().is_some_and(|dir| dir.join(USER_SETTINGS) == path);
            let read = Layer::read(&path)?;
            layer.extend(&if is_users_own { read.for_all_inputs() } else { read });
        }
        Ok(layer)
    }

    /// The settings in force. `from_files` is what `read_settings` gave. The edits win over that, the imported
    /// edits over those, and `--set` over all.
    pub fn settings(&self, from_files: &Layer, edits: &Edits) -> Result<Settings> {
        let mut settings = self.stacked_settings(from_files, edits)?.resolve()?;
        let template = self.template_path(&settings);
        let others = self.left_out.iter().chain(&template).filter_map(|path| path.canonicalize().ok());
        settings.reading.left_out = self.round_files.canonical_paths().into_iter().chain(others).collect();
        let mut with_imported = edits.clone();
        self.imported
            .iter()
            .for_each(|(edit, value)| _ = with_imported.apply((edit.clone(), Some(value.clone()))));
        settings.reading.corrections =
            with_imported.iter().filter_map(|(edit, value)| edit.correction(value)).collect();
        settings.reading.keeps_tables = self.is_editable;
        Ok(settings)
    }

    /// The file that `export.template` names. A relative path starts beside the input.
    pub fn template_path(&self, settings: &Settings) -> Option<PathBuf> {
        Some(folder_of(self.paths.first()?).join(settings.export.template.as_ref()?))
    }

    /// Whether a file, an edit or the command line has this setting, even if only with its default value.
    pub fn gives(&self, setting: &str, from_files: &Layer, edits: &Edits) -> bool {
        let Ok(all) = self.stacked_settings(from_files, edits) else { return false };
        let mut others = all.clone();
        others.remove(setting);
        others != all
    }

    fn stacked_settings(&self, from_files: &Layer, edits: &Edits) -> Result<Layer> {
        let mut layer = from_files.clone();
        for (edit, value) in edits.iter().chain(self.imported.iter()) {
            if let Edit::Setting { name } = edit {
                layer.set(name, value.text())?;
            }
        }
        layer.extend(&self.overrides);
        Ok(layer)
    }

    pub fn load(&self, settings: &Settings, control: &Control) -> Result<Arc<Input>> {
        input::load(&self.paths, self.job, &settings.reading, control).map(Arc::new)
    }

    /// The changes that `--edits`, `--withdraw`, `--pin`, `--forbid` and the files of a later round ask for.
    /// `edits` are those that they will be made to.
    pub fn asked_edits(&self, input: &Input, settings: &Settings, edits: &Edits) -> Result<ReadChanges> {
        let mut changes = Edits::default().changes_to(&self.imported);
        changes.extend(asked_edits::withdrawals(input, &self.withdrawals)?);
        changes.extend(asked_edits::pins(input, &self.pins)?);
        changes.extend(asked_edits::forbids(input, &self.forbids)?);
        let with_result = if self.imported.published().is_some() { &self.imported } else { edits };
        let later = self.round_files.read(input, &settings.reading, with_result)?;
        changes.extend(later.changes);
        Ok(ReadChanges { changes, findings: later.findings })
    }

    /// A path that does not exist stays as it was given.
    pub fn canonical_paths(&self) -> Vec<PathBuf> {
        self.paths.iter().map(|path| path.canonicalize().unwrap_or_else(|_| path.clone())).collect()
    }

    /// The ID of the work that is saved for this input, or under which to save it.
    pub fn work_id(&self, config_dir: &Path, input: Option<&Input>) -> String {
        let files = match input {
            Some(input) => input.files.iter().map(|file| file.path.clone()).collect(),
            None => Vec::new(),
        };
        store::find(config_dir, &self.canonical_paths(), &files)
    }

    /// The path, size and time of every file that a reload would read. They tell whether one has changed.
    pub fn file_stamps(&self) -> Vec<(PathBuf, u64, Option<SystemTime>)> {
        let mut stamps = Vec::new();
        for path in input::candidates(&self.paths).into_iter().chain(self.settings_files()) {
            if let Ok(file) = std::fs::metadata(&path) {
                stamps.push((path, file.len(), file.modified().ok()));
            }
        }
        stamps
    }

    /// What to call the input on screen: the name of its one path, or of the folder that holds the first.
    pub fn name(&self) -> String {
        let paths = self.canonical_paths();
        let path = match paths.as_slice() {
            [] => return String::new(),
            [only] => only,
            [first, ..] => first.parent().unwrap_or(first),
        };
        path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The settings file beside the input. Of several it is the last to apply, so that what it says holds.
    pub fn answers_path(&self) -> Option<PathBuf> {
        self.paths.iter().map(|path| folder_of(path).join(INPUT_SETTINGS)).max()
    }

    /// The settings files, in the order in which they apply. Only the one from `--config` must exist.
    fn settings_files(&self) -> Vec<PathBuf> {
        let beside_input: BTreeSet<PathBuf> =
            self.paths.iter().map(|path| folder_of(path).join(INPUT_SETTINGS)).collect();

        let mut files = Vec::new();
        if let Some(config_dir) = &self.config_dir {
            files.push(config_dir.join(USER_SETTINGS));
        }
        files.extend(beside_input);
        files.retain(|path| path.is_file());
        files.extend(self.config.clone());
        files
    }
}

/// The path itself if it is a folder, or else the folder that it is in.
fn folder_of(path: &Path) -> &Path {
    if path.is_dir() { path } else { path.parent().unwrap_or(Path::new("")) }
}
