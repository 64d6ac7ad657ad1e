//! Reads the XLS of Excel 95 to 2003. Calamine reads the values, in `book`. Before that, `survey` goes
//! through the `records` for what calamine does not tell or does not check.

mod book;
mod records;
mod string_lengths;
mod survey;

pub use book::read;
