//! The solver of the groups job: it divides students into groups, over one or more rounds,
//! so that the hard rules hold and the penalty is low. It does no I/O and knows no names or columns.
//!
//! - `problem` is what the solver is asked and what it answers.
//! - `model` turns a problem into whole numbers, prices changes to a plan, and bounds the penalty.
//! - `search` has the methods that start a plan and those that improve it.
//! - `verify` judges a plan with no code from the model or the search.
//! - `solve` runs these in order, and `hand_moves` prices what a person can do with one student.
//! - `sections` is the way in. It hands the others one section at a time.
//!
//! A new kind of rule takes a variant in `problem/rule.rs`, its terms in `model/terms/from_rules.rs`,
//! its recount in `verify/rules.rs`, and a line in `sections/split.rs`.

mod hand_moves;
mod model;
mod problem;
mod random;
mod search;
mod sections;
mod solve;
#[cfg(test)]
mod tests;
mod verify;

pub use problem::{
    Conflict, Contradiction, ContradictionKind, GroupIndex, Improve, LeaderPick, MemberIndex, MemberPair,
    NoPlan, PartitionProblem, PartnerWish, PerGroup, PerMember, Plan, RoundIndex, RoundPlan, Rule, RuleData,
    RuleIndex, SearchOptions, Section, SolvedPlan, Start, TimeSlots,
};
pub use random::RandomStream;
pub use sections::{check, conflicts, find_plan, hand_moves, lower_bound, penalty};
pub use verify::common_slots;
