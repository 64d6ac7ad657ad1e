//! The groups job: students into well-mixed groups whose members have not met before.
//!
//! `setup` turns a request into the solver's problem, `solving` runs the solver on it, and `Grouping` is
//! the checked result, which `present` puts into words and tables. `hand_edits` are what the user does
//! to a result. `compare` sets it beside those of other methods, and `audit` beside groups made elsewhere.
//! `offers` are the rules that suit a roster, and `advice` the findings about a result.
//!
//! Beside the settings and the solver, a new kind of rule needs its data in `setup/rules.rs` and its
//! words in `present/conflicts.rs`.

mod advice;
mod audit;
mod compare;
mod grouping;
mod hand_edits;
mod offers;
mod present;
mod setup;
mod solving;

pub use compare::compare;
pub use grouping::Grouping;
pub use hand_edits::HandMove;
pub use offers::{Offer, offers};
pub use setup::rules_in_force;
