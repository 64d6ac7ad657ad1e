//! How long the solver may work, and how the caller follows and stops it.

use std::time::{Duration, Instant};

use crate::base::control::Control;

/// A longer limit is cut to this, so that adding it to the clock cannot overflow.
const LONGEST_TIME_LIMIT: Duration = Duration::from_secs(365 * 24 * 3600);

/// The time limit of one call to the solver, and the means to cancel it.
#[derive(Clone)]
pub struct AssignmentBudget {
    /// Limits the work on crossing quotas only: a flow always runs to the end.
    pub time_limit: Duration,
    pub control: Control,
}

impl AssignmentBudget {
    /// The same budget, but it reports no progress.
    pub fn quiet(&self) -> Self {
        Self { time_limit: self.time_limit, control: self.control.quiet() }
    }

    /// When the time limit will have passed.
    pub fn deadline(&self, start: Instant) -> Instant {
        self.after_tenths(start, 10)
    }

    /// When so many tenths of the time limit will have passed.
    pub fn after_tenths(&self, start: Instant, tenths: u32) -> Instant {
        start + self.time_limit.min(LONGEST_TIME_LIMIT) * tenths / 10
    }
}
