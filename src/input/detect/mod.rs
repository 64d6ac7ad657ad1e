//! Which table is which, and what each column means.

pub mod header;
pub mod kinds;
pub mod layout;
pub mod overrides;
pub mod plan;
pub mod roles;
pub mod search;
pub mod seats;
