//! A made-up two-year programme, played module by module until its first intake is about to leave.

mod cohort;
mod files;
mod leaders;
mod module;
mod student;

pub use cohort::MadeUpCohort;
