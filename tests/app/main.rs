//! The real program in a real pseudo-terminal.
#![cfg(unix)]

mod formats;
mod harness;
mod picture;
mod saved_work;
mod terminal;
mod working;
