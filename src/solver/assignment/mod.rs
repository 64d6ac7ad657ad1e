//! Students, options and quotas: the exact solver behind exchange and projects.
//! It knows no column names and does no I/O.

mod alternatives;
mod baseline;
mod crossing;
mod flow;
mod levels;
mod model;
mod network;
mod prices;
mod shortfall;
mod solve;
#[cfg(test)]
mod tests;
mod ties;
mod tree;
mod verify;
mod what_if;

pub use alternatives::alternatives;
pub use baseline::in_turn;
pub use model::{Limits, Model, NO_CAP, Offer, Pick, Quota, Target, UNMATCHED};
pub use solve::{Allocation, Budget, Failure, Shortfall, solve};
pub use ties::tied_students;
pub use what_if::{Change, Effect};
