//! What the text of one cell means: a number, a rank, a time, a list or a known word.

pub mod items;
pub mod numbers;
pub mod ranks;
pub mod terms;
pub mod time;
pub mod values;
