//! What has to do with files: choosing and opening them, exporting, and saved work.

mod carry_over;
pub mod edit_list;
pub mod export;
mod file_picker;
pub mod letters;
pub mod opening;
pub mod saving;
pub mod start_screen;
