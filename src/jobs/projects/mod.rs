//! Students to supervisors, projects or any places with seats, by ranked choices and categories.
//!
//! A student's first nt choices and first nc categories are their *top* ones, which earn points and satisfy
//! them. `job` assembles the `rules` and the `wording` for one pair of nt and nc, and `solve` may try
//! wider pairs.

mod compare;
mod job;
mod popularity;
mod rules;
mod solve;
mod wording;

pub use compare::compare;
pub use solve::solve;
