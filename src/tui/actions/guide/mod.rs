//! What the keys do in the guide, the screen that shows and corrects how the files are read.

mod answering;
mod keys;
mod pickers;
mod role_picker;
mod showing;

pub use keys::handle_key;
pub use showing::{follow_reading, open};
