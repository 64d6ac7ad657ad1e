//! What a caller passes to the solver, and the ways in which a solve can fail.

mod budget;
mod closure_rules;
mod failure;
mod indexes;
mod model;
mod quota;
mod restrictions;
mod turns;
mod what_if;

pub use budget::AssignmentBudget;
pub use closure_rules::{ClosureRules, Copies};
pub use failure::{AssignmentFailure, Shortfall};
pub use indexes::{
    CostIndex, HubIndex, LotteryPosition, NO_QUOTA, QuotaIndex, SlotIndex, UNMATCHED, VIA_HUB,
};
pub use model::{
    AssignmentModel, HEAVIEST, NO_CAP, OptionTarget, PreviousSlots, SlotOption, StudentOption, TakenOptions,
};
pub use quota::Quota;
pub use restrictions::Restrictions;
pub use turns::{Priority, Turns};
pub use what_if::{KeepProof, Reassignment, RepairBase, RepairOutcome, WhatIf};
