//! Reads XLSX and XLSM, both transitional and strict. `book` finds the parts, `strings` and `styles`
//! read what the sheets share, and `worksheet` reads each sheet.
//!
//! Calamine is not used here: it holds any text whole, however long, shows no hidden rows, and reads no
//! part that is in UTF-16.

mod book;
mod strings;
mod styles;
mod worksheet;

pub use book::read;
