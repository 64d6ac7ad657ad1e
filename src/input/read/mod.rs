//! From tables whose columns have roles to students, places, choices and history.

pub mod agreements;
pub mod applications;
pub mod catalogue;
pub mod choices;
pub mod faculties;
pub mod finding_limit;
pub mod history;
pub mod join;
pub mod matching;
pub mod matrix;
pub mod places;
pub mod projects;
pub mod repeats;
pub mod roster;
pub mod students;
pub mod suggestions;
