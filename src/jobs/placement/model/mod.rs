//! A job's rules as numbers for the assignment solver, and the way back to students and places.
//!
//! Students come in lottery order, and slots, quotas and hubs are numbered by first use. So the model, and
//! with it the result, does not depend on the order of any rows.

mod builder;
mod closures;
mod cost_table;
mod failure;
mod lottery_order;
mod placement_model;
mod planned_options;
mod slot_numbering;
mod turns;

pub use builder::{BuiltModel, build_model};
pub use failure::FailureReport;
pub use lottery_order::LotteryOrder;
pub use placement_model::PlacementModel;
