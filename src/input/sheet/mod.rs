//! From a grid of cells to tables: blocks, header rows, rows that are no data, and tables that belong together.

pub mod blocks;
mod data_rows;
mod fill_down;
mod header_row;
mod join;
mod row_key;
mod table;
mod transpose;

pub use data_rows::seat_row;
pub use data_rows::{data_rows, is_label, slipped_row};
pub use fill_down::{fill_down, is_written_once};
pub use header_row::{HeaderRow, find_header, top_rows};
pub use join::join;
pub use row_key::RowKey;
pub use table::{Row, Table};
pub use transpose::transposed;
