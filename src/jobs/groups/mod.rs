//! A cohort into well-mixed teams that have not met before.

mod audit;
mod compare;
mod hard_rules;
mod history;
mod penalties;
mod report;
mod result;
mod setup;
mod steps;
mod words;

pub use compare::compare;
pub use penalties::rules_in_force;
pub use result::Grouping;
pub use steps::HandMove;
