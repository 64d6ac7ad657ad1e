//! The cost of a plan, as a sum of terms. Each rule becomes one or two terms.
//!
//! A term has one of a few forms, by what it must know about a group: a `count` of holders, the members
//! with each `value`, a `mean`, or who has met whom (`repeat`). Each form has a file with its term and its
//! tally, the running counts that price a move.
//!
//! A rule that fits none of these needs a new form: a file like the others, a field in `CostTerms` and in
//! `Tallies`, and its rows in the integer program. It needs no bound, as long as it never costs less than 0.

mod all;
mod count;
mod from_rules;
mod mean;
mod repeat;
mod tally;
mod value;

pub use all::{CostTerms, Tallies};
pub use count::CountTerm;
pub use mean::{MeanTerm, RunningMean};
pub use tally::TermTally;
pub use value::ValueTerm;
