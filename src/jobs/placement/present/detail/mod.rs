//! Pages about one student or one place.

mod letter;
mod place;
mod student;
