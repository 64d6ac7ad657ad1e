//! Text files: `encoding` turns the bytes into text, `separator` finds what divides its cells, and
//! `parser` or `spaces` splits it. `read` takes a text through these steps.

mod parser;
mod read;
mod separator;
mod spaces;

pub use read::{read, split_lone_column};
