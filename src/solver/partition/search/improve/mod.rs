//! The methods that lower the cost of a plan.
//!
//! `auto` is the default. It combines `annealing`, `tabu`, `rematching` and `enumeration`. `swap_searches`
//! are the simpler methods that a user can ask for by name. All but the enumeration run on a `LocalSearch`.

mod annealing;
mod auto;
mod choice;
mod enumeration;
mod local_search;
mod parallel;
mod rematching;
mod swap_searches;
mod tabu;

pub use choice::improve;
