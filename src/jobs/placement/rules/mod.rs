//! What constrains a result: the caps, who may take which place, who stands best there, and what each
//! assignment costs.
//!
//! A job implements `Admission` and `Scoring`, and `OffListOptions` if it places students off their lists.
//! `PlacementRules` holds them together with the input.

mod cap_edits;
mod caps;
mod closed_choices;
mod eligibility;
mod input;
mod merit;
mod off_list;
mod offers;
mod pins;
mod placement_rules;
mod scoring;
mod second_lists;
mod standing;
mod teams;

pub use cap_edits::CapEdits;
pub use caps::{Cap, CapIndex, CapList, CapReach, CapUnit, Caps, Stay};
pub use closed_choices::screen_closed_choices;
pub use eligibility::{Admission, Barrier, ClosedReason, Eligibility, StudentProfile};
pub use input::{HasPlaces, PlacementInput};
pub use merit::Merit;
pub use off_list::{OffListOption, OffListOptions, PlaceSetIndex};
pub use pins::Pins;
pub use placement_rules::PlacementRules;
pub use scoring::{CostLevel, Scoring, Valuation, rank_levels};
pub use standing::{Standing, Standings};
pub use teams::{Team, Teams};
