//! The three jobs. Each turns a request into a checked result, and answers questions about it.

pub mod by_hand;
pub mod exchange;
pub mod groups;
mod idle_settings;
pub mod placement;
pub mod projects;
pub mod request;
mod result;

pub use result::{Headline, Report, ResultTable};
