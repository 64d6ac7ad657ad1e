//! The whole problem as an integer linear program, for microlp. It proves small inputs and gives up on
//! others.
//!
//! A binary per unit and group says whether the unit is in that group. Terms that depend on a count of
//! members choose that count with a binary per possible number, since their costs are not convex.

mod program;
mod run;
mod terms;

pub use run::solve_ilp;
