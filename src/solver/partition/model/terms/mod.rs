//! The cost of a plan, as a sum of terms. Each rule becomes one or two terms.
//!
//! A term has one of a few forms, by what it must know about a group: a `count` of holders, the members
//! with each `value`, a `mean`, who has met whom (`repeat`), or the `whole_group`. Each form has a file with
//! its term and its tally, the running counts that price a move.
//!
//! Any rule on one group fits the last form, as a new `GroupMeasure`. The others are quicker, and only they
//! have rows in the integer program.

mod all;
mod count;
mod from_rules;
mod mean;
mod repeat;
mod tally;
mod value;
mod whole_group;

pub use all::{CostTerms, Tallies};
pub use count::CountTerm;
pub use mean::{MeanTerm, RunningMean};
pub use tally::TermTally;
pub use value::ValueTerm;
pub use whole_group::{GroupMeasure, WholeGroupTerm};
