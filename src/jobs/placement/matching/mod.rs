//! Who goes where, in students and places, after an independent check against the rules.

mod check;
mod checked;
mod copies;
mod figures;
mod passed_over;

pub use check::failed_check;
pub use checked::{Matching, PlacesGiven};
pub use copies::Occupants;
pub use figures::Figures;
pub use passed_over::{Claim, PassedOverCheck, wanted_above_own};
