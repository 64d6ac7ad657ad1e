//! Solves crossing quotas: a flow with bounds on sums of its arcs, which is an integer program.
//!
//! `program` writes that down, and `minimise` leads through the stages: `simplex`, `cuts`, and
//! where those give up, `divided_quotas` and `branch_and_bound`, which calls `microlp_search`.
//! If even the simplex method does, `approximate` finds a result and a bound by the `gradient` method.
//! Both take their bound from `dual_bound`.
//! `relaxation` finds the optimum after a pin or one more seat without solving again.

mod approximate;
mod branch_and_bound;
mod cuts;
mod divided_quotas;
mod dual_bound;
mod gradient;
mod microlp_search;
mod minimise;
mod program;
mod relaxation;
mod simplex;

pub use microlp_search::solve_on_thread;
pub use minimise::minimise_crossing;
pub use relaxation::Relaxation;
