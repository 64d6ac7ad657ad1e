//! Rounds without repeats that have a symmetry: one or two *base rounds*, each taken in every *shift* of a
//! small abelian group. Such plans are few, but so are the ways to try, and local search on the whole plan
//! misses them.
//!
//! `shifts` lists the symmetries that counting allows, `base_rounds` searches under one of them, and
//! `fours` is a formula for groups of four. `attempts` runs these.

mod attempts;
mod base_rounds;
mod fours;
mod shifts;

pub use attempts::symmetric_plan;
