//! The three jobs. Each turns a request into a checked result, and answers questions about it.

pub mod by_hand;
pub mod exchange;
pub mod groups;
mod idle_settings;
mod part;
mod personal_result;
pub mod placement;
pub mod projects;
pub mod request;
mod result;

pub use part::Part;
pub use personal_result::{Outcome, PersonalResult};
pub use result::{Headline, Report, ResultTable};
