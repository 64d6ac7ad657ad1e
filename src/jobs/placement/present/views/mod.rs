//! The tables that the app browses.

mod alternatives;
mod extra_seats;
mod places;
mod students;
