//! The guide, painted in place of the tabs and their pane.

mod columns;
mod pages;
mod step;

pub use pages::{draw_page_names, draw_pages, hints};
