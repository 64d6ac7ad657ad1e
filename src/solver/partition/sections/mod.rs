//! The solver's entry points, for any problem. One with sections is `split` into a problem for each, which
//! is all that the rest of the solver sees. `judge` and `solve` put the answers together again.

mod judge;
mod solve;
mod split;

pub use judge::{check, conflicts, hand_moves, lower_bound, penalty};
pub use solve::find_plan;
