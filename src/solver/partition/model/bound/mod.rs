//! A lower bound on the penalty, from the fixed members and from counting.
//!
//! Each rule is minimised on its own, round by round, and the minima are added:
//! - **mix**: the doubles among students who must be together, plus the students with a value beyond
//!   the groups that have room and lack it;
//! - **spread, cover, count, not-alone**: the cheapest way to distribute the holders over the room that is left,
//!   exactly by dynamic programming, or for large inputs by a Lagrangian bound;
//! - **cluster**: the values among fixed members, or the groups that each value needs, if more;
//! - **balance**: the groups with no room;
//! - **the other kinds**: what the fixed members cost already, or what `whole_group` counts, if more;
//! - **repeats**, over all rounds: the most of those that the hard rules force, those of students who
//!   run out of strangers, and those of groups with more members than there are groups.

mod distribute;
mod repeats;
mod rules;
mod whole_group;

pub use rules::{least_cost, lower_bound};
