//! A result and its explanations as sentences, tables, sheets and JSON.
//!
//! `report` is the way in for the front ends, and `fragments` holds the pieces of sentences that the
//! others share.

mod answers;
mod detail;
mod for_partners;
mod fragments;
mod json;
mod overview;
mod proposals;
mod report;
mod running;
mod seats;
mod sheets;
mod standing;
mod standing_sheets;
mod striking;
mod summary;
mod views;

pub use fragments::more_or_fewer;
