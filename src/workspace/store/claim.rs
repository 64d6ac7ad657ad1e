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

use super::disk::{create_private_file, ensure_private_dir, terminal_name};
use super::failure::{SaveError, explain};
use super::location::{WorkLocation, entries_of};

/// The ending of the directory that holds the claim.
const LOCK: &str = "lock";
/// The start of the ending of a directory in which a claim is being built.
const DRAFT: &str = "claim-";
const HOLDER_FILE: &str = "holder";
const UNNAMED_HOLDER: &str = "another copy";
/// An attempt is lost only to another copy that acts in the same instant, so a few are enough.
const MOST_ATTEMPTS: usize = 8;

/// What to do if a running copy holds the work.
#[derive(Clone, Copy, PartialEq)]
enum IfHeld {
    Fail,
    TakeOver,
}

/// The right to write. It is given up when it is dropped.
pub struct Claim {
    dir: PathBuf,
    /// It is kept open, because closing the file would unlock it.
    holder_file: File,
}

impl Claim {
    /// Claims work that no running copy holds.
    pub fn take(location: &WorkLocation) -> Result<Self, SaveError> {
        Self::keep_attempting(location, IfHeld::Fail)
    }

    /// Claims the work, whoever holds it.
    pub fn take_over(location: &WorkLocation) -> Result<Self, SaveError> {
        Self::keep_attempting(location, IfHeld::TakeOver)
    }

    fn keep_attempting(location: &WorkLocation, if_held: IfHeld) -> Result<Self, SaveError> {
        let mut attempts = 0;
        loop {
            if if_held == IfHeld::Fail
                && let Some(holder) = current_holder(location)
            {
                return Err(SaveError::Held(holder));
            }

            attempts += 1;
            match Self::attempt(location, if_held) {
                Ok(claim) => return Ok(claim),
                Err(_) if attempts < MOST_ATTEMPTS => {}
                Err(error) => return Err(SaveError::Failed(explain(&error, &location.dir))),
            }
        }
    }

    fn attempt(location: &WorkLocation, if_held: IfHeld) -> io::Result<Self> {
        ensure_private_dir(&location.dir)?;
        // This comes first, because the half-written files of a dead process may be what fills the disk.
        remove_dead_claims(location)?;

        let draft = tempfile::Builder::new()
            .prefix(&location.name(DRAFT))
            .rand_bytes(12)
            .tempdir_in(&location.dir)?;
        let token = draft.path().extension().unwrap_or_default();
        ensure_private_dir(draft.path())?;
        let holder_file = create_claim_dir(&draft.path().join(token))?;

        if if_held == IfHeld::TakeOver {
            revoke_claims(location)?;
        }
        let lock_dir = location.path(LOCK);
        // Not every system renames onto an empty directory.
        let _ = fs::remove_dir(&lock_dir);
        fs::rename(draft.path(), &lock_dir)?;
        let claim = Self { dir: lock_dir.join(token), holder_file };

        remove_drafts(location);
        if claim.is_valid() { Ok(claim) } else { Err(io::ErrorKind::NotFound.into()) }
    }

    /// Where to write a file before renaming it into place.
    pub fn dir(&self) -> &Path {
        &self.dir
    }

    /// A path to a file of the work directory that leads there only while the claim is valid.
    pub fn guarded_path(&self, name: &str) -> PathBuf {
        self.dir.join("../..").join(name)
    }

    pub fn is_valid(&self) -> bool {
        self.dir.join(HOLDER_FILE).exists() && !self.was_taken_over()
    }

    /// Tells a takeover from a folder that was deleted or is out of reach.
    pub fn was_taken_over(&self) -> bool {
        self.holder_file.metadata().is_ok_and(|file| file.len() == 0)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.dir);
        if let Some(lock_dir) = self.dir.parent() {
            // This fails, as it should, when another claim is inside.
            let _ = fs::remove_dir(lock_dir);
        }
    }
}

/// Describes the running process that holds the work.
pub fn current_holder(location: &WorkLocation) -> Option<String> {
    claim_dirs(location).find_map(|dir| running_holder(&dir))
}

fn claim_dirs(location: &WorkLocation) -> impl Iterator<Item = PathBuf> {
    entries_of(&location.path(LOCK)).map(|entry| entry.path())
}

/// Describes the process that made a claim, if it still runs.
fn running_holder(claim_dir: &Path) -> Option<String> {
    let mut file = File::open(claim_dir.join(HOLDER_FILE)).ok()?;
    // The lock is a shared one, so that two copies which look at once do not take each other for the holder.
    if file.try_lock_shared().is_ok() {
        return None;
    }

    let mut holder = String::new();
    match file.read_to_string(&mut holder) {
        Ok(1..) => Some(holder),
        _ => Some(UNNAMED_HOLDER.into()),
    }
}

/// Creates the directory of a claim, and gives its locked holder file.
fn create_claim_dir(claim_dir: &Path) -> io::Result<File> {
    ensure_private_dir(claim_dir)?;
    let mut holder_file = create_private_file(&claim_dir.join(HOLDER_FILE))?;
    holder_file.write_all(describe_this_process().as_bytes())?;
    // Where the file system has no locks, a claim counts as live until it is taken over.
    let _ = holder_file.try_lock();
    Ok(holder_file)
}

fn remove_dead_claims(location: &WorkLocation) -> io::Result<()> {
    for claim_dir in claim_dirs(location) {
        if running_holder(&claim_dir).is_none() {
            remove_claim(location, &claim_dir)?;
        }
    }
    Ok(())
}

fn revoke_claims(location: &WorkLocation) -> io::Result<()> {
    for claim_dir in claim_dirs(location) {
        // The empty file is how its process learns of the takeover, in `was_taken_over`.
        let _ = File::options().write(true).truncate(true).open(claim_dir.join(HOLDER_FILE));
        remove_claim(location, &claim_dir)?;
    }
    Ok(())
}

fn remove_claim(location: &WorkLocation, claim_dir: &Path) -> io::Result<()> {
    if fs::remove_dir_all(claim_dir).is_ok() {
        return Ok(());
    }

    // NFS cannot remove a directory while a file in it is open. It can move it, to be removed with the drafts.
    let token = claim_dir.file_name().unwrap_or_default().to_string_lossy();
    fs::rename(claim_dir, location.path(&format!("{DRAFT}old-{token}")))
}

/// Removes what other attempts have left behind, as far as it can.
fn remove_drafts(location: &WorkLocation) {
    for draft in location.existing_paths(DRAFT) {
        let _ = fs::remove_dir_all(&draft).or_else(|_| fs::remove_file(&draft));
    }
}

/// For example "ann on pts/3, process 812, since 09:41 UTC".
fn describe_this_process() -> String {
    let user = ["USER", "LOGNAME", "USERNAME"].iter().find_map(|name| std::env::var(name).ok());
    let user = user.filter(|user| !user.is_empty()).unwrap_or_else(|| UNNAMED_HOLDER.into());
    let terminal = terminal_name().map(|name| format!(" on {name}")).unwrap_or_default();

    let minutes = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / 60;
    let hour = minutes / 60 % 24;
    let minute = minutes % 60;
    format!("{user}{terminal}, process {}, since {hour:02}:{minute:02} UTC", std::process::id())
}
