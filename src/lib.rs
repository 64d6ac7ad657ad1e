//! matchdesk decides which student goes where. The crate exports its command line alone:
//! other programs use the commands and their JSON.

mod base;
mod cli;
mod edits;
mod input;
mod jobs;
mod report;
mod settings;
mod simulate;
mod solver;
mod tui;
mod workspace;

pub use cli::run;
