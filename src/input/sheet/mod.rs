//! From a grid of cells to tables: blocks, header rows, and rows that are no data.

pub mod blocks;
pub mod fill_down;
pub mod header_row;
pub mod non_data_rows;
pub mod table;
