//! Writing that survives a crash, and all that the store does differently on Unix.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Replaces a file so that it is at every instant either the old one or the new one. A link is followed,
/// a file keeps its mode, and a new file is for its owner alone.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mode = match fs::metadata(path) {
        Ok(existing) => {
            // A rename would get past write protection, so ask for the file first.
            let mut file = File::options().write(true).open(path)?;
            if !existing.is_file() {
                // A pipe or a device is written to, never replaced.
                return file.write_all(bytes);
            }
            Some(existing.permissions())
        }
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = behind_links(path);
    let dir = target.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    stage(dir, bytes, mode)?.persist(&target)?;
    sync_dir(dir)
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn behind_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.into()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

/// A synced temporary file, which is removed unless it is persisted.
pub(super) fn stage(dir: &Path, bytes: &[u8], mode: Option<Permissions>) -> io::Result<TempPath> {
    // Through `make_in` and the bare file, errors do not carry the temporary name.
    let (mut file, path) =
        tempfile::Builder::new().prefix(".matchdesk-").make_in(dir, private_file)?.into_parts();
    file.write_all(bytes)?;
    if let Some(mode) = mode {
        // Memory sticks and some network drives have no modes.
        let _ = file.set_permissions(mode);
    }
    file.sync_all()?;
    Ok(path)
}

/// Makes the renames in a directory last, where the system can.
pub(super) fn sync_dir(dir: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(dir).and_then(|dir| dir.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => Ok(()),
        outcome => outcome,
    }
}

pub(super) fn private_file(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    options.mode(0o600);
    options.write(true).create_new(true).open(path)
}

/// Creates a directory if need be, and closes it to other users.
pub(super) fn private_dir(dir: &Path) -> io::Result<()> {
    let is_new = !dir.exists();
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    builder.mode(0o700);
    builder.recursive(true).create(dir)?;
    #[cfg(unix)]
    match fs::metadata(dir)?.permissions().mode() {
        mode if mode & 0o077 != 0 => _ = fs::set_permissions(dir, Permissions::from_mode(mode & 0o700)),
        _ => {}
    }
    dir.parent().filter(|_| is_new).map_or(Ok(()), sync_dir)
}

pub(super) fn terminal_name() -> Option<String> {
    #[cfg(unix)]
    if let Ok(name) = rustix::termios::ttyname(io::stdin(), Vec::new()) {
        return Some(name.to_string_lossy().trim_start_matches("/dev/").into());
    }
    None
}

/// Why saving failed, and what to do. The cause comes first, because a status line is short.
pub(super) fn explain(error: &io::Error, dir: &Path) -> String {
    let dir = dir.display();
    let elsewhere = "or set MATCHDESK_CONFIG_DIR to another folder";
    match error.kind() {
        ErrorKind::StorageFull => format!("The disk is full. Free some space for {dir}."),
        ErrorKind::QuotaExceeded => format!("Your disk quota is used up. Free some space for {dir}."),
        ErrorKind::FileTooLarge => format!("The file is over the size limit. Raise the limit for {dir}."),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            format!("The folder cannot be written to. Make {dir} writable, {elsewhere}.")
        }
        ErrorKind::NotADirectory | ErrorKind::AlreadyExists => {
            format!("A file is in the way of the folder {dir}. Move it, {elsewhere}.")
        }
        _ => format!("{error}. Check the folder {dir}, {elsewhere}."),
    }
}
