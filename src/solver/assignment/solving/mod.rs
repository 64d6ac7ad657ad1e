//! From a model to a checked allocation, or to the reason why there is none.

mod allocation;
mod baseline;
mod optimum;
mod shortfall;
mod solve;
mod verify;

pub use allocation::{Allocation, OptimalityProof};
pub use baseline::allocate_in_turn;
pub use optimum::{MOST_MOVES_BY_LOT, find_optimum};
pub use solve::solve;
#[cfg(test)]
pub use verify::count_loads;
