//! Independent runs on several threads, with a result that does not depend on their timing.

use std::sync::atomic::{AtomicUsize, Ordering};

/// One of several runs that are made side by side.
#[derive(Clone, Copy)]
pub struct ParallelRun<'a> {
    /// The run's position among them, from 0.
    pub position: usize,
    /// The lowest position of a run that has found an optimal plan.
    first_optimal: &'a AtomicUsize,
}

impl ParallelRun<'_> {
    pub fn mark_optimal(self) {
        self.first_optimal.fetch_min(self.position, Ordering::Relaxed);
    }

    /// Whether an earlier run has an optimal plan. A later one does not count, so which run wins does not
    /// depend on timing.
    pub fn is_superseded(self) -> bool {
        self.first_optimal.load(Ordering::Relaxed) < self.position
    }
}

/// Makes `runs` runs, and returns their results in order of position, whichever thread made them.
pub fn run_in_parallel<T: Send>(
    runs: usize,
    threads: usize,
    run: impl Fn(ParallelRun) -> T + Sync,
) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let first_optimal = AtomicUsize::new(usize::MAX);
    let work = || {
        let mut results = Vec::new();
        loop {
            let position = next.fetch_add(1, Ordering::Relaxed);
            if position >= runs {
                return results;
            }
            results.push((position, run(ParallelRun { position, first_optimal: &first_optimal })));
        }
    };

    let mut results = std::thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let others: Vec<_> = (1..threads.min(runs))
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let mut results = work();
        for thread in others {
            results.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(position, _)| position);
    results.into_iter().map(|(_, result)| result).collect()
}
