//! All that the app knows. `AppState` is made of parts that each keep their own data in order.

mod app_state;
pub mod guide;
mod open_work;
mod panes;
mod status;
mod tab;
mod timings;

pub use app_state::{AfterKey, AppState, Dialog, InputMode, KeyHint};
pub use guide::{Guide, GuidePage};
pub use open_work::OpenWork;
pub use panes::DetailSize;
pub use panes::OverlayKind;
pub use tab::Tab;
pub use timings::Timings;
