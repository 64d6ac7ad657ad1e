//! One thread's path through plans: where it is, the best it has seen, and the steps it has left.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Plan;
use super::change::Change;
use super::dice::Dice;
use super::model::{Cost, Model};
use super::recount::penalty;
use super::state::{State, step_effort};
use super::watch::Watch;

/// The effort between two looks at the clock and the cancel flag.
const POLL_EFFORT: u64 = 100_000;

/// What all walks of one solve share.
pub(super) struct Task<'a> {
    pub model: &'a Model<'a>,
    pub watch: &'a Watch<'a>,
    pub seed: u64,
    /// A plan that costs no more than this is optimal.
    pub goal: Cost,
    /// Places the students under together and apart rules so that any others fit around them.
    pub skeleton: Plan,
}

#[derive(Clone)]
pub(super) struct Found {
    pub plan: Plan,
    pub cost: Cost,
    pub improvements: u64,
    /// A complete search showed that no plan is better.
    pub proven: bool,
}

impl Found {
    pub fn at(state: State) -> Self {
        Self { plan: state.plan, cost: state.cost, improvements: 0, proven: false }
    }
}

pub(super) struct Walk<'a> {
    pub task: &'a Task<'a>,
    pub state: State<'a>,
    pub dice: Dice,
    /// Steps taken: about one per change priced.
    pub steps: u64,
    /// Its plan is copied only when the walk leaves it, so a long descent copies nothing.
    best: Found,
    best_is_here: bool,
    record: Cost,
    poll_steps: u64,
    next_poll: u64,
    stopped: bool,
    /// This walk's place in a race, and the first place that has reached the goal.
    race: Option<(usize, &'a AtomicUsize)>,
}

impl<'a> Walk<'a> {
    pub fn new(task: &'a Task<'a>, from: &Found, dice: Dice) -> Self {
        Self {
            task,
            state: State::of_plan(task.model, &from.plan),
            dice,
            steps: 0,
            best: from.clone(),
            best_is_here: false,
            record: from.cost,
            poll_steps: 1 + POLL_EFFORT / step_effort(task.model),
            next_poll: 0,
            stopped: from.cost <= task.goal || task.model.movable.is_empty(),
            race: None,
        }
    }

    /// Stops once an earlier place has reached the goal. A later one cannot stop it, so the winner
    /// does not depend on timing.
    pub fn racing(self, place: usize, winner: &'a AtomicUsize) -> Self {
        Self { race: Some((place, winner)), ..self }
    }

    /// Counts as improvements only the plans that beat `record`, which an earlier walk holds.
    pub fn counting_below(mut self, record: Cost) -> Self {
        self.best.improvements = 0;
        Self { record, ..self }
    }

    pub fn best_cost(&self) -> Cost {
        self.best.cost
    }

    /// Whether to go on, in a phase that ends at step `end`.
    #[inline]
    pub fn goes_on(&mut self, end: u64) -> bool {
        if self.steps >= self.next_poll && !self.stopped {
            self.poll();
        }
        !self.stopped && self.steps < end
    }

    pub fn apply(&mut self, change: &Change) {
        if change.delta > 0 {
            self.save_best();
        }
        self.state.apply(change);
        // Applying a change takes several times as long as pricing it, and has to find the seats.
        self.steps += 3 + self.task.model.largest as u64 / 128;
        self.note_cost();
    }

    /// To be called after `state` was changed directly, which must not have raised its cost.
    pub fn note_cost(&mut self) {
        if self.state.cost < self.best.cost {
            self.best.cost = self.state.cost;
            self.best.improvements += u64::from(self.best.cost < self.record);
            self.best_is_here = true;
            self.stopped |= self.best.cost <= self.task.goal;
        }
    }

    pub fn return_to_best(&mut self) {
        self.save_best();
        if !self.stopped {
            self.state.load(&self.best.plan);
        }
    }

    pub fn finish(mut self) -> Found {
        self.save_best();
        let model = self.task.model;
        if let Some((place, winner)) = self.race.filter(|_| self.best.cost <= self.task.goal) {
            winner.fetch_min(place, Ordering::Relaxed);
        }
        self.task.watch.record(model.penalty_of(self.best.cost));
        debug_assert!(
            (penalty(model.problem, &self.state.plan) - model.penalty_of(self.state.cost)).abs()
                <= 1e-3 + 1e-6 * model.penalty_of(self.state.cost),
            "the deltas add up to the recount"
        );
        self.best
    }

    fn save_best(&mut self) {
        if std::mem::take(&mut self.best_is_here) {
            self.best.plan.clone_from(&self.state.plan);
        }
    }

    fn poll(&mut self) {
        self.next_poll = self.steps + self.poll_steps;
        self.task.watch.record(self.task.model.penalty_of(self.best.cost));
        let beaten = self.race.is_some_and(|(place, winner)| winner.load(Ordering::Relaxed) < place);
        self.stopped = beaten || self.task.watch.must_stop();
    }
}
