//! The pieces of a line that has been laid out.

use unicode_width::UnicodeWidthStr;

use crate::base::text::printable;
use crate::report::{Link, Tone};

/// What stands between two columns.
pub const GAP: &str = "  ";

/// Printable text in one tone and with one link.
#[derive(Clone, Debug, PartialEq)]
pub struct StyledText {
    pub text: String,
    pub tone: Tone,
    pub link: Link,
}

pub type StyledLine = Vec<StyledText>;

/// A piece that leads nowhere.
pub fn styled(text: impl Into<String>, tone: Tone) -> StyledText {
    StyledText { text: text.into(), tone, link: Link::None }
}

/// The number of columns that the widest of the texts takes.
pub fn widest<'a>(texts: impl Iterator<Item = &'a String>) -> usize {
    texts.map(|text| printable(text).width()).max().unwrap_or(0)
}
