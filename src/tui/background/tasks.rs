//! Starting, cancelling and following tasks.
//!
//! Of each kind, one task runs and at most one waits. A new task cancels the one before it, whose output
//! is then dropped.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use super::event::{AppEvent, TaskKind, TaskOutput};
use crate::base::control::{Control, Progress};
use crate::base::error::{Error, Result};

/// Progress is reported no more often than this, because each report costs bytes on a slow link.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// A task that has run this long is no longer expected to finish before the next frame.
const QUICK_TASK: Duration = Duration::from_millis(6);
/// The kinds that the user waits for. Where several run, the status line names the first.
const AWAITED_KINDS: [TaskKind; 3] = [TaskKind::Solve, TaskKind::Export, TaskKind::Answer];

type TaskFunction = Box<dyn FnOnce(&Control) -> Result<TaskOutput> + Send>;

/// What the user is waiting for.
pub struct Activity {
    pub label: &'static str,
    pub progress: Option<Progress>,
    pub is_cancellable: bool,
}

struct RunningTask {
    control: Control,
    started: Instant,
}

/// The tasks of one kind.
#[derive(Default)]
struct TaskQueue {
    /// A cancelled task stays here until its thread has noticed.
    running: Option<RunningTask>,
    waiting: Option<TaskFunction>,
    label: &'static str,
    progress: Option<Progress>,
}

impl TaskQueue {
    fn is_running_wanted(&self) -> bool {
        self.running.as_ref().is_some_and(|task| !task.control.is_cancelled())
    }
}

pub struct BackgroundTasks {
    /// One for each `TaskKind`, in its order.
    queues: [TaskQueue; 5],
    sender: Sender<AppEvent>,
}

impl BackgroundTasks {
    pub fn new(sender: Sender<AppEvent>) -> Self {
        Self { queues: Default::default(), sender }
    }

    fn queue(&self, kind: TaskKind) -> &TaskQueue {
        &self.queues[kind as usize]
    }

    fn queue_mut(&mut self, kind: TaskKind) -> &mut TaskQueue {
        &mut self.queues[kind as usize]
    }

    /// `label` is what the status line calls the task, if the user waits for its kind.
    pub fn start(
        &mut self,
        kind: TaskKind,
        label: &'static str,
        task: impl FnOnce(&Control) -> Result<TaskOutput> + Send + 'static,
    ) {
        self.cancel(kind);
        let queue = self.queue_mut(kind);
        queue.label = label;
        queue.waiting = Some(Box::new(task));
        self.run_waiting(kind);
    }

    /// Returns whether there was anything to cancel.
    pub fn cancel(&mut self, kind: TaskKind) -> bool {
        let was_busy = self.is_busy(kind);
        let queue = self.queue_mut(kind);
        if let Some(task) = &queue.running {
            task.control.cancel();
        }
        queue.waiting = None;
        queue.progress = None;
        was_busy
    }

    fn run_waiting(&mut self, kind: TaskKind) {
        if self.queue(kind).running.is_some() {
            return;
        }
        let Some(task) = self.queue_mut(kind).waiting.take() else { return };
        let control = reporting_control(kind, self.sender.clone());
        self.queue_mut(kind).running =
            Some(RunningTask { control: control.clone(), started: Instant::now() });

        let sender = self.sender.clone();
        let spawned = thread::Builder::new().spawn(move || {
            let _ = sender.send(AppEvent::TaskFinished(kind, run_to_output(task, &control)));
        });
        if spawned.is_err() {
            let error = Error::input("This machine is too busy to start that. Try again.");
            let _ = self.sender.send(AppEvent::TaskFinished(kind, TaskOutput::Failed(error)));
        }
    }

    /// Starts the waiting task, if any. Returns whether the output that just came is still wanted.
    pub fn note_finished(&mut self, kind: TaskKind) -> bool {
        let queue = self.queue_mut(kind);
        let is_wanted = queue.is_running_wanted();
        queue.running = None;
        queue.progress = None;
        self.run_waiting(kind);
        is_wanted
    }

    pub fn note_progress(&mut self, kind: TaskKind, progress: Progress) {
        let is_shown = self.is_busy(kind) && AWAITED_KINDS.contains(&kind);
        self.queue_mut(kind).progress = is_shown.then_some(progress);
    }

    /// Whether an output of this kind is still to come.
    pub fn is_busy(&self, kind: TaskKind) -> bool {
        let queue = self.queue(kind);
        queue.waiting.is_some() || queue.is_running_wanted()
    }

    pub fn may_finish_soon(&self) -> bool {
        let mut running = self.queues.iter().filter_map(|queue| queue.running.as_ref());
        running.any(|task| task.started.elapsed() < QUICK_TASK)
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.queues.iter().all(|queue| queue.running.is_none())
    }

    pub fn activity(&self) -> Option<Activity> {
        let kind = AWAITED_KINDS.into_iter().find(|&kind| self.is_busy(kind))?;
        let queue = self.queue(kind);
        Some(Activity {
            label: queue.label,
            progress: queue.progress,
            is_cancellable: kind != TaskKind::Export,
        })
    }
}

/// A control that sends its task's progress to the app.
fn reporting_control(kind: TaskKind, sender: Sender<AppEvent>) -> Control {
    let last_report = Mutex::new(Instant::now());
    Control::watched_by(move |progress| {
        if let Ok(mut last) = last_report.try_lock()
            && last.elapsed() >= PROGRESS_INTERVAL
        {
            *last = Instant::now();
            let _ = sender.send(AppEvent::TaskProgressed(kind, progress));
        }
    })
}

/// A panic in a task must not end the app.
fn run_to_output(task: TaskFunction, control: &Control) -> TaskOutput {
    match catch_unwind(AssertUnwindSafe(|| task(control))) {
        Ok(Ok(output)) => output,
        Ok(Err(error)) => TaskOutput::Failed(error),
        Err(_) => {
            TaskOutput::Failed(Error::input("That failed through a fault in matchdesk. Your work is safe."))
        }
    }
}
