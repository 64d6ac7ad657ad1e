//! The task that opens an input: it reads the files and finds their saved work.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::edits::Edits;
use crate::input::{Input, Survey};
use crate::settings::{Layer, Reading, Settings};
use crate::workspace::store::{self, Store};
use crate::workspace::{SavedWork, Source};

/// The path, size and time of change of each file. If two of these differ, the files have changed.
#[derive(Clone, Default, PartialEq)]
pub struct FileStamps(Vec<FileStamp>);

pub type FileStamp = (PathBuf, u64, Option<SystemTime>);

impl FileStamps {
    pub fn of(source: &Source) -> Self {
        Self(source.file_stamps())
    }

    /// The files that are in only one of the two, or have changed between them.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a FileStamp> {
        let new = self.0.iter().filter(|stamp| !other.0.contains(stamp));
        new.chain(other.0.iter().filter(|(path, ..)| self.0.iter().all(|(own, ..)| own != path)))
    }
}

/// The files as they were last read.
#[derive(Clone, Default)]
pub struct LoadedFiles {
    /// What the settings files say.
    pub settings: Layer,
    /// `None` if the tables could not be read.
    pub input: Option<Arc<Input>>,
    /// The settings that the tables were read with.
    pub reading: Reading,
    pub stamps: FileStamps,
}

/// What came of the last attempt to read the files. The result on screen may be from an earlier one.
#[derive(Default)]
pub struct LastReading {
    pub survey: Survey,
    pub input: Option<Arc<Input>>,
    /// The question or the error about the files that stands in the way of a result.
    pub problem: Option<Error>,
}

impl LastReading {
    /// For files that were read to the end. Of the errors that solving may then give, a question is about them.
    pub fn of_input(input: &Arc<Input>, error: Option<&Error>) -> Self {
        Self {
            survey: Survey { job: Some(input.job()), tables: input.notes.clone() },
            input: Some(Arc::clone(input)),
            problem: error.filter(|error| matches!(error, Error::Unclear(..))).cloned(),
        }
    }
}

pub struct OpenedInput {
    pub source: Source,
    pub files: LoadedFiles,
    pub settings: Settings,
    /// `None` without a config directory.
    pub store: Option<Store>,
    pub work: SavedWork,
    /// What happened to the saved work, such as a repair.
    pub notices: Vec<String>,
    pub reading_time: Duration,
}

/// Tables that cannot be read are no error here. The first solve reports them, once the user can answer.
pub fn open_input(source: Source, control: &Control) -> Result<OpenedInput> {
    let started = Instant::now();
    let stamps = FileStamps::of(&source);
    let file_settings = source.read_settings()?;

    // Saved answers may be needed to read the files, and the files may then lead to other saved work.
    let settings = source
        .settings(&file_settings, &edits_saved_by_path(&source))
        .or_else(|_| source.settings(&file_settings, &Edits::default()))?;
    let input = source.load(&settings, control).ok();
    let files = LoadedFiles { settings: file_settings, input, reading: settings.reading.clone(), stamps };

    let mut opened = OpenedInput {
        source,
        files,
        settings,
        store: None,
        work: SavedWork::default(),
        notices: Vec::new(),
        reading_time: started.elapsed(),
    };
    if let Some(config) = &opened.source.config_dir {
        let id = opened.source.work_id(config, opened.files.input.as_deref());
        let (store, work, notices) = Store::open::<SavedWork>(config, &id)?;
        opened.store = Some(store);
        opened.work = work.unwrap_or_default();
        opened.notices = notices;
    }
    Ok(opened)
}

/// The edits of the saved work that the paths alone lead to.
fn edits_saved_by_path(source: &Source) -> Edits {
    let Some(config) = &source.config_dir else { return Edits::default() };
    match store::read::<SavedWork>(config, &source.work_id(config, None)) {
        Ok(Some(work)) => work.edits,
        Ok(None) | Err(_) => Edits::default(),
    }
}
