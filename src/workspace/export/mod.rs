//! Writes a result, letters, nominations or the edits to files, and reads such edits back.

mod addresses;
mod edits_file;
mod fields;
mod file_names;
mod letters;
mod nominations;
mod parts;
mod platforms;
mod sheets;
mod target;
mod template;
mod write;

pub use edits_file::import_edits;
pub use letters::letters_view;
pub use parts::{changed_since_publishing, part_where, split_columns};
pub use platforms::Platform;
pub use target::{ExportContent, ExportOrder};
pub use write::{Exported, export};
