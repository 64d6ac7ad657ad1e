//! Workbooks. `xlsx`, `xls` and `ods` each hand their cells to a `builder`, and leave the text of a
//! number to `number`, so that one workbook reads the same in all three formats. The builder stores
//! the `cells` and fills the `merged` ones. XLSX and ODS are an `archive` of parts in `xml`.

mod archive;
mod builder;
mod cells;
mod merged;
pub mod number;
pub mod ods;
pub mod xls;
pub mod xlsx;
mod xml;

pub use archive::WorkbookArchive;
