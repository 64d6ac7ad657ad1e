//! The app. It holds no rule of the domain: keys become proposals, and reports become screens.
//!
//! One thread owns all state. Terminal events and finished background work reach it through one queue.
//! It empties the queue, saves, and only then draws, so whatever is on screen is on disk.
//!
//! Each folder uses only those below it:
//!
//! | Folder | What it holds |
//! |---|---|
//! | `app` | the event loop, and where each key and each finished task goes |
//! | `actions` | what the keys do: plain functions on the state |
//! | `dialogs` | what takes the keys for a while, each with its own state, keys and drawing |
//! | `draw` | the screen, painted from the state |
//! | `state` | all that the app knows |
//! | `background` | work on other threads: reading, solving, exporting |
//! | `widgets` | a table, a document and a line of text, each with its cursor |
//! | `terminal` | the terminal's modes, keys and signals |

mod actions;
mod app;
mod background;
mod dialogs;
mod draw;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod widgets;

pub use app::run;
