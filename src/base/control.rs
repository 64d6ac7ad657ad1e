//! How a caller watches and stops long work. The solvers take it as an argument and do no I/O.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What long work tells its caller while it runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// The named stage has finished `done` of its `total` units. A `total` of 0 means that it is not known.
    Steps { stage: &'static str, done: u64, total: u64 },
    /// The best objective that a search has found so far.
    Best(f64),
}

/// Cancelling one clone cancels them all. The default has no listener.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Control {
    /// A control that passes all progress to `listener`, on the thread that does the work.
    pub fn watched_by(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { cancelled: Arc::default(), listener: Some(Arc::new(listener)) }
    }

    /// A control that is cancelled with this one but reports nothing, for the many small solves inside one task.
    pub fn quiet(&self) -> Self {
        Self { cancelled: Arc::clone(&self.cancelled), listener: None }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub fn report(&self, progress: Progress) {
        if let Some(listener) = &self.listener {
            listener(progress);
        }
    }

    /// Reports how far a stage has come.
    pub fn step(&self, stage: &'static str, done: usize, total: usize) {
        self.report(Progress::Steps { stage, done: done as u64, total: total as u64 });
    }
}
