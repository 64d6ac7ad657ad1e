//! The real program in a real pseudo-terminal.
#![cfg(unix)]

mod harness;
mod saved_work;
mod terminal;
mod working;
