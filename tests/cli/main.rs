//! The command line, run as a script would run it. All these tests are one binary, since linking is slow.

mod cases;
mod closures;
mod commands;
mod exchange;
mod exports;
mod groups;
mod letters;
mod merit;
mod oracle;
mod parts;
mod projects;
mod questions;
mod remedies;
mod rounds;
mod support;
mod teams;
