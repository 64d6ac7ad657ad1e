//! Listing, finding and deleting saved work.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fs, io};

use serde::de::IgnoredAny;

use super::claim::Claim;
use super::disk::sync_dir;
use super::failure::{SaveError, explain};
use super::format::{FileStart, WorkDescription, decode};
use super::location::{DAMAGED, WorkFile, WorkLocation, entries_of, work_dir};
use crate::base::error::{Error, Result};
use crate::base::text::checksum;

/// A new ID is this many bytes of a checksum of the paths.
const ID_BYTES: usize = 6;

/// One piece of saved work, as a list shows it.
#[derive(Clone, Debug)]
pub struct ListedWork {
    pub id: String,
    pub about: WorkDescription,
    pub saved_at: SystemTime,
    pub path: PathBuf,
    /// Why it cannot be opened. Damage that the other file makes up for is no problem.
    pub problem: Option<String>,
}

/// All saved work, newest first. Files that were set aside are listed too, so that they can be deleted.
pub fn list(config: &Path) -> Vec<ListedWork> {
    let mut ids = BTreeSet::new();
    for entry in entries_of(&work_dir(config)) {
        if let Some(name) = entry.file_name().to_str()
            && let Some((id, _ending)) = name.split_once('.')
        {
            ids.insert(id.to_owned());
        }
    }

    let mut listed: Vec<_> = ids.iter().filter_map(|id| describe(WorkLocation::new(config, id))).collect();
    listed.sort_by_key(|work| Reverse(work.saved_at));
    listed
}

/// A main or spare file that is on the disk.
struct ExistingFile {
    path: PathBuf,
    start: FileStart,
}

fn describe(location: WorkLocation) -> Option<ListedWork> {
    let mut files = Vec::new();
    for path in WorkFile::BOTH.map(|file| location.path_of(file)) {
        if path.exists() {
            files.push(ExistingFile { start: FileStart::read(&path), path });
        }
    }

    let path = match files.first() {
        Some(file) => file.path.clone(),
        None => location.existing_paths(DAMAGED).into_iter().max()?,
    };
    let problem = problem_with(&location, &files).map(String::from);
    Some(ListedWork {
        id: location.id,
        about: files.into_iter().find_map(|file| file.start.about).unwrap_or_default(),
        saved_at: fs::metadata(&path).and_then(|file| file.modified()).unwrap_or(UNIX_EPOCH),
        path,
        problem,
    })
}

fn problem_with(location: &WorkLocation, files: &[ExistingFile]) -> Option<&'static str> {
    if files.iter().any(|file| file.start.is_newer()) {
        return Some("saved by a newer version of matchdesk");
    }

    // Two files of one length were not cut short, which spares reading them to the end.
    let is_same_length = length_of(location, WorkFile::Main) == length_of(location, WorkFile::Spare);
    let has_good_file =
        files.iter().any(|file| file.start.is_readable() && (is_same_length || is_whole(&file.path)));
    if has_good_file { None } else { Some("damaged") }
}

fn length_of(location: &WorkLocation, file: WorkFile) -> Option<u64> {
    Some(fs::metadata(location.path_of(file)).ok()?.len())
}

fn is_whole(path: &Path) -> bool {
    fs::read(path).is_ok_and(|bytes| decode::<IgnoredAny>(&bytes).is_some())
}

/// The ID of the work saved for these files, else of that for these paths, else a new one made from the paths.
pub fn find(config: &Path, paths: &[PathBuf], files: &[PathBuf]) -> String {
    let listed = list(config);
    let by_files = listed.iter().find(|work| are_the_same(&work.about.files, files));
    let by_paths = listed.iter().find(|work| are_the_same(&work.about.paths, paths));
    match by_files.or(by_paths) {
        Some(work) => work.id.clone(),
        None => checksum(Vec::from_iter(as_set(paths)).join("\0").as_bytes(), ID_BYTES),
    }
}

/// The order does not count, and an empty list matches nothing.
fn are_the_same(saved: &[PathBuf], given: &[PathBuf]) -> bool {
    !given.is_empty() && as_set(saved) == as_set(given)
}

/// The paths as text, which is how they are saved.
fn as_set(paths: &[PathBuf]) -> BTreeSet<Cow<'_, str>> {
    paths.iter().map(|path| path.to_string_lossy()).collect()
}

/// Deletes the main file, the spare and whatever was set aside.
pub fn delete(config: &Path, id: &str) -> Result<()> {
    if !list(config).iter().any(|work| work.id == id) {
        return Err(Error::input(format!("There is no saved work with the id \"{id}\".")));
    }

    let location = WorkLocation::new(config, id);
    // Only a holder stops this. A full disk has no room for a claim, and deleting is how room is made.
    let claim = Claim::take(&location);
    if let Err(SaveError::Held(holder)) = &claim {
        return Err(Error::input(format!("This work is open ({holder}). Quit that copy, then delete it.")));
    }
    remove_files(&location).map_err(|error| Error::input(explain(&error, &location.dir)))
}

fn remove_files(location: &WorkLocation) -> io::Result<()> {
    for ending in [WorkFile::Spare.ending(), WorkFile::Main.ending(), DAMAGED] {
        for path in location.existing_paths(ending) {
            if path.is_dir() {
                fs::remove_dir_all(path)?;
            } else {
                fs::remove_file(path)?;
            }
        }
    }
    sync_dir(&location.dir)
}
