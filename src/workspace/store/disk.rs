//! Writing that survives a crash, and all that the store does differently on Unix.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::access::{LostAccess, copy_access};

/// Links may lead in a circle, so no more than this many are followed.
const MOST_LINKS: usize = 63;
#[cfg(unix)]
const OWNER_READS_AND_WRITES: u32 = 0o600;
/// The group may read and write, and all others may read.
#[cfg(unix)]
const SHAREABLE_RIGHTS: u32 = 0o064;
#[cfg(unix)]
const ALL_RIGHTS_OF_OWNER: u32 = 0o700;
#[cfg(unix)]
const ALL_RIGHTS_OF_OTHERS: u32 = 0o077;

/// Replaces a file so that it is at every instant either the old one or the new one. A link is followed,
/// a file keeps its permissions, and a new file is for its owner alone. It returns what could not be kept.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<Option<LostAccess>> {
    let is_there = match fs::metadata(path) {
        Ok(existing) => {
            // A rename would get past write protection, so ask for the file first.
            let mut file = File::options().write(true).open(path)?;
            if !existing.is_file() {
                // A pipe or a device is written to, never replaced.
                return file.write_all(bytes).map(|()| None);
            }
            true
        }
        Err(error) if error.kind() == ErrorKind::NotFound => false,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    let dir = target.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = write_temporary(dir, bytes)?;
    let lost = if is_there { copy_access(&target, &temporary) } else { None };
    temporary.persist(&target)?;
    sync_dir(dir).map(|()| lost)
}

/// Lets whoever may read or write a folder do the same with a new file in it. A settings file that a colleague
/// cannot read would keep them from opening the folder at all.
pub fn share_like_folder(path: &Path) {
    #[cfg(unix)]
    if let Some(dir) = path.canonicalize().ok().as_deref().and_then(Path::parent)
        && let Ok(folder) = fs::metadata(dir)
    {
        let mode = folder.permissions().mode() & SHAREABLE_RIGHTS | OWNER_READS_AND_WRITES;
        let _ = fs::set_permissions(path, Permissions::from_mode(mode));
    }
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Some(dir) = path.parent() else { break };
        let Ok(target) = fs::read_link(&path) else { break };
        path = dir.join(target);
    }
    path
}

/// Writes a temporary file through to the disk. It is removed unless the caller persists it.
pub fn write_temporary(dir: &Path, bytes: &[u8]) -> io::Result<TempPath> {
    // Through `make_in` and the bare file, errors do not carry the temporary name.
    let (mut file, path) =
        tempfile::Builder::new().prefix(".matchdesk-").make_in(dir, create_private_file)?.into_parts();
    file.write_all(bytes)?;
    unless_unsupported(file.sync_all())?;
    Ok(path)
}

/// Makes the renames in a directory survive a crash, where the system can.
pub fn sync_dir(dir: &Path) -> io::Result<()> {
    unless_unsupported(File::open(dir).and_then(|dir| dir.sync_all()))
}

/// Some network drives cannot sync at all. A full or failing disk is still an error.
fn unless_unsupported(synced: io::Result<()>) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match synced {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => Ok(()),
        synced => synced,
    }
}

/// Creates a new file that other users cannot open.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    options.mode(OWNER_READS_AND_WRITES);
    options.write(true).create_new(true).open(path)
}

/// Creates a directory if need be, and closes it to other users.
pub fn ensure_private_dir(dir: &Path) -> io::Result<()> {
    let is_new = !dir.exists();
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    builder.mode(ALL_RIGHTS_OF_OWNER);
    builder.recursive(true).create(dir)?;
    #[cfg(unix)]
    close_to_others(dir)?;

    match dir.parent() {
        Some(parent) if is_new => sync_dir(parent),
        _ => Ok(()),
    }
}

#[cfg(unix)]
fn close_to_others(dir: &Path) -> io::Result<()> {
    let mode = fs::metadata(dir)?.permissions().mode();
    if mode & ALL_RIGHTS_OF_OTHERS != 0 {
        // Saving must still work on a drive that has no permissions.
        let _ = fs::set_permissions(dir, Permissions::from_mode(mode & ALL_RIGHTS_OF_OWNER));
    }
    Ok(())
}

/// The name of the terminal that this process runs in, such as "pts/3".
pub fn terminal_name() -> Option<String> {
    #[cfg(unix)]
    if let Ok(name) = rustix::termios::ttyname(io::stdin(), Vec::new()) {
        return Some(name.to_string_lossy().trim_start_matches("/dev/").into());
    }
    None
}

#[cfg(all(test, unix))]
mod tests {
    use rustix::io::Errno;

    use super::unless_unsupported;

    #[test]
    fn a_drive_that_cannot_sync_is_no_failure_but_a_full_one_is() {
        for (errno, is_ok) in
            [(Errno::INVAL, true), (Errno::NOTSUP, true), (Errno::NOSYS, true), (Errno::NOSPC, false)]
        {
            assert_eq!(unless_unsupported(Err(errno.into())).is_ok(), is_ok, "{errno}");
        }
    }
}
