//! How a caller watches and stops long work. The solvers take it as an argument and do no I/O.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// `done` of `total` units of the named stage; a `total` of 0 means unknown.
    Steps { stage: &'static str, done: u64, total: u64 },
    /// The best objective that a search has found so far.
    Best(f64),
}

#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Control {
    pub fn watched_by(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { cancelled: Arc::default(), listener: Some(Arc::new(listener)) }
    }

    /// Stops with `self`, but reports nothing: for the many small solves inside one task.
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

    pub fn step(&self, stage: &'static str, done: usize, total: usize) {
        self.report(Progress::Steps { stage, done: done as u64, total: total as u64 });
    }
}
