//! Saved work on disk. This module knows nothing of what the work is.
//!
//! In `<config>/work`, each piece of work has:
//!
//! | Name | What it is |
//! |---|---|
//! | `<id>.json` | the main file; it is replaced first, so it is never older than the spare |
//! | `<id>.good` | the spare file, with the same content |
//! | `<id>.damaged-<n>` | a file that could not be read, kept as it was |
//! | `<id>.lock/` | who has the work open: see [`claim`] |
//!
//! In this module a *copy* is a running copy of the program, as it is in the messages.

mod access;
mod claim;
mod disk;
mod editing;
mod failure;
mod file_set;
mod format;
mod listing;
mod load;
mod location;
#[cfg(test)]
mod tests;

pub use disk::{share_like_folder, write_atomically};
pub use editing::Store;
pub use failure::SaveError;
pub use file_set::{NamedFile, write_all_or_none};
pub use format::WorkDescription;
pub use listing::{ListedWork, delete, find, list};
pub use load::read;
pub use location::config_dir;
