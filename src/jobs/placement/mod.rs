//! What exchange and projects share: from a job's `Rules` to a checked result, and every answer about it.

mod alternatives;
mod audit;
mod cap_edits;
mod compare;
mod costs;
mod detail;
mod explain;
mod failure;
mod front;
mod json;
mod letter;
mod market;
mod report;
mod result;
mod rules;
mod seats;
mod sheets;
mod summary;
#[cfg(test)]
mod tests;
mod views;

pub use cap_edits::CapEdits;
pub use compare::{Variant, baselines, compare, objectives};
pub use result::Placement;
pub use rules::{Base, Cap, CapField, CapKind, Caps, Rules, SharedOption, Worth, screen_choices};
pub use summary::breakdown;
