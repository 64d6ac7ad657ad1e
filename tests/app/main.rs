//! The real program in a real pseudo-terminal.
#![cfg(unix)]

mod desk;
mod guide;
mod harness;
mod picture;
mod saved_formats;
mod saved_work;
mod terminal;
mod whole_jobs;
