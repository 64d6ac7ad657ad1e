//! What the user changed on top of the files. Edits name students and places by ID, so they outlive
//! a reload. These types are part of the saved format: add to them, but never rename.

mod answers;
mod assignment;
mod cap;
mod describe;
mod edit;
mod set;

pub use assignment::{Assignment, Assignments};
pub use cap::{CapSide, EditedCap, SemesterCap};
pub use edit::{Change, Edit, EditValue, NoteOn};
pub use set::Edits;
