//! Where saved work is kept, and what its files are called.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// The start of the ending of a file that was set aside. A number follows it.
pub const DAMAGED: &str = "damaged-";

/// The folder for the user's settings and saved work, if the system has one.
pub fn config_dir() -> Option<PathBuf> {
    if let Some(chosen) = env::var_os("MATCHDESK_CONFIG_DIR")
        && !chosen.is_empty()
    {
        return Some(chosen.into());
    }
    Some(directories::ProjectDirs::from("", "", "matchdesk")?.config_dir().into())
}

pub fn work_dir(config: &Path) -> PathBuf {
    config.join("work")
}

/// What is in a folder. One that cannot be read counts as empty.
pub fn entries_of(dir: &Path) -> impl Iterator<Item = fs::DirEntry> + use<> {
    fs::read_dir(dir).into_iter().flatten().filter_map(Result::ok)
}

/// One of the two files that hold the same work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WorkFile {
    Main,
    Spare,
}

impl WorkFile {
    /// The order in which they are read and written.
    pub const BOTH: [Self; 2] = [Self::Main, Self::Spare];

    pub fn ending(self) -> &'static str {
        match self {
            Self::Main => "json",
            Self::Spare => "good",
        }
    }
}

/// Where one piece of work is kept. The names of all its files are its ID, a dot and an ending.
pub struct WorkLocation {
    pub dir: PathBuf,
    pub id: String,
}

impl WorkLocation {
    pub fn new(config: &Path, id: &str) -> Self {
        Self { dir: work_dir(config), id: id.into() }
    }

    pub fn name(&self, ending: &str) -> String {
        format!("{}.{ending}", self.id)
    }

    pub fn path(&self, ending: &str) -> PathBuf {
        self.dir.join(self.name(ending))
    }

    pub fn path_of(&self, file: WorkFile) -> PathBuf {
        self.path(file.ending())
    }

    /// Everything on disk whose ending starts like this.
    pub fn existing_paths(&self, start_of_ending: &str) -> Vec<PathBuf> {
        let start = self.name(start_of_ending);
        let matching =
            entries_of(&self.dir).filter(|entry| entry.file_name().to_string_lossy().starts_with(&start));
        matching.map(|entry| entry.path()).collect()
    }

    /// The bytes of the main file, or of the spare if the main one cannot be read.
    pub fn current_bytes(&self) -> Option<Vec<u8>> {
        WorkFile::BOTH.into_iter().find_map(|file| fs::read(self.path_of(file)).ok())
    }
}
