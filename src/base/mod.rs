//! Small tools that every layer uses. Nothing here knows about a job.

pub mod arithmetic;
pub mod control;
pub mod encoding;
pub mod error;
pub mod grid;
pub mod index;
pub mod lists;
pub mod lottery;
pub mod question;
pub mod text;
pub mod threads;
