//! The clock, the cancel flag and the progress reports, shared by all threads of one solve.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::base::control::{Control, Progress};

const REPORT_EVERY: Duration = Duration::from_millis(30);
const TRACE_POINTS: usize = 300;

pub(super) struct Watch<'a> {
    pub control: &'a Control,
    began: Instant,
    time_limit: Duration,
    cut_short: AtomicBool,
    log: Mutex<Log>,
}

#[derive(Default)]
struct Log {
    trace: Vec<(f64, f64)>,
    reported: Option<(Duration, f64)>,
}

impl<'a> Watch<'a> {
    pub fn new(control: &'a Control, time_limit: Duration) -> Self {
        Self {
            control,
            began: Instant::now(),
            time_limit,
            cut_short: AtomicBool::new(false),
            log: Mutex::default(),
        }
    }

    pub fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.began.elapsed())
    }

    /// To be asked only with work left to do, because running out of time counts as being cut short.
    pub fn must_stop(&self) -> bool {
        let late = self.time_left().is_zero();
        if late {
            self.mark_cut_short();
        }
        late || self.control.is_cancelled()
    }

    pub fn mark_cut_short(&self) {
        self.cut_short.store(true, Ordering::Relaxed);
    }

    pub fn was_cut_short(&self) -> bool {
        self.cut_short.load(Ordering::Relaxed)
    }

    /// Notes the penalty of a plan that some thread holds.
    pub fn record(&self, penalty: f64) {
        let mut log = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        let now = self.began.elapsed();
        let best = log.trace.last().map_or(f64::INFINITY, |&(_, best)| best);
        if penalty < best {
            if log.trace.len() == TRACE_POINTS {
                log.trace = log.trace.iter().copied().step_by(2).collect();
            }
            log.trace.push((now.as_secs_f64(), penalty));
        }
        let best = best.min(penalty);
        if log.reported.is_none_or(|(then, reported)| best < reported && now >= then + REPORT_EVERY) {
            log.reported = Some((now, best));
            self.control.report(Progress::Best(best));
        }
    }

    /// The trace, closed with the final penalty.
    pub fn finish(&self, penalty: f64) -> Vec<(f64, f64)> {
        let mut log = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        self.control.report(Progress::Best(penalty));
        // The recount may differ from the search's figure in the last digits.
        log.trace.iter_mut().for_each(|point| point.1 = point.1.max(penalty));
        log.trace.push((self.began.elapsed().as_secs_f64(), penalty));
        std::mem::take(&mut log.trace)
    }
}
