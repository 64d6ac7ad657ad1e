//! "Did you mean" for many misses, at a bounded cost.

use std::cell::Cell;

use super::names::Names;
use crate::base::index::TypedIndex;
use crate::base::text::{compact, did_you_mean, nearest};

/// Each suggestion looks at every name, so only the first misses get one.
pub struct Suggestions {
    comparisons_left: Cell<usize>,
}

impl Default for Suggestions {
    fn default() -> Self {
        Self { comparisons_left: Cell::new(100_000) }
    }
}

impl Suggestions {
    fn can_afford(&self, names: &Names<impl TypedIndex>) -> bool {
        let left = self.comparisons_left.get();
        self.comparisons_left.set(left.saturating_sub(names.count() + 1));
        left > 0
    }

    /// A sentence to append, or nothing.
    pub fn did_you_mean(&self, text: &str, names: &Names<impl TypedIndex>) -> String {
        did_you_mean(self.can_afford(names).then(|| nearest(text, names.spellings())).flatten())
    }

    pub fn slip_of<'a>(&self, text: &str, names: &'a Names<impl TypedIndex>) -> Option<&'a str> {
        self.can_afford(names).then(|| slip_of(text, names.spellings())).flatten()
    }
}

/// The candidate that `text` is surely a slip for. Where an unknown name is allowed, only this is worth a
/// finding: J10 beside J11 is another person, but "Smtih" beside "Smith" is not.
pub fn slip_of<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).skip_while(|&c| c == '0').collect();
    let (wanted, wanted_digits): (String, String) = (compact(text), digits(text));
    let is_slip = |candidate: &&str| {
        let known = compact(candidate);
        // "Field A" and "Field B" differ in a label, not by a slip.
        let is_label = |text: &str| text.rsplit([' ', '-', '_']).next().is_some_and(|end| end.len() == 1);
        let allowed = if is_label(text) && is_label(candidate) { 0 } else { (known.len() + 3) / 7 }.min(2);
        known.len().abs_diff(wanted.len()) <= allowed
            && known.len() <= 100
            && digits(candidate) == wanted_digits
            && strsim::osa_distance(&wanted, &known) <= allowed
    };
    candidates.into_iter().find(is_slip).filter(|_| !wanted.is_empty())
}
