//! The exact solver behind exchange and projects. Each student takes one option, quotas limit how
//! many may take what, and the total cost is least. It knows no column names and does no I/O.
//!
//! Each folder uses only those above it:
//!
//! - `problem` holds what a caller passes in, and the ways in which a solve can fail.
//! - `flow` solves nested quotas as a min-cost flow.
//! - `crossing` solves crossing quotas as an integer program that starts from that flow.
//! - `closures` decides which places run and where teams go, and leaves the rest to that flow.
//! - `solving` chooses between these, or goes student by student, and checks the result.
//! - `questions` answers questions about a result: what if, who is tied, and what comes next.

mod closures;
mod crossing;
mod flow;
mod problem;
mod questions;
mod solving;
#[cfg(test)]
mod tests;

pub use closures::pack;
pub use problem::{
    AssignmentBudget, AssignmentFailure, AssignmentModel, ClosureRules, Copies, CostIndex, HubIndex,
    LotteryPosition, NO_CAP, OptionTarget, PreviousSlots, Priority, Quota, QuotaIndex, Reassignment,
    Restrictions, Shortfall, SlotIndex, SlotOption, StudentOption, TakenOptions, Turns, UNMATCHED, WhatIf,
};
pub use questions::{WhatIfEffect, next_best_allocations, tied_students};
pub use solving::{Allocation, allocate_in_turn, solve};
