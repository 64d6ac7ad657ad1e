//! What the text of one cell means: a number, a rank, a time, a list, a known word or a known name.

pub mod items;
pub mod languages;
pub mod names;
pub mod numbers;
pub mod ranks;
pub mod suggestions;
pub mod terms;
pub mod time;
pub mod values;
