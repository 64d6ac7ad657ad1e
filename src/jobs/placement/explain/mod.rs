//! Why a student got no better, and what a pin, a seat or another matching would change.
//!
//! These are facts in students, places and caps. The `present` folder puts them into words.

mod alternatives;
mod consequence;
mod extra_seats;
mod free_seats;
mod obstacles;
mod running;
mod standing;

pub use alternatives::{Alternative, Alternatives};
pub use consequence::{Consequence, SpoiledTieBreak, StudentMove};
pub use extra_seats::ExtraSeat;
pub use free_seats::{OpenPlace, OpenPlacesByProfile};
pub use obstacles::{ChoicePrice, Obstacle};
pub use running::{ClosureObstacle, NotRunning};
pub use standing::LastAdmitted;
