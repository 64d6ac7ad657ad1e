//! Runs the real program: on the command line, or in a pseudo-terminal with an emulated screen.

mod folders;
mod running_app;

pub use folders::TestFolders;
pub use running_app::RunningApp;
pub use rustix::process::Signal;
