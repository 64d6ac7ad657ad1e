//! Work that runs beside the keys. A lane has one task running and at most one waiting; a new task
//! cancels the one before it, whose result is then dropped.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::app::App;
use super::terminal::Event;
use crate::base::control::{Control, Progress};
use crate::base::error::Error;
use crate::base::text::decimal;

/// Progress costs bytes on a slow link.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// A task that has run this long is no longer waited for before drawing.
const QUICK: Duration = Duration::from_millis(6);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lane {
    Solve,
    /// A page that the user asked for and is waiting on.
    Answer,
    Export,
    /// The prices in the detail pane.
    Detail,
    /// What the summary and the marks gain after a solve.
    Extras,
}

pub type Finish = Box<dyn FnOnce(&mut App) + Send>;
type Task = Box<dyn FnOnce(&Control) -> Finish + Send>;

pub enum Message {
    Terminal(Event),
    Progress(Lane, Progress),
    Done(Lane, Finish),
}

#[derive(Default)]
struct Track {
    running: Option<(Control, Instant)>,
    waiting: Option<Task>,
    label: &'static str,
    progress: Option<Progress>,
}

pub struct Lanes {
    tracks: [Track; 5],
    sender: Sender<Message>,
}

impl Lanes {
    pub fn new(sender: Sender<Message>) -> Self {
        Self { tracks: Default::default(), sender }
    }

    pub fn start(&mut self, lane: Lane, label: &'static str, task: Task) {
        self.cancel(lane);
        let track = &mut self.tracks[lane as usize];
        (track.label, track.waiting) = (label, Some(task));
        self.advance(lane);
    }

    /// Returns whether there was anything to cancel.
    pub fn cancel(&mut self, lane: Lane) -> bool {
        let was_busy = self.is_busy(lane);
        let track = &mut self.tracks[lane as usize];
        if let Some((control, _)) = &track.running {
            control.cancel();
        }
        (track.waiting, track.progress) = (None, None);
        was_busy
    }

    fn advance(&mut self, lane: Lane) {
        let track = &mut self.tracks[lane as usize];
        let Some(task) = track.waiting.take_if(|_| track.running.is_none()) else { return };
        let (sender, reporter, reported) =
            (self.sender.clone(), self.sender.clone(), Mutex::new(Instant::now()));
        let control = Control::watched_by(move |progress| {
            if let Some(mut last) =
                reported.try_lock().ok().filter(|last| last.elapsed() >= PROGRESS_INTERVAL)
            {
                *last = Instant::now();
                drop(reporter.send(Message::Progress(lane, progress)));
            }
        });
        track.running = Some((control.clone(), Instant::now()));
        let failed = |why: &'static str| -> Finish { Box::new(move |app| app.fail(Error::input(why))) };
        let spawned = std::thread::Builder::new().spawn(move || {
            let finish = catch_unwind(AssertUnwindSafe(|| task(&control)));
            drop(sender.send(Message::Done(
                lane,
                finish.unwrap_or_else(|_| {
                    failed("That failed through a fault in matchdesk. Your work is safe.")
                }),
            )));
        });
        if spawned.is_err() {
            drop(
                self.sender
                    .send(Message::Done(lane, failed("This machine is too busy to start that. Try again."))),
            );
        }
    }

    /// Returns whether the result that just came is still wanted.
    pub fn finished(&mut self, lane: Lane) -> bool {
        let track = &mut self.tracks[lane as usize];
        let wanted = track.running.take().is_some_and(|(control, _)| !control.is_cancelled());
        track.progress = None;
        self.advance(lane);
        wanted
    }

    pub fn progressed(&mut self, lane: Lane, progress: Progress) {
        let wanted = self.is_busy(lane) && matches!(lane, Lane::Solve | Lane::Answer | Lane::Export);
        self.tracks[lane as usize].progress = wanted.then_some(progress);
    }

    pub fn is_busy(&self, lane: Lane) -> bool {
        let track = &self.tracks[lane as usize];
        track.waiting.is_some() || track.running.as_ref().is_some_and(|(control, _)| !control.is_cancelled())
    }

    pub fn may_finish_soon(&self) -> bool {
        self.tracks.iter().flat_map(|track| &track.running).any(|(_, started)| started.elapsed() < QUICK)
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.tracks.iter().all(|track| track.running.is_none())
    }

    /// What the user is waiting for, and whether Esc cancels it.
    pub fn activity(&self) -> Option<(String, bool)> {
        let lane = [Lane::Solve, Lane::Export, Lane::Answer].into_iter().find(|&lane| self.is_busy(lane))?;
        let Track { label, progress, .. } = &self.tracks[lane as usize];
        let text = match progress {
            None => format!("{label}…"),
            Some(Progress::Best(best)) => format!("{label}: down to {}", decimal(*best, 2)),
            Some(Progress::Steps { stage, total: 0, .. }) => format!("{label}: {stage}"),
            Some(Progress::Steps { stage, done, total }) => {
                let filled = (done * 10 / total).min(10) as usize;
                format!(
                    "{label}: {stage} {}{} {}%",
                    "█".repeat(filled),
                    "░".repeat(10 - filled),
                    done * 100 / total
                )
            }
        };
        Some((text, lane != Lane::Export))
    }
}
