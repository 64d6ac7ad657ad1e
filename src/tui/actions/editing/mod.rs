//! Changing the work. Every edit goes through `proposals`.

pub mod caps;
pub mod groups;
pub mod places;
pub mod proposals;
pub mod publishing;
pub mod scenarios;
pub mod settings;
pub mod weights;
