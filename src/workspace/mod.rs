//! Files, settings and edits in; a checked outcome out. Both front ends stand on this.

mod changes;
mod checks;
mod export;
mod outcome;
mod source;
pub mod store;
mod work;

pub use changes::Changes;
pub use checks::checks_view;
pub use export::{Content, check_target, export, import_edits};
pub use outcome::JobResult;
pub use source::{Source, write_files};
pub use work::{SavedWork, Scenario};
