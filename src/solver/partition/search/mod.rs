//! The methods that look for a plan: `start` and `ilp` make a first one, and `improve` lowers its cost.
//!
//! Work is counted in *steps*, about one for each move that is priced, and not in time. So a search that
//! the time limit does not cut short gives the same plan on every machine.

mod context;
mod ilp;
mod improve;
mod matching;
mod monitor;
mod numbering;
mod start;

pub use context::{CostedPlan, SearchContext};
pub use ilp::solve_ilp;
pub use improve::{improve, run_in_parallel};
pub use monitor::SearchMonitor;
pub use numbering::{number_as_model, number_by_leaders};
pub use start::{arrange, first_plan, repair};
