//! The terminal itself: its modes, its keys and its signals. Nothing here knows the app.
//!
//! Keys are decoded here rather than by crossterm. Its reader takes an Esc that ends a read for the key,
//! so the rest of a split sequence arrives as letters, and it spins when the terminal hangs up.
//!
//! Frames are written here rather than by ratatui's backend, which sends bytes for an unchanged frame,
//! and named colours as 256-colour codes.

mod decoder;
mod environment;
mod event;
mod handle;
mod output;
mod sequences;
#[cfg(test)]
mod tests;
mod unix;

pub use environment::variable;
pub use event::TerminalEvent;
pub use handle::Terminal;
