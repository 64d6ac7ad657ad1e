//! First plans.
//!
//! `arrangement` shows that the hard rules can hold, by `backtracking`. `construction` fills groups
//! around them, and `choice` picks the construction for each kind of start.

mod arrangement;
mod backtracking;
mod choice;
mod construction;
mod finite_field;
mod repeat_free;

pub use arrangement::arrange;
pub use choice::{first_plan, repair};
pub use construction::{Construction, construct};
pub use finite_field::FiniteRing;
