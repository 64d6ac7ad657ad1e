//! A grouping in words, tables and sheets. `report` is what the front ends see of it.

mod conflicts;
mod detail;
mod report;
mod requests;
mod sheets;
mod spread;
mod summary;
mod views;
mod words;

pub use words::penalty_text;
