//! The command line, run as a script would run it. All these tests are one binary, since linking is slow.

mod cases;
mod closures;
mod commands;
mod exchange;
mod exports;
mod groups;
mod merit;
mod oracle;
mod projects;
mod questions;
mod remedies;
mod support;
