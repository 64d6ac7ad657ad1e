//! Saved work that is open for editing: saving it, repairing its files, and sharing it with other copies.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::claim::{Claim, current_holder};
use super::disk::{sync_dir, write_temporary};
use super::failure::{SaveError, explain};
use super::format::{WorkDescription, encode};
use super::load::{LoadedWork, load, refuse_newer_format};
use super::location::{DAMAGED, WorkFile, WorkLocation};
use crate::base::error::{Error, Result};

/// Stands for the holder when the copy that is in the way no longer runs.
pub const CLOSED_COPY: &str = "another copy, which has closed since";

/// One piece of work, opened for editing.
pub struct Store {
    location: WorkLocation,
    /// Without a claim the work can still be looked at, and `save` explains what is wrong.
    pub(super) claim: Option<Claim>,
    /// What was on disk when this copy last read or wrote. Anything else is another copy's work.
    last_seen: Option<Vec<u8>>,
    /// The files that must be set aside before anything is written.
    damaged: Vec<WorkFile>,
}

impl Store {
    /// Gives the store, the saved work and notices for the user. It fails only on a newer format.
    pub fn open<T: DeserializeOwned>(config: &Path, id: &str) -> Result<(Store, Option<T>, Vec<String>)> {
        let location = WorkLocation::new(config, id);
        let claim = Claim::take(&location).ok();
        let loaded = load(&location)?;

        let mut store = Store { location, claim, last_seen: None, damaged: Vec::new() };
        let (work, notice) = store.start_from(loaded);
        Ok((store, work, Vec::from_iter(notice)))
    }

    /// Who stands in the way of saving. A copy that has closed still counts if it saved work that this
    /// one has not read, or took the work from this one. `take_over` clears both.
    pub fn holder(&self) -> Option<String> {
        if self.has_valid_claim() {
            return None;
        }
        if let Some(holder) = current_holder(&self.location) {
            return Some(holder);
        }

        let was_taken_over = self.claim.as_ref().is_some_and(Claim::was_taken_over);
        (was_taken_over || self.was_saved_by_another()).then(|| CLOSED_COPY.into())
    }

    /// Takes the work from whoever holds it, without their help, and gives what they last saved.
    pub fn take_over<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        refuse_newer_format(&self.location)?;
        let claim = Claim::take_over(&self.location).map_err(|error| match error {
            SaveError::Held(holder) => Error::input(format!("The work was just taken by {holder}.")),
            SaveError::Failed(cause) => Error::input(cause),
        })?;
        let loaded = load(&self.location)?;

        self.claim = Some(claim);
        let (work, _notice) = self.start_from(loaded);
        Ok(work)
    }

    /// When this returns `Ok`, the work is on the disk twice.
    pub fn save<T: Serialize>(&mut self, about: &WorkDescription, work: &T) -> Result<(), SaveError> {
        let bytes = encode(about, work)
            .map_err(|error| SaveError::Failed(format!("The work cannot be written down: {error}.")))?;
        if !self.has_valid_claim() {
            self.claim_again()?;
        }

        self.write_both_files(bytes).map_err(|error| match self.holder() {
            Some(holder) => SaveError::Held(holder),
            None => SaveError::Failed(explain(&error, &self.location.dir)),
        })
    }

    fn has_valid_claim(&self) -> bool {
        self.claim.as_ref().is_some_and(Claim::is_valid)
    }

    fn was_saved_by_another(&self) -> bool {
        let on_disk = self.location.current_bytes();
        on_disk.is_some() && on_disk != self.last_seen
    }

    fn claim_again(&mut self) -> Result<(), SaveError> {
        if let Some(holder) = self.holder() {
            return Err(SaveError::Held(holder));
        }

        let claim = Claim::take(&self.location)?;
        // Another copy may have come and gone since the check above.
        if self.was_saved_by_another() {
            return Err(SaveError::Held(CLOSED_COPY.into()));
        }
        self.claim = Some(claim);
        Ok(())
    }

    /// Repairs the two files if this copy may write. It gives the work, and a notice if a file was damaged.
    fn start_from<T>(&mut self, loaded: LoadedWork<T>) -> (Option<T>, Option<String>) {
        self.last_seen = loaded.current_bytes;
        self.damaged = loaded.damaged;
        let notice = self.deal_with_damage(loaded.good.is_some());

        let Some(good) = loaded.good else { return (None, notice) };
        if !loaded.are_identical {
            // One good file remains if this fails, and the next save tries again and reports.
            let _ = self.write_both_files(good.bytes);
        }
        (Some(good.work), notice)
    }

    /// Tries to set the damaged files aside, and says what became of the work and of the first of them.
    fn deal_with_damage(&mut self, has_good_file: bool) -> Option<String> {
        let damaged = *self.damaged.first()?;
        let about_work = match damaged {
            _ if !has_good_file => "could not be read, and has no good copy: starting without it",
            WorkFile::Main => "was damaged, so its good copy is used",
            WorkFile::Spare => "is whole, but its spare copy was damaged",
        };
        let about_file = match self.set_damaged_files_aside() {
            Ok(Some(path)) => format!("The damaged file was set aside as {}.", path.display()),
            _ => format!("The file is {}.", self.location.path_of(damaged).display()),
        };
        Some(format!("The saved work {about_work}. {about_file}"))
    }

    /// Gives the new path of the first file that was moved.
    fn set_damaged_files_aside(&mut self) -> io::Result<Option<PathBuf>> {
        let claim = self.claim.as_ref().ok_or(io::ErrorKind::PermissionDenied)?;
        let mut first_moved = None;
        while let Some(file) = self.damaged.first() {
            let new_path = self.unused_path_for_damage()?;
            match fs::rename(claim.guarded_path(&self.location.name(file.ending())), &new_path) {
                Ok(()) => first_moved = first_moved.or(Some(new_path)),
                // The claim still leads there, so the file itself is gone and nothing is left to move.
                Err(error) if error.kind() == io::ErrorKind::NotFound && claim.is_valid() => {}
                Err(error) => return Err(error),
            }
            self.damaged.remove(0);
            self.last_seen = self.location.current_bytes();
        }
        Ok(first_moved)
    }

    fn unused_path_for_damage(&self) -> io::Result<PathBuf> {
        let mut paths = (1..u32::MAX).map(|number| self.location.path(&format!("{DAMAGED}{number}")));
        paths.find(|path| path.symlink_metadata().is_err()).ok_or(io::ErrorKind::AlreadyExists.into())
    }

    fn write_both_files(&mut self, bytes: Vec<u8>) -> io::Result<()> {
        self.set_damaged_files_aside()?;
        let claim = self.claim.as_ref().ok_or(io::ErrorKind::PermissionDenied)?;

        // Both are written before either is renamed, so that a full disk leaves the two files as they were.
        let main = write_temporary(claim.dir(), &bytes)?;
        let spare = write_temporary(claim.dir(), &bytes)?;
        main.persist(self.location.path_of(WorkFile::Main))?;
        self.last_seen = Some(bytes);
        spare.persist(self.location.path_of(WorkFile::Spare))?;
        sync_dir(&self.location.dir)
    }
}
