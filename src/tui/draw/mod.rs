//! The screen, painted from the state. Only what is in view is built.

mod cards;
mod footer;
mod guide;
mod header;
pub mod paint;
mod pane;
mod screen;
mod status_line;
mod table;

pub use screen::draw_screen;
