//! Changing the work. Every edit goes through `proposals`.

pub mod caps;
mod group_rules;
pub mod groups;
pub mod marked;
mod merit_order;
mod method;
pub mod notes;
pub mod places;
pub mod proposals;
pub mod publishing;
pub mod replies;
mod requirements;
mod rule_columns;
pub mod scenarios;
pub mod settings;
pub mod suggestions;
pub mod teams;
pub mod told;
pub mod weights;
