//! What a job says about its result: plain tables, figures and prose. One widget, one printer and
//! one exporter serve all three jobs.
//!
//! A [`Doc`] is prose with small tables and charts. A [`Sheet`] is a table of any size, and a [`View`] is a sheet
//! to browse. A [`Link`] says where a part of either leads.

mod columns;
mod doc;
mod filter;
mod json;
mod link;
mod render;
mod view;
mod write;

pub use columns::{RESULT_MARKS, result_sheet, sheet};
pub use doc::{Bar, Doc, Series, Tone};
pub use filter::RowFilter;
pub use json::{AssignmentJson, DocAndJson, Figure, SolveJson, status};
pub use link::{Link, Proposal};
pub use render::StyledLine;
pub use view::View;
pub use write::{Chart, Sheet, SheetColumn, to_bare_csv, to_csv, to_xlsx};
