//! One thread's path from plan to plan: where it is, the best that it has seen, and when it must stop.

use super::parallel::ParallelRun;
use crate::solver::partition::model::{PlanCost, PlanState, PricedMove};
use crate::solver::partition::problem::copy_plan;
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::search::context::{CostedPlan, SearchContext};
use crate::solver::partition::verify::penalty;

/// The effort, in about nanoseconds, between two looks at the clock and the cancel flag.
const POLL_EFFORT: u64 = 100_000;

pub struct LocalSearch<'a> {
    pub context: &'a SearchContext<'a>,
    pub state: PlanState<'a>,
    pub random: RandomStream,
    /// The steps taken so far, about one for each move priced. Each method adds what its work costs.
    pub steps: u64,
    /// Its plan is copied only when the search leaves it, so a long descent copies nothing.
    best: CostedPlan,
    /// The best plan is the one in `state`, and `best.plan` is out of date.
    is_at_best: bool,
    /// Only a plan that costs less than this counts as an improvement.
    cost_to_beat: PlanCost,
    steps_per_poll: u64,
    next_poll: u64,
    is_stopped: bool,
    parallel: Option<ParallelRun<'a>>,
}

impl<'a> LocalSearch<'a> {
    pub fn new(context: &'a SearchContext<'a>, from: &CostedPlan, random: RandomStream) -> Self {
        let model = context.model;
        Self {
            context,
            state: PlanState::of_plan(model, &from.plan),
            random,
            steps: 0,
            best: from.clone(),
            is_at_best: false,
            cost_to_beat: from.cost,
            steps_per_poll: 1 + POLL_EFFORT / model.step_effort,
            next_poll: 0,
            is_stopped: from.cost <= context.goal || model.movable.is_empty(),
            parallel: None,
        }
    }

    /// Makes this one of several parallel runs, which all try to beat an earlier plan of the given cost.
    pub fn in_parallel(mut self, run: ParallelRun<'a>, cost_to_beat: PlanCost) -> Self {
        self.parallel = Some(run);
        self.cost_to_beat = cost_to_beat;
        self.best.improvements = 0;
        self
    }

    pub fn best_cost(&self) -> PlanCost {
        self.best.cost
    }

    /// Whether to go on, in a phase that ends at step `end`.
    #[inline]
    pub fn goes_on(&mut self, end: u64) -> bool {
        if self.steps >= self.next_poll && !self.is_stopped {
            self.poll();
        }
        !self.is_stopped && self.steps < end
    }

    pub fn apply(&mut self, priced: &PricedMove) {
        if priced.delta > 0 {
            self.save_best();
        }
        self.state.apply(priced);
        // Applying a move takes several times as long as pricing it, and has to scan the members.
        self.steps += 3 + self.context.model.sizes.largest as u64 / 128;
        self.note_cost();
    }

    /// Call this after changing `state` directly, which must not have raised its cost.
    pub fn note_cost(&mut self) {
        if self.state.cost < self.best.cost {
            self.best.cost = self.state.cost;
            self.best.improvements += u64::from(self.best.cost < self.cost_to_beat);
            self.is_at_best = true;
            self.is_stopped |= self.best.cost <= self.context.goal;
        }
    }

    pub fn return_to_best(&mut self) {
        self.save_best();
        if !self.is_stopped {
            self.state.load(&self.best.plan);
        }
    }

    /// The best plan seen.
    pub fn finish(mut self) -> CostedPlan {
        self.save_best();
        if let Some(run) = self.parallel
            && self.best.cost <= self.context.goal
        {
            run.mark_optimal();
        }
        self.context.record(self.best.cost);
        debug_assert!(self.agrees_with_recount(), "the deltas add up to the recount");
        self.best
    }

    fn agrees_with_recount(&self) -> bool {
        let model = self.context.model;
        let by_deltas = model.scale.penalty_of(self.state.cost);
        (penalty(model.problem, self.state.plan()) - by_deltas).abs() <= 1e-3 + 1e-6 * by_deltas
    }

    fn save_best(&mut self) {
        if self.is_at_best {
            copy_plan(self.state.plan(), &mut self.best.plan);
            self.is_at_best = false;
        }
    }

    fn poll(&mut self) {
        self.next_poll = self.steps + self.steps_per_poll;
        self.context.record(self.best.cost);
        self.is_stopped =
            self.parallel.is_some_and(ParallelRun::is_superseded) || self.context.monitor.must_stop();
    }
}
