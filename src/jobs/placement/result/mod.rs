//! The result of exchange or projects, and the two ways to get one: a full solve, or a quick one after a pin.

mod added_pin;
mod findings;
mod placement;
mod reserves;
mod solve;

pub use placement::Placement;
