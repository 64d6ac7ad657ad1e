//! Writes a result, its changes, the history or the edits to a file, and reads such edits back.

mod edits_file;
mod sheets;
mod target;
mod write;

pub use edits_file::import_edits;
pub use target::{ExportContent, check_target};
pub use write::export;
