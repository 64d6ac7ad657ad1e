//! Writes several files into one folder, either all of them or none.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::access::{LostAccess, copy_access};
use super::disk::{create_private_file, sync_dir};

/// A file's name, without a folder, and its content.
pub type NamedFile = (String, Vec<u8>);

/// Makes the folder if need be. Files of the same names are replaced, and others stay. It returns the files that
/// could not keep their access. An error comes with the path that it is about.
pub fn write_all_or_none(
    folder: &Path,
    files: &[NamedFile],
) -> Result<Vec<(PathBuf, LostAccess)>, (PathBuf, io::Error)> {
    let is_new = !folder.exists();
    if is_new {
        fs::create_dir(folder).map_err(|error| (folder.to_owned(), error))?;
    }
    let written = stage_and_replace(folder, files);
    if is_new && written.is_err() {
        let _ = fs::remove_dir(folder);
    }
    written
}

/// All files are first written to a hidden folder, which later takes in the old ones and is then removed.
fn stage_and_replace(
    folder: &Path,
    files: &[NamedFile],
) -> Result<Vec<(PathBuf, LostAccess)>, (PathBuf, io::Error)> {
    let staging = tempfile::Builder::new().prefix(".matchdesk-").tempdir_in(folder);
    let staging = staging.map_err(|error| (folder.to_owned(), error))?;
    let mut lost = Vec::new();
    let mut renames = Vec::new();
    for (number, (name, bytes)) in files.iter().enumerate() {
        let (target, new) = (folder.join(name), staging.path().join(format!("new-{number}")));
        let about_target = |error| (target.clone(), error);
        create_private_file(&new).and_then(|mut file| file.write_all(bytes)).map_err(about_target)?;
        if is_to_be_replaced(&target).map_err(about_target)? {
            lost.extend(copy_access(&target, &new).map(|what| (target.clone(), what)));
            renames.push((target.clone(), staging.path().join(format!("old-{number}"))));
        }
        renames.push((new, target));
    }

    for (done, (from, to)) in renames.iter().enumerate() {
        if let Err(error) = fs::rename(from, to) {
            let not_restored =
                renames[..done].iter().rev().filter(|(from, to)| fs::rename(to, from).is_err()).count();
            if not_restored > 0 {
                // It holds old files that could not be put back.
                let _ = staging.keep();
            }
            return Err((folder.to_owned(), error));
        }
    }
    sync_dir(folder).map_err(|error| (folder.to_owned(), error))?;
    Ok(lost)
}

/// Fails if something is there that must not be replaced. A link is replaced itself, so nothing leaves the folder.
fn is_to_be_replaced(path: &Path) -> io::Result<bool> {
    match fs::symlink_metadata(path) {
        Ok(existing) if existing.is_symlink() => Ok(true),
        Ok(existing) if !existing.is_file() => Err(ErrorKind::IsADirectory.into()),
        // A rename would get past write protection, so ask for the file first.
        Ok(_) => fs::File::options().write(true).open(path).map(|_| true),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}
