//! The command line. It holds no rule of the domain.
//!
//! `args` parses the arguments, and `dispatch` starts the app or one of the `commands`. A command that reads an
//! input makes a `PreparedRequest` of it, solves that to a `TimedResult`, and prints through `console`.

mod args;
mod commands;
mod console;
mod dispatch;
mod exporting;
mod prepared_request;
mod progress;
mod questions;
mod timed_result;

pub use dispatch::run;
