//! The independent check. It judges a plan from the problem alone, with no code from the model or the
//! search, so that a fault in those cannot hide itself.

mod hard_rules;
mod recount;
mod rules;

pub use hard_rules::{check, has_allowed_sizes, has_shape};
pub use recount::{conflicts, penalty};
pub use rules::common_slots;
