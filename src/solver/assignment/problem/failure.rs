//! The ways in which the solver can end without a result.

use super::indexes::{LotteryPosition, QuotaIndex};

/// By how many students a quota misses its minimum.
#[derive(Clone, Debug, PartialEq)]
pub struct Shortfall {
    pub quota: QuotaIndex,
    pub missing: u32,
}

/// Why there is no result.
#[derive(Clone, Debug, PartialEq)]
pub enum AssignmentFailure {
    /// More students are pinned than this quota allows.
    Overfull {
        quota: QuotaIndex,
        pinned: Vec<LotteryPosition>,
    },
    /// The minimums that stay unmet when as many as possible are met.
    UnmetMinimums(Vec<Shortfall>),
    /// Time ran out before any result met the minimums of crossing quotas.
    OutOfTime,
    Cancelled,
    /// The independent check refused the result, for this reason.
    Unsound(String),
}

impl AssignmentFailure {
    /// No result exists, and which minimums fail has not been worked out.
    pub const INFEASIBLE: Self = Self::UnmetMinimums(Vec::new());

    /// Whether it is proven that no result exists.
    pub fn is_infeasible(&self) -> bool {
        matches!(self, Self::Overfull { .. } | Self::UnmetMinimums(_))
    }
}
