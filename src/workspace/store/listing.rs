//! Listing, finding and deleting saved work.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use serde::de::IgnoredAny;

use super::claim::Claim;
use super::record::{self, About, COPY, Head, MAIN, Slot};
use super::{SaveError, disk};
use crate::base::error::{Error, Result};

#[derive(Clone, Debug)]
pub struct Listed {
    pub id: String,
    pub about: About,
    pub saved_at: SystemTime,
    pub path: PathBuf,
    /// Why it cannot be opened. Damage that the good copy makes up for is no problem.
    pub problem: Option<String>,
}

/// Newest first. Files that were set aside are listed too, so that they can be deleted.
pub fn list(config: &Path) -> Vec<Listed> {
    let entries = fs::read_dir(record::work_dir(config)).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let ids: BTreeSet<String> = names.filter_map(|name| Some(name.split_once('.')?.0.into())).collect();
    let mut listed: Vec<_> = ids.iter().filter_map(|id| describe(Slot::new(config, id))).collect();
    listed.sort_by_key(|work| Reverse(work.saved_at));
    listed
}

fn describe(slot: Slot) -> Option<Listed> {
    let pair: Vec<_> =
        [MAIN, COPY].iter().map(|ending| slot.path(ending)).filter(|path| path.exists()).collect();
    let path = pair.first().cloned().or_else(|| slot.entries("damaged-").into_iter().max())?;
    let heads: Vec<_> = pair.iter().map(|path| Head::of(path)).collect();
    let length = |ending| fs::metadata(slot.path(ending)).map(|file| file.len()).ok();
    // Two files of one length were not cut short, which spares reading them to the end.
    let is_whole = |path: &PathBuf| {
        length(MAIN) == length(COPY)
            || fs::read(path).is_ok_and(|bytes| record::decode::<IgnoredAny>(&bytes).is_some())
    };
    let problem = if heads.iter().any(Head::is_newer) {
        Some("saved by a newer version of matchdesk".into())
    } else if pair.iter().zip(&heads).any(|(path, head)| head.is_current() && is_whole(path)) {
        None
    } else {
        Some("damaged".into())
    };
    Some(Listed {
        id: slot.id,
        about: heads.into_iter().find_map(|head| head.about).unwrap_or_default(),
        saved_at: fs::metadata(&path).and_then(|file| file.modified()).unwrap_or(UNIX_EPOCH),
        path,
        problem,
    })
}

/// The id of the work saved for these files, else for these paths, else one made from the paths.
pub fn find(config: &Path, paths: &[PathBuf], files: &[PathBuf]) -> String {
    let listed = list(config);
    let same = |saved: &[PathBuf], given: &[PathBuf]| !given.is_empty() && as_set(saved) == as_set(given);
    let by_files = listed.iter().find(|work| same(&work.about.files, files));
    match by_files.or_else(|| listed.iter().find(|work| same(&work.about.paths, paths))) {
        Some(work) => work.id.clone(),
        None => crate::base::text::checksum(Vec::from_iter(as_set(paths)).join("\0").as_bytes(), 6),
    }
}

/// As text, which is how paths are saved.
fn as_set(paths: &[PathBuf]) -> BTreeSet<Cow<'_, str>> {
    paths.iter().map(|path| path.to_string_lossy()).collect()
}

/// Deletes the work, its good copy and whatever was set aside.
pub fn delete(config: &Path, id: &str) -> Result<()> {
    if !list(config).iter().any(|work| work.id == id) {
        return Err(Error::input(format!("There is no saved work with the id \"{id}\".")));
    }
    let slot = Slot::new(config, id);
    // A full disk has no room for a claim, and deleting is how room is made.
    let claim = Claim::take(&slot, false);
    if let Err(SaveError::Held(holder)) = &claim {
        return Err(Error::input(format!("This work is open ({holder}). Quit that copy, then delete it.")));
    }
    let remove =
        |path: &PathBuf| if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) };
    let files = [COPY, MAIN, "damaged-"].map(|ending| slot.entries(ending)).concat();
    let outcome = files.iter().try_for_each(remove).and_then(|()| disk::sync_dir(&slot.dir));
    outcome.map_err(|error| Error::input(disk::explain(&error, &slot.dir)))
}
