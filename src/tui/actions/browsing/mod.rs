//! Looking at the result. Nothing here changes the work, except following a link that offers an edit.

pub mod answers;
pub mod copy;
pub mod detail;
pub mod filter;
pub mod help;
pub mod marks;
pub mod navigation;
pub mod palette;
