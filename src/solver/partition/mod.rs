//! The solver of the groups job: it divides students into groups of even size, over one or more rounds,
//! so that the hard rules hold and the penalty is low. It does no I/O and knows no names or columns.
//!
//! - `problem` is what the solver is asked and what it answers.
//! - `model` turns a problem into whole numbers, prices changes to a plan, and bounds the penalty.
//! - `search` has the methods that start a plan and those that improve it.
//! - `verify` judges a plan with no code from the model or the search.
//! - `solve` runs these in order, and `hand_moves` prices what a person can do with one student.
//!
//! A new kind of rule takes a variant in `problem/rule.rs`, its terms in `model/terms/from_rules.rs`,
//! and its recount in `verify/rules.rs`.

mod hand_moves;
mod model;
mod problem;
mod random;
mod search;
mod solve;
#[cfg(test)]
mod tests;
mod verify;

pub use hand_moves::hand_moves;
pub use model::lower_bound;
pub use problem::{
    Conflict, Contradiction, ContradictionKind, GroupIndex, Improve, LeaderPick, MemberIndex, MemberPair,
    NoPlan, PartitionProblem, PerGroup, PerMember, Plan, RoundIndex, RoundPlan, Rule, RuleData, RuleIndex,
    SearchOptions, SolvedPlan, Start, count_holders,
};
pub use random::RandomStream;
pub use solve::find_plan;
pub use verify::{check, conflicts, penalty};
