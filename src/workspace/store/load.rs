//! Reads saved work from whichever of its two files is good. Nothing here changes the disk.

use std::path::Path;
use std::{fs, io};

use serde::de::DeserializeOwned;

use super::format::{FileStart, decode};
use super::location::{WorkFile, WorkLocation};
use crate::base::error::{Error, Result};

/// Reads saved work without claiming it. It gives `None` if nothing is saved under this ID.
pub fn read<T: DeserializeOwned>(config: &Path, id: &str) -> Result<Option<T>> {
    let location = WorkLocation::new(config, id);
    let loaded = load(&location)?;
    match (loaded.good, loaded.damaged.first()) {
        (Some(good), _) => Ok(Some(good.work)),
        (None, None) => Ok(None),
        (None, Some(&damaged)) => Err(Error::input(format!(
            "The saved work in {} is damaged, and has no good copy. Open the app to set it aside and \
             start again.",
            location.path_of(damaged).display()
        ))),
    }
}

/// What the two files of a piece of work were found to hold.
pub struct LoadedWork<T> {
    /// The first file that is good.
    pub good: Option<GoodFile<T>>,
    /// What [`WorkLocation::current_bytes`] gave at the time, whether good or damaged.
    pub current_bytes: Option<Vec<u8>>,
    pub damaged: Vec<WorkFile>,
    /// Whether both files are good and the same.
    pub are_identical: bool,
}

pub struct GoodFile<T> {
    pub work: T,
    pub bytes: Vec<u8>,
}

/// Fails only if the work is of a newer format.
pub fn load<T: DeserializeOwned>(location: &WorkLocation) -> Result<LoadedWork<T>> {
    refuse_newer_format(location)?;

    let mut loaded =
        LoadedWork { good: None, current_bytes: None, damaged: Vec::new(), are_identical: false };
    for file in WorkFile::BOTH {
        let path = location.path_of(file);
        match fs::read(&path) {
            Ok(bytes) => loaded.add(file, bytes),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            // A folder that cannot be entered says nothing about the file.
            Err(_) if path.symlink_metadata().is_err() => {}
            Err(_) => loaded.damaged.push(file),
        }
    }
    Ok(loaded)
}

impl<T: DeserializeOwned> LoadedWork<T> {
    fn add(&mut self, file: WorkFile, bytes: Vec<u8>) {
        if self.good.as_ref().is_some_and(|good| good.bytes == bytes) {
            self.are_identical = true;
            return;
        }

        if self.current_bytes.is_none() {
            self.current_bytes = Some(bytes.clone());
        }
        match decode(&bytes) {
            Some(work) if self.good.is_none() => self.good = Some(GoodFile { work, bytes }),
            Some(_) => {}
            None => self.damaged.push(file),
        }
    }
}

pub fn refuse_newer_format(location: &WorkLocation) -> Result<()> {
    for file in WorkFile::BOTH {
        let path = location.path_of(file);
        if FileStart::read(&path).is_newer() {
            return Err(Error::input(format!(
                "The work in {} was saved by a newer version of matchdesk, and is left untouched. \
                 Update matchdesk to open it.",
                path.display()
            )));
        }
    }
    Ok(())
}
