//! The clock, the cancel flag and the progress reports, shared by all threads of one solve.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::base::control::{Control, Progress};
use crate::solver::partition::problem::TracePoint;

const REPORT_INTERVAL: Duration = Duration::from_millis(30);
/// A trace that reaches this length loses every second point.
const MOST_TRACE_POINTS: usize = 300;

pub struct SearchMonitor<'a> {
    pub control: &'a Control,
    began: Instant,
    time_limit: Duration,
    cut_short: AtomicBool,
    log: Mutex<ProgressLog>,
}

#[derive(Default)]
struct ProgressLog {
    trace: Vec<TracePoint>,
    /// The penalty that was reported last.
    reported: Option<f64>,
    next_report: Duration,
}

impl<'a> SearchMonitor<'a> {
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

    pub fn is_cancelled(&self) -> bool {
        self.control.is_cancelled()
    }

    /// Ask this only with work left to do, because running out of time counts as being cut short.
    pub fn must_stop(&self) -> bool {
        if self.time_left().is_zero() {
            self.mark_cut_short();
            return true;
        }
        self.is_cancelled()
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
        let mut best = log.trace.last().map_or(f64::INFINITY, |point| point.penalty);
        if penalty < best {
            if log.trace.len() == MOST_TRACE_POINTS {
                log.trace = log.trace.iter().copied().step_by(2).collect();
            }
            log.trace.push(TracePoint { seconds: now.as_secs_f64(), penalty });
            best = penalty;
        }

        if now >= log.next_report && log.reported.is_none_or(|reported| best < reported) {
            log.reported = Some(best);
            log.next_report = now + REPORT_INTERVAL;
            self.control.report(Progress::Best(best));
        }
    }

    /// Reports the final penalty, and returns the trace closed with it.
    pub fn finish(&self, penalty: f64) -> Vec<TracePoint> {
        let mut log = self.log.lock().unwrap_or_else(PoisonError::into_inner);
        self.control.report(Progress::Best(penalty));

        // The recount may differ from the search's figure in the last digits.
        for point in &mut log.trace {
            point.penalty = point.penalty.max(penalty);
        }
        log.trace.push(TracePoint { seconds: self.began.elapsed().as_secs_f64(), penalty });
        std::mem::take(&mut log.trace)
    }
}
