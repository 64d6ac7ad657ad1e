//! matchdesk decides which student goes where. The crate exports its command line alone:
//! other programs use the commands and their JSON.

mod allocate;
mod brief;
mod cli;
mod control;
mod edits;
mod error;
mod exchange;
mod grouping;
mod groups;
mod input;
mod lists;
mod lottery;
mod placement;
mod projects;
mod report;
mod settings;
mod simulate;
mod store;
mod table;
mod terminal;
mod text;
mod tui;
mod workspace;

pub use cli::run;
