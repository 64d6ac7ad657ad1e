//! Files to a job's input, in stages. Each stage returns a value, and changes nothing that came before.
//!
//! `formats` turns bytes into grids, `sheet` grids into tables, `detect` tables into a `mapping` or a question,
//! and `read` a mapping into the input. `cells` and `headers` say what a single text means.

mod attributes;
mod by_hand;
mod cells;
mod corrections;
mod data;
mod detect;
mod file_table;
mod files;
mod findings;
pub mod formats;
mod further_file;
mod headers;
mod later_round;
mod listed_cells;
mod load;
mod mapping;
mod notes;
mod progress;
mod read;
mod requirement;
mod role;
mod sheet;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use attributes::{find_column, numbers, value_key};
pub use by_hand::{ReadMatching, read_matching};
pub use cells::names::Names;
pub use cells::terms::Semester;
pub use data::*;
pub use file_table::FileTable;
pub use files::candidates;
pub use findings::UNUSED_REQUESTS;
pub use later_round::{read_answers, read_second_lists};
pub use listed_cells::{cells_naming_others, listed_times, named_students};
pub use load::{is_export, load, survey};
pub use notes::{ColumnNote, Survey, TableNote};
pub use read::faculty_question;
pub use requirement::Requirement;
pub use role::{Reason, Role};
