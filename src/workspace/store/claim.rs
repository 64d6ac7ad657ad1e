//! The right to write one piece of work, which can be taken from a process that no longer answers.
//!
//! A claim is a directory `<id>.lock/<token>`, with a file `holder` that its process keeps locked.
//!
//! - It is built elsewhere and renamed into place. A directory can be renamed only onto an empty one,
//!   so there is never more than one claim, and no step waits for another process.
//! - A claim whose `holder` is not locked belongs to a dead process, and anyone removes it.
//! - Every write is a rename through the claim's own path. Once the claim is removed that path is gone,
//!   so even a process that was stopped in the middle of a save can change nothing.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use super::record::Slot;
use super::{SaveError, disk};

const LOCK: &str = "lock";
const DRAFT: &str = "claim-";
const HOLDER: &str = "holder";
/// An attempt is lost only to another copy that acts in the same instant.
const ATTEMPTS: usize = 8;

pub(super) struct Claim {
    dir: PathBuf,
    holder: File,
}

impl Claim {
    pub fn take(slot: &Slot, by_force: bool) -> Result<Claim, SaveError> {
        let mut attempts = 0;
        loop {
            if !by_force && let Some(holder) = holder(slot) {
                return Err(SaveError::Held(holder));
            }
            attempts += 1;
            match Claim::attempt(slot, by_force) {
                Ok(claim) => return Ok(claim),
                Err(_) if attempts < ATTEMPTS => {}
                Err(error) => return Err(SaveError::Failed(disk::explain(&error, &slot.dir))),
            }
        }
    }

    fn attempt(slot: &Slot, by_force: bool) -> io::Result<Claim> {
        disk::private_dir(&slot.dir)?;
        // First, because the half-written files of a dead process may be what fills the disk.
        for dead in claims(slot).filter(|dir| live_holder(dir).is_none()) {
            remove(slot, &dead)?;
        }
        let draft =
            tempfile::Builder::new().prefix(&slot.name(DRAFT)).rand_bytes(12).tempdir_in(&slot.dir)?;
        let token = draft.path().extension().unwrap_or_default();
        disk::private_dir(draft.path())?;
        disk::private_dir(&draft.path().join(token))?;
        let mut holder = disk::private_file(&draft.path().join(token).join(HOLDER))?;
        holder.write_all(introduction().as_bytes())?;
        // Where the file system has no locks, a claim counts as live until it is taken over.
        let _ = holder.try_lock();
        if by_force {
            claims(slot).try_for_each(|dir| evict(slot, &dir))?;
        }
        // Not every system renames onto an empty directory.
        let _ = fs::remove_dir(slot.path(LOCK));
        fs::rename(draft.path(), slot.path(LOCK))?;
        let claim = Claim { dir: slot.path(LOCK).join(token), holder };
        for abandoned in slot.entries(DRAFT) {
            let _ = fs::remove_dir_all(&abandoned).or_else(|_| fs::remove_file(&abandoned));
        }
        if claim.stands() { Ok(claim) } else { Err(io::ErrorKind::NotFound.into()) }
    }

    /// Where to write a file before renaming it into place.
    pub fn dir(&self) -> &Path {
        &self.dir
    }

    /// A path to a file of the work directory that leads there only while the claim stands.
    pub fn outside(&self, name: &str) -> PathBuf {
        self.dir.join("../..").join(name)
    }

    pub fn stands(&self) -> bool {
        self.dir.join(HOLDER).exists() && !self.was_taken()
    }

    /// Tells a takeover from a folder that was deleted or is out of reach.
    pub fn was_taken(&self) -> bool {
        self.holder.metadata().is_ok_and(|file| file.len() == 0)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.dir);
        // This fails, as it should, when another claim is inside.
        let _ = self.dir.parent().map(fs::remove_dir);
    }
}

/// The living process that holds the work.
pub(super) fn holder(slot: &Slot) -> Option<String> {
    claims(slot).find_map(|dir| live_holder(&dir))
}

fn claims(slot: &Slot) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(slot.path(LOCK)).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn live_holder(dir: &Path) -> Option<String> {
    let mut file = File::open(dir.join(HOLDER)).ok()?;
    // Shared, so that two copies which look at once do not take each other for the holder.
    file.try_lock_shared().err()?;
    let mut who = String::new();
    let named = file.read_to_string(&mut who).is_ok_and(|length| length > 0);
    Some(if named { who } else { "another copy".into() })
}

fn evict(slot: &Slot, dir: &Path) -> io::Result<()> {
    // Emptying the file is the message that `was_taken` reads.
    let _ = File::options().write(true).truncate(true).open(dir.join(HOLDER));
    remove(slot, dir)
}

/// NFS cannot remove a directory while a file in it is open. It can move it, to be cleared with the drafts.
fn remove(slot: &Slot, dir: &Path) -> io::Result<()> {
    let name = dir.file_name().unwrap_or_default().to_string_lossy();
    fs::remove_dir_all(dir).or_else(|_| fs::rename(dir, slot.path(&format!("{DRAFT}old-{name}"))))
}

fn introduction() -> String {
    let user = ["USER", "LOGNAME", "USERNAME"].iter().find_map(|name| std::env::var(name).ok());
    let user = user.filter(|user| !user.is_empty()).unwrap_or_else(|| "another copy".into());
    let terminal = disk::terminal_name().map(|name| format!(" on {name}")).unwrap_or_default();
    let minutes = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / 60;
    let (hour, minute) = (minutes / 60 % 24, minutes % 60);
    format!("{user}{terminal}, process {}, since {hour:02}:{minute:02} UTC", std::process::id())
}
