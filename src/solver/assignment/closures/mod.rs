//! Solves models in which places may not run and students apply in teams. That is NP-hard.
//!
//! Once it is decided how many copies of each place run and where each team goes, the rest is a flow. So the
//! search is for that *plan*. Each file uses only those above it:
//!
//! - `packing` divides the students of one place into its copies.
//! - `parties` restates the model, with a team as one party.
//! - `levels` scales the cost levels, and blends them into one.
//! - `plan` turns a plan into restrictions for the flow, and mends one that cannot be filled.
//! - `supervisor_choice` finds the parties that one supervisor would take at given prices.
//! - `pricing` moves the prices, which gives bounds and good plans.
//! - `program` hands a cost level to microlp, for the proof.
//! - `search` looks for plans, and `proof` for bounds.
//! - `minimise` leads through these.

mod levels;
mod minimise;
mod packing;
mod parties;
mod plan;
mod pricing;
mod program;
mod proof;
mod search;
mod supervisor_choice;

pub use minimise::{ClosureSolution, minimise_closures, restrictions_keeping_plan};
pub use packing::pack;
