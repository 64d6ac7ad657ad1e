//! A made-up university's exchange agreements, and its students' applications.

mod agreement;
mod application;
mod files;
mod flaws;
mod particulars;
mod programme;
mod universities;
mod whole;

pub use whole::MadeUpExchange;
