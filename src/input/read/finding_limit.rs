//! A bound on findings, which a large file could otherwise fill the memory with.

use crate::base::error::Finding;

const MOST_OF_A_KIND: usize = 100_000;

pub trait Notes {
    fn note(&mut self, finding: Finding);
}

impl Notes for Vec<Finding> {
    fn note(&mut self, mut finding: Finding) {
        if self.len() == MOST_OF_A_KIND {
            finding.message += " Further findings of this kind are not listed.";
        }
        if self.len() <= MOST_OF_A_KIND {
            self.push(finding);
        }
    }
}
