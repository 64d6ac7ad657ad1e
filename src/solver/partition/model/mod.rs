//! The problem in whole numbers, so that every machine takes the same decisions.
//!
//! `PartitionModel` holds what never changes: the hard rules as `units` and `apart` lists, and the rules
//! as `terms` of the cost. `PlanState` is one plan with the running counts that price a move.

mod apart;
mod bound;
mod cost;
mod members;
mod moves;
mod partition_model;
mod state;
mod terms;
mod units;

pub use apart::{ApartListIndex, ApartLists};
pub use bound::{least_cost, lower_bound};
pub use cost::PlanCost;
pub use moves::{PricedMove, Relocation};
pub use partition_model::{MovableUnit, PartitionModel};
pub use state::PlanState;
pub use terms::{CostTerms, MeanTerm, ValueTerm};
