//! The dialogs. Each file has one dialog's state, keys and drawing, as `state::Dialog` asks.
//!
//! A dialog does not know what it is used for: the action that opens it gives it functions to call.

mod confirmation;
mod cursor;
mod form;
mod form_field;
mod picker;
mod prompt;
mod window;

pub use confirmation::Confirmation;
pub use form::FormDialog;
pub use form_field::FormField;
pub use picker::{MenuItem, Picker, PickerItem};
pub use prompt::Prompt;
