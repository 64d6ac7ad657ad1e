//! The findings of one step of reading, with a bound, since a large file could otherwise fill the memory.

use crate::base::error::Finding;

/// The reader says this without knowing the rules, so the groups job takes it back where a rule uses the column.
pub const UNUSED_REQUESTS: &str =
    "this column names other students, but is only kept. A rule \"with\" or \"avoid\" would honour it.";

const MOST_OF_A_KIND: usize = 100_000;

#[derive(Default)]
pub struct Findings(Vec<Finding>);

impl Findings {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn push(&mut self, mut finding: Finding) {
        if self.0.len() == MOST_OF_A_KIND {
            finding.message += " Further findings of this kind are not listed.";
        }
        if self.0.len() <= MOST_OF_A_KIND {
            self.0.push(finding);
        }
    }

    /// Adds findings that are few, or bounded already, and must not be lost.
    pub fn extend(&mut self, findings: impl IntoIterator<Item = Finding>) {
        self.0.extend(findings);
    }
}

impl IntoIterator for Findings {
    type Item = Finding;
    type IntoIter = std::vec::IntoIter<Finding>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
