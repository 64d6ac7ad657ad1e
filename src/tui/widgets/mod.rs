//! A table, a document and a line of text, each with its cursor. They know nothing of the app's state.

mod document_pane;
mod pane;
mod searchable_table;
mod sort_key;
mod table_pane;
mod text_input;

pub use document_pane::{DocumentPane, SpanPosition};
pub use pane::{Movement, Pane};
pub use searchable_table::{SearchableTable, TableRowIndex};
pub use table_pane::{MemberFilter, TablePane};
pub use text_input::TextInput;
