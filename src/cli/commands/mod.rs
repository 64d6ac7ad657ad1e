//! The commands, each as one function.

mod check;
mod compare;
mod explain;
mod letters;
mod made_up;
mod manual;
mod saved;
mod seats;
mod solve;

pub use check::check;
pub use compare::compare;
pub use explain::explain;
pub use letters::{letters, nominations};
pub use made_up::{simulate, write_demo};
pub use manual::{completions, man};
pub use saved::saved;
pub use seats::seats;
pub use solve::solve;
