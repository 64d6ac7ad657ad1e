//! Files to grids of text, with what a workbook knows about its cells. Nothing here knows what a
//! header or a column means. Rows and columns count from 0.
//!
//! `read` tells a file's format by its content and hands it to `text` or `workbook`, or to `foreign`
//! if it is no table at all. Every reader stays within `limits`, and says why not with a `refusal`.

mod cell;
mod foreign;
mod limits;
mod raw_sheet;
mod read;
mod refusal;
#[cfg(test)]
mod tests;
mod text;
mod workbook;

pub use cell::{as_text, column_letters, needs_escape};
pub use limits::{MAX_CELL_CHARS, MAX_FILE_BYTES};
pub use raw_sheet::{CellFacts, RawSheet};
pub use read::read;
pub use text::split_lone_column;
