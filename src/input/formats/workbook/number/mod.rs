//! A workbook's numbers as the text that a person meant.
//!
//! | The format | Example | 7 is read as |
//! |---|---|---|
//! | makes an ID | `000`, `"P"00`, `00-00` | `007`, `P07`, `00-07` |
//! | puts a word in its place | `"Yes";;"No"` | `Yes` |
//! | makes a percentage | `0.0%` | `700%` |
//! | makes a date or a time | `d/m/yy`, `[h]:mm` | `1900-01-07`, `168:00:00` |
//! | only dresses a quantity | `0.00`, `#,##0`, `0 "seats"`, `"€"0`, `0E+00` | `7` |
//!
//! No digit is lost to a format's rounding. `code` parses a format's code, `format` applies it, and
//! `spelling` writes plain numbers, dates and times.

mod code;
mod format;
mod spelling;

pub use format::{DateSystem, FormatTable, NumberFormat};
pub use spelling::{clock, iso_date};
