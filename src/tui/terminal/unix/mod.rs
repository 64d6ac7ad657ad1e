//! All that the terminal needs from Unix: modes, raw reads and writes, signals and job control.

mod listeners;
mod tty;

pub use listeners::open;
pub use tty::Tty;
