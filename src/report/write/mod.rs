//! Writes sheets as CSV and XLSX, such that no spreadsheet runs their text as a formula.

mod cells;
mod csv;
mod page;
mod sheet;
mod xlsx;

pub use csv::{to_bare_csv, to_csv};
pub use sheet::{Chart, Sheet, SheetColumn};
pub use xlsx::to_xlsx;
