//! Why work could not be saved, in words for the user.

use std::io::{self, ErrorKind};
use std::path::Path;

#[derive(Clone, Debug, PartialEq)]
pub enum SaveError {
    /// Another copy holds the work. The text says who.
    Held(String),
    /// The text gives the cause and its remedy.
    Failed(String),
}

/// Why writing in `dir` failed, and what to do. The cause comes first, because a status line is short.
pub fn explain(error: &io::Error, dir: &Path) -> String {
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
