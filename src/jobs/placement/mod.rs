//! What exchange and projects share: from a job's rules to a checked result, and every answer about it.
//!
//! A job supplies `PlacementRules`, which constrain a result, and a `Wording`, which presents it. Nothing
//! here knows which job it serves. Each module uses only those above it:
//!
//! - `rules` holds the caps, who may take which place, and what each assignment costs.
//! - `matching` holds who goes where, after an independent check against those rules.
//! - `wording` says which words and columns a job has to supply.
//! - `model` turns the rules into numbers for the solver, and its answers back into students and places.
//! - `result` solves, and holds the `Placement` that the front ends work with.
//! - `explain` works out why a student got no better, and what a pin or a seat would change.
//! - `present` puts all of that into sentences, tables, sheets and JSON.
//! - `compare` sets a result beside those of other settings, or beside one made by hand.

mod compare;
mod explain;
mod matching;
mod model;
mod present;
mod result;
mod rules;
#[cfg(test)]
mod tests;
mod wording;

pub use compare::{SettingsVariant, in_turn_variants, objective_variants};
pub use matching::{Figures, Matching};
pub use result::Placement;
pub use rules::{
    Admission, Cap, CapEdits, CapIndex, CapList, CapReach, CapUnit, Caps, CostLevel, Eligibility, HasPlaces,
    OffListOption, OffListOptions, PlaceSetIndex, PlacementInput, PlacementRules, Scoring, Standings,
    StudentProfile, Teams, Valuation, rank_levels, screen_closed_choices,
};
pub use wording::{CapField, JobColumn, MissedOutTable, Phrases, SeatGain, Wording, team_column};
