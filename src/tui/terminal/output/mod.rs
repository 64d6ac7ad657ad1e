//! The bytes that are sent to the terminal: frames, and text for the clipboard.

mod ascii;
pub mod clipboard;
mod frame;
mod frame_writer;

pub use frame::Frame;
