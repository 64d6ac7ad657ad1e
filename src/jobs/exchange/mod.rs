//! Students to partner universities, under caps per semester, level, faculty and programme.
//!
//! `solve` assembles the job for `placement`: its `caps` and `admission` say who may go where, its `scoring`
//! what each choice costs, and its `wording` how a result reads.

mod admission;
mod caps;
mod compare;
mod list_findings;
mod scoring;
mod solve;
mod wording;

pub use compare::{compare, short_list_price};
pub use solve::solve;
