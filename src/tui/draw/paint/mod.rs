//! What all drawing is made of: styles, rows of text and boxes.

mod areas;
mod boxes;
mod row_writer;
mod styles;
mod text;

pub use areas::{below, inset, scrolled_top, top_row};
pub use boxes::{caption, clear, dim, titled_box};
pub use row_writer::{RowWriter, width};
pub use styles::{KEY_STYLE, SELECTED, style};
pub use text::{document_lines, paragraph};
