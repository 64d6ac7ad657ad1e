//! What constrains a result in projects: loads, points, and the places off a student's list.

mod admission;
mod caps;
mod off_list;
mod points;
mod scoring;

pub use admission::ProjectAdmission;
pub use caps::{CapOwner, build_caps, total_seats};
pub use off_list::ProjectOffList;
pub use points::{TopCounts, UNITS_PER_POINT};
pub use scoring::ProjectScoring;
