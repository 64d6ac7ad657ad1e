//! The rules that a flow cannot keep: places that run with a minimum or not at all, and teams.
//!
//! A model with such rules has one slot for each place. The slot's first quota is the place's own, and a
//! second, if there is one, is that of its supervisor.

use std::collections::BTreeMap;

use super::indexes::{LotteryPosition, QuotaIndex};
use super::quota::Quota;

/// How a place runs. The maximum of its quota is that of all its copies together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Copies {
    /// How many times it can run, at least 1.
    pub count: u32,
    /// The least students in a copy that runs.
    pub min: u32,
}

impl Copies {
    /// Once, with any number of students.
    pub const PLAIN: Self = Self { count: 1, min: 0 };

    /// The bounds of one copy that runs, given the maximum of all together.
    pub fn each(self, total_max: u32) -> Quota {
        Quota { min: self.min.max(1), max: total_max / self.count }
    }
}

#[derive(Clone, Debug, Default)]
pub struct ClosureRules {
    /// By the quota of the place. A place that is not here is `Copies::PLAIN`.
    pub copies: BTreeMap<QuotaIndex, Copies>,
    /// By the quota of a supervisor: the most copies of their places that may have students.
    pub most_running: BTreeMap<QuotaIndex, u32>,
    /// Each has two or more students, ascending. They take the same slot, and the same copy there.
    pub teams: Vec<Vec<LotteryPosition>>,
}

impl ClosureRules {
    pub fn is_empty(&self) -> bool {
        self.copies.is_empty() && self.most_running.is_empty() && self.teams.is_empty()
    }

    pub fn copies_of(&self, quota: QuotaIndex) -> Copies {
        self.copies.get(&quota).copied().unwrap_or(Copies::PLAIN)
    }
}
