//! Made-up inputs for each job.
//!
//! Only whole numbers are drawn, so a seed gives the same files on every machine. The files also depend on the
//! order of the draws, which is why a test holds their checksums.

mod exchange;
mod file;
mod generate;
mod groups;
mod projects;
mod random;
#[cfg(test)]
mod tests;

pub use file::MadeUpFile;
pub use generate::{demo, simulate};
