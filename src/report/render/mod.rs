//! Lays a `Doc` out as lines of printable text, for the app and the command line alike.

mod charts;
mod document;
mod span;
mod table;

pub use span::StyledLine;
