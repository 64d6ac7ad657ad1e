//! Repairs an optimal flow after a pin or one more seat, without solving again.
//!
//! `proof` is what the solver leaves behind, `trial_flow` holds the differences from it,
//! `shortest_path` finds a way for one unit, and `rebalance` puts these together.

mod cost_vector;
mod proof;
mod rebalance;
mod shortest_path;
mod trial_flow;

pub use proof::NestedProof;
pub use rebalance::repair_nested;
