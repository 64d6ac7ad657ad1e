//! What both front ends are built on: from files, settings and edits to a checked result, and from a result
//! to exports and saved work.
//!
//! A [`Source`] names the files and reads them. [`SavedWork`] adds the edits and makes a request of it all.
//! [`JobResult`] hands the request to the job that it is for. [`store`] keeps the saved work on disk.

mod answers_file;
mod asked_edits;
mod changes;
mod checks;
mod choice_order;
mod export;
mod job_result;
mod later_round;
mod made_up;
mod saved_work;
mod source;
pub mod store;
mod table_row;

pub use answers_file::{JOB_SETTING, OFF_LIST_SETTING, bears_on_reading, save_answers};
pub use asked_edits::find_student;
pub use changes::ResultChanges;
pub use checks::checks_view;
pub use choice_order::{choice_text, moving_choice};
pub use export::{
    ExportContent, ExportOrder, Exported, Platform, changed_since_publishing, export, import_edits,
    letters_view, part_where, split_columns,
};
pub use job_result::JobResult;
pub use later_round::{ReadChanges, RoundFiles};
pub use made_up::write_files;
pub use saved_work::{SavedWork, Scenario};
pub use source::Source;
pub use table_row::{TableRow, suggested_cell};
