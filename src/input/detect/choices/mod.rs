//! Finds the students' choices. Each layout that a table could have is a candidate, scored by what speaks for
//! it and by how many choices it explains. The best one holds if it leads clearly; otherwise the user is asked.

mod candidate;
mod decide;
mod grid;
mod neighbours;
mod ranked;
mod runs;
mod search;
mod unlabelled;
mod without_places;

pub use candidate::{Support, layout_settings};
pub use decide::{Chooser, ask_if_ticked, decide};
pub use neighbours::ask_if_least_is_veto;
pub use search::names_places;
pub use without_places::names_students;
