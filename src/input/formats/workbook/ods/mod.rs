//! Reads ODS. `content` reads the sheets, `cell` one cell, and `styles` what is hidden and how numbers
//! are shown, for which `data_style` turns a number style into a format code.
//!
//! Calamine is not used here: it tells neither number formats nor merged cells nor hidden rows.

mod cell;
mod content;
mod data_style;
mod styles;

pub use content::read;
