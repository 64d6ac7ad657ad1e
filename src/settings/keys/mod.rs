//! The keys of the app: what each does by default, and how the section `[keys]` changes that.

mod bindings;
mod keymap;
mod spelling;

pub use bindings::{Action, BINDINGS, Binding, Scope};
pub(super) use keymap::refuse_shared_keys;
pub use keymap::{Keymap, ReboundKeys};
pub use spelling::label;
pub(super) use spelling::parse_key;
