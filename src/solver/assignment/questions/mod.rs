//! Questions about an allocation: what a pin or one more seat would do, who has an equally good
//! place elsewhere, and which results come next.

mod alternatives;
mod components;
mod tied_students;
mod wasted_seats;
mod what_if;

pub use alternatives::next_best_allocations;
pub use tied_students::tied_students;
pub use what_if::WhatIfEffect;
