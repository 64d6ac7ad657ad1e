//! From a model to a checked allocation, or to the reason why there is none.

mod allocation;
mod deferred_acceptance;
mod in_turn;
mod loads;
mod optimum;
mod shortfall;
mod solve;
mod verify;

pub use allocation::{Allocation, OptimalityProof};
pub use in_turn::allocate_in_turn;
pub use optimum::{MOST_MOVES_BY_LOT, find_optimum};
pub use solve::solve;
#[cfg(test)]
pub use verify::count_loads;
