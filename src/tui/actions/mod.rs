//! What the keys do, and what finished tasks lead to: plain functions on the state.
//!
//! A function that starts a task returns at once. The task's output comes back later, through
//! `app::dispatch`, to another function here.

mod announcement;
pub mod browsing;
pub mod correcting;
pub mod editing;
pub mod files;
pub mod guide;
mod paths;
pub mod results;
pub mod solve;
