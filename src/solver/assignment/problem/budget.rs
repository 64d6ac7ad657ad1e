//! How long the solver may work, and how the caller follows and stops it.

use std::time::{Duration, Instant};

use crate::base::control::Control;

/// A longer limit is cut to this, so that adding it to the clock cannot overflow.
const LONGEST_TIME_LIMIT: Duration = Duration::from_secs(365 * 24 * 3600);

/// The time limit of one call to the solver, and the means to cancel it.
#[derive(Clone)]
pub struct AssignmentBudget {
    /// Limits the work on crossing quotas and closures only: a flow always runs to the end.
    pub time_limit: Duration,
    /// Whether the caller will ask many such questions, so that a search should take only a fraction of its steps.
    pub is_one_of_many: bool,
    pub control: Control,
}

impl AssignmentBudget {
    pub fn new(time_limit: Duration, control: Control) -> Self {
        Self { time_limit, is_one_of_many: false, control }
    }

    /// The budget of a solve that is only part of an answer. It reports no progress.
    pub fn quiet(&self) -> Self {
        Self { time_limit: self.time_limit, is_one_of_many: true, control: self.control.quiet() }
    }

    /// How many steps a search may take that takes so many in a second.
    pub fn steps(&self, steps_per_second: u64) -> u64 {
        let steps = self.time_limit.min(LONGEST_TIME_LIMIT).as_millis() * u128::from(steps_per_second) / 1000;
        u64::try_from(if self.is_one_of_many { steps / 5 } else { steps }).unwrap_or(u64::MAX)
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
