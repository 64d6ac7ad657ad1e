//! A bound on the students of some slots.

/// The least and the most students that some slots take together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quota {
    pub min: u32,
    pub max: u32,
}

impl Quota {
    pub fn allows(self, load: u32) -> bool {
        (self.min..=self.max).contains(&load)
    }
}
