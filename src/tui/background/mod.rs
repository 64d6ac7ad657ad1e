//! Work on other threads. A task takes copies of what it needs and never sees the app's state. Its output
//! comes back through the queue of events.

mod event;
mod open;
mod solve;
mod tasks;

pub use event::{AppEvent, TaskKind, TaskOutput};
pub use open::{FileStamp, FileStamps, LastReading, LoadedFiles, OpenedInput, open_input};
pub use solve::{CurrentResult, PreviousResult, SolveFailure, SolveMode, SolveSuccess, SolveTask};
pub use tasks::{Activity, BackgroundTasks};
