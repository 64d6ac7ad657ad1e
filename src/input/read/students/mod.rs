//! Who the students are, and how other tables may name them.

mod directory;
mod merit;
mod repeats;
mod rows;
mod timestamps;

pub use directory::StudentDirectory;
pub use rows::StudentRows;
