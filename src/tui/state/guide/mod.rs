//! The guide is the screen that shows and corrects how the files are read. This is what it says, and where
//! the user is in it.
//!
//! It has two pages: the next `step`, and the `rows` of every table and column. Both are worked out from the
//! state whenever they are needed, by `draw::guide` to paint them and by `actions::guide` to act on them.

mod confirmation;
mod off_list;
mod position;
mod rows;
mod step;
pub mod words;

pub use off_list::off_list_notice;
pub use position::{Guide, GuidePage};
pub use rows::{GuideRow, RowTarget, first_values, guide_rows, header_position};
pub use step::{GuideStep, OptionEffect, StepKind, next_step};
