//! The solver against brute force and against microlp. A failure names the seed of its case.

mod hand_made;
mod optimum;
mod oracles;
mod questions;
pub(super) mod random_cases;
