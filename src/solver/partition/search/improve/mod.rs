//! The methods that lower the cost of a plan.
//!
//! `auto` is the default. It combines `annealing`, `tabu` and `rematching`, which run on a `LocalSearch`, with
//! `enumeration` and `symmetry`. `swap_searches` are the simpler methods that a user can ask for by name.

mod annealing;
mod auto;
mod choice;
mod enumeration;
mod local_search;
mod parallel;
mod rematching;
mod swap_searches;
mod symmetry;
mod tabu;

pub use choice::improve;
pub use parallel::run_in_parallel;
