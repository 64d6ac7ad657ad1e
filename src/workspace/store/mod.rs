//! Saved work on disk. This module knows nothing of what the work is.
//!
//! In `<config>/work`, each piece of work has:
//!
//! | Name | What it is |
//! |---|---|
//! | `<id>.json` | the work; replaced first, so never older than its copy |
//! | `<id>.good` | an identical copy |
//! | `<id>.damaged-<n>` | a file that could not be read, kept as it was |
//! | `<id>.lock/` | who has it open: see [`claim`] |

mod claim;
mod disk;
mod listing;
mod record;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::base::error::{Error, Result};
use claim::Claim;
pub use disk::write_atomically;
pub use listing::{Listed, delete, find, list};
pub use record::About;
use record::{COPY, Loaded, MAIN, Slot};

const CLOSED_COPY: &str = "another copy, which has closed since";

pub fn config_dir() -> Option<PathBuf> {
    let chosen = env::var_os("MATCHDESK_CONFIG_DIR").filter(|dir| !dir.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(directories::ProjectDirs::from("", "", "matchdesk")?.config_dir().into()))
}

/// Reads saved work without taking it or changing anything on disk.
pub fn read<T: DeserializeOwned>(config: &Path, id: &str) -> Result<Option<T>> {
    let slot = Slot::new(config, id);
    let loaded = slot.load()?;
    match (&loaded.work, loaded.damaged.first()) {
        (None, Some(ending)) => Err(Error::input(format!(
            "The saved work in {} is damaged, and has no good copy. Open the app to set it aside and \
             start again.",
            slot.path(ending).display()
        ))),
        _ => Ok(loaded.work.map(|(work, _)| work)),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum SaveError {
    /// Who holds the work.
    Held(String),
    /// The cause and its remedy.
    Failed(String),
}

/// One piece of work, opened for editing.
pub struct Store {
    slot: Slot,
    claim: Option<Claim>,
    /// What was on disk when this copy last read or wrote. Anything else is another copy's work.
    seen: Option<Vec<u8>>,
    /// The endings of the files that must be set aside before anything is written.
    damaged: Vec<&'static str>,
}

impl Store {
    /// Gives the store, the saved work and notices for the user. Fails only on a newer format.
    pub fn open<T: DeserializeOwned>(config: &Path, id: &str) -> Result<(Store, Option<T>, Vec<String>)> {
        let slot = Slot::new(config, id);
        // Without the claim the work can still be looked at, and `save` explains what is wrong.
        let claim = Claim::take(&slot, false).ok();
        let loaded = slot.load()?;
        let mut store = Store { slot, claim, seen: None, damaged: Vec::new() };
        let (work, notices) = store.adopt(loaded);
        Ok((store, work, notices))
    }

    /// Who stands in the way of saving. A copy that has closed still counts if it saved work that this
    /// one has not read, or took the work from this one: `take_over` clears both.
    pub fn holder(&self) -> Option<String> {
        if self.claim.as_ref().is_some_and(Claim::stands) {
            return None;
        }
        let overtaken = || self.claim.as_ref().is_some_and(Claim::was_taken) || self.is_stale();
        claim::holder(&self.slot).or_else(|| overtaken().then(|| CLOSED_COPY.into()))
    }

    /// Takes the work from whoever holds it, without their help, and gives what they last saved.
    pub fn take_over<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        self.slot.refuse_newer()?;
        let claim = Claim::take(&self.slot, true).map_err(|error| match error {
            SaveError::Held(holder) => Error::input(format!("The work was just taken by {holder}.")),
            SaveError::Failed(cause) => Error::input(cause),
        })?;
        let loaded = self.slot.load()?;
        self.claim = Some(claim);
        Ok(self.adopt(loaded).0)
    }

    /// When this returns `Ok`, the work is on the disk twice.
    pub fn save<T: Serialize>(&mut self, about: &About, work: &T) -> Result<(), SaveError> {
        let bytes = record::encode(about, work)
            .map_err(|error| SaveError::Failed(format!("The work cannot be written down: {error}.")))?;
        if !self.claim.as_ref().is_some_and(Claim::stands) {
            self.claim_again()?;
        }
        self.write(bytes).map_err(|error| match self.holder() {
            Some(holder) => SaveError::Held(holder),
            None => SaveError::Failed(disk::explain(&error, &self.slot.dir)),
        })
    }

    fn claim_again(&mut self) -> Result<(), SaveError> {
        if let Some(holder) = self.holder() {
            return Err(SaveError::Held(holder));
        }
        let claim = Claim::take(&self.slot, false)?;
        // Another copy may have come and gone since the check above.
        if self.is_stale() {
            return Err(SaveError::Held(CLOSED_COPY.into()));
        }
        self.claim = Some(claim);
        Ok(())
    }

    fn is_stale(&self) -> bool {
        self.slot.first_bytes().is_some_and(|bytes| Some(bytes) != self.seen)
    }

    /// Starts from what was read, and mends the pair of files if this copy may write.
    fn adopt<T>(&mut self, loaded: Loaded<T>) -> (Option<T>, Vec<String>) {
        let Loaded { work, seen, damaged, identical } = loaded;
        (self.seen, self.damaged) = (seen, damaged);
        let mut notices = Vec::new();
        if let Some(&ending) = self.damaged.first() {
            let outcome = match (&work, ending) {
                (None, _) => "could not be read, and has no good copy: starting without it",
                (Some(_), MAIN) => "was damaged, so its good copy is used",
                (Some(_), _) => "is whole, but its spare copy was damaged",
            };
            let kept = match self.set_aside() {
                Ok(Some(path)) => format!("The damaged file was set aside as {}.", path.display()),
                _ => format!("The file is {}.", self.slot.path(ending).display()),
            };
            notices.push(format!("The saved work {outcome}. {kept}"));
        }
        let Some((work, bytes)) = work else { return (None, notices) };
        if !identical {
            // One good file remains if this fails, and the next save tries again and reports.
            let _ = self.write(bytes);
        }
        (Some(work), notices)
    }

    /// Gives the new name of the first file moved.
    fn set_aside(&mut self) -> io::Result<Option<PathBuf>> {
        let claim = self.claim.as_ref().ok_or(io::ErrorKind::PermissionDenied)?;
        let mut first = None;
        while let Some(ending) = self.damaged.first() {
            let mut names = (1..u32::MAX).map(|number| self.slot.path(&format!("damaged-{number}")));
            let fresh = names.find(|path| path.symlink_metadata().is_err());
            let fresh = fresh.ok_or(io::ErrorKind::AlreadyExists)?;
            match fs::rename(claim.outside(&self.slot.name(ending)), &fresh) {
                Ok(()) => first = first.or(Some(fresh)),
                Err(error) if error.kind() == io::ErrorKind::NotFound && claim.stands() => {}
                Err(error) => return Err(error),
            }
            self.damaged.remove(0);
            self.seen = self.slot.first_bytes();
        }
        Ok(first)
    }

    fn write(&mut self, bytes: Vec<u8>) -> io::Result<()> {
        self.set_aside()?;
        let claim = self.claim.as_ref().ok_or(io::ErrorKind::PermissionDenied)?;
        // Both are written before either is renamed, so that a full disk leaves the pair as it was.
        let main = disk::stage(claim.dir(), &bytes, None)?;
        let copy = disk::stage(claim.dir(), &bytes, None)?;
        main.persist(self.slot.path(MAIN))?;
        self.seen = Some(bytes);
        copy.persist(self.slot.path(COPY))?;
        disk::sync_dir(&self.slot.dir)
    }
}
