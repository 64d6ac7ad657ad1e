//! From a request to the solver's problem, and from the solver's numbers back to students and rules.

mod attributes;
mod division;
mod groups_setup;
mod hard_rules;
mod history;
mod lists;
mod members;
mod previous;
mod rules;

pub use attributes::GENDER;
pub use groups_setup::{GroupsSetup, PenaltyShare};
pub use previous::previous_plan;
pub use rules::{RuleInForce, rules_in_force};
