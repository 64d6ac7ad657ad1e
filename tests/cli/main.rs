//! The command line, run as a script would run it. One binary, since linking is slow.

mod cases;
mod commands;
mod desk;
mod exchange;
mod exports;
mod groups;
mod oracle;
mod projects;
mod questions;
