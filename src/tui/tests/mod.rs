//! The app without a terminal: keys go in, screens come out.

mod any_keys;
mod corrections;
mod desk;
mod flows;
mod guide;
mod harness;
mod screens;
