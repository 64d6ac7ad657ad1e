//! The search engine of the groups job. It does no I/O and knows no names or columns.
//!
//! `model` turns a `Problem` into whole numbers, `state` and `change` price steps on a plan, and
//! `solve` runs a start and an improvement. `check` and `recount` judge the result independently.

mod auto;
mod bound;
mod change;
mod check;
mod classic;
mod cooling;
mod dice;
mod enumerate;
mod ilp;
mod lattice;
mod limits;
mod matching;
mod model;
mod numbering;
mod problem;
mod recount;
mod skeleton;
mod solve;
mod start;
mod state;
mod steps;
mod tabu;
#[cfg(test)]
mod tests;
mod ties;
mod walk;
mod watch;

pub use bound::lower_bound;
pub use check::check;
pub use dice::Dice;
pub use limits::too_large;
pub use problem::{
    Conflict, Contradiction, ContradictionKind, Failure, Improve, Plan, Problem, Rule, RuleKind, Search,
    Solved, Start,
};
pub use recount::{conflicts, penalty};
pub use solve::solve;
pub use steps::{Step, steps};
