//! The default improvement.
//!
//! 1. A short descent over swaps and moves, then matching steps. Most cohorts meet the bound here.
//! 2. A tiny input is enumerated, which proves its optimum.
//! 3. The greedy and the matching start are *polished*: each slice of steps goes to whichever of
//!    matching, descent and tabu search gained most in its last slice.
//! 4. Waves of independent runs on all cores, each wave longer than the last. A run anneals, from a
//!    random plan or from the best so far, and is then polished.
//!
//! It stops at the bound, when most runs from random plans agree on the best penalty, or on a count of
//! steps. A run depends only on the seed, its number and the earlier waves, and of equal results the
//! lowest number wins, so the number of cores changes nothing but the time.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::dice::Dice;
use super::enumerate::enumerate;
use super::matching::rematch;
use super::model::{Cost, Model};
use super::start::{Recipe, build};
use super::state::step_effort;
use super::walk::{Found, Task, Walk};
use super::{cooling, tabu};

/// The effort of all runs together: this much, more per movable unit, up to a ceiling.
const BASE_EFFORT: u64 = 2_400_000_000;
const EFFORT_PER_UNIT: u64 = 2_000_000;
const MOST_EFFORT: u64 = 7_000_000_000;

const DESCENT_STEPS_PER_UNIT: u64 = 100;
const FIRST_RUN_STEPS_PER_UNIT: u64 = 2_000;
/// With more movable units in a round than this, a few long runs gain more than many short ones.
const MANY_UNITS: usize = 200;
/// The search ends once this many random runs, and three in four of all of them, found the best penalty.
const AGREEING_RUNS: usize = 8;
const POLISH_SLICES: u64 = 12;

#[derive(Clone, Copy)]
enum Origin {
    /// Annealed from hot.
    Random,
    /// Reheated, but not so far that it is lost.
    Best,
    /// Only polished.
    Built(Recipe<'static>),
}

const BUILT_WAVE: &[Origin] = &[Origin::Built(Recipe::Matching), Origin::Built(Recipe::Greedy)];
const RANDOM_WAVE: &[Origin] = &[Origin::Random; AGREEING_RUNS];
const NARROW_WAVE: &[Origin] = &[Origin::Best, Origin::Random];
const WIDE_WAVE: &[Origin] = [[Origin::Best, Origin::Random]; 4].as_flattened();

pub(super) fn improve(task: &Task, start: Found, threads: usize) -> Found {
    let model = task.model;
    let units = model.movable.len() as u64;
    let base = if plans_against_repeats(model) { 3 * BASE_EFFORT } else { BASE_EFFORT };
    let budget = (base + EFFORT_PER_UNIT * units).min(MOST_EFFORT) / step_effort(model);

    let mut walk = Walk::new(task, &start, Dice::new(task.seed, 1));
    let descent = (DESCENT_STEPS_PER_UNIT * units).min(budget / 8);
    cooling::settle(&mut walk, descent);
    rematch(&mut walk, descent / 2);
    let steps_left = budget.saturating_sub(walk.steps);
    let mut best = walk.finish();
    if best.cost > task.goal {
        enumerate(task, &mut best);
    }

    let mut waves = Waves { task, threads, best, steps_left, runs_begun: 0, random_costs: Vec::new() };
    let mut steps = FIRST_RUN_STEPS_PER_UNIT * units;
    waves.run(BUILT_WAVE, steps.min(budget / 10));
    if is_large(model) {
        while waves.run(NARROW_WAVE, steps) {
            steps *= 3;
        }
    } else {
        waves.run(RANDOM_WAVE, steps);
        while waves.run(WIDE_WAVE, steps) {
            steps += steps / 3;
        }
    }
    waves.best
}

/// Here most runs end a repeat or two short of a perfect plan that exists: their agreement means
/// little, and more of them pay off.
fn plans_against_repeats(model: &Model) -> bool {
    model.rounds > 1 && model.repeat > 0
}

struct Waves<'a> {
    task: &'a Task<'a>,
    threads: usize,
    best: Found,
    steps_left: u64,
    runs_begun: u64,
    random_costs: Vec<Cost>,
}

impl Waves<'_> {
    /// One run per origin, of about `steps` each. False, without running, if the search is over.
    fn run(&mut self, origins: &[Origin], mut steps: u64) -> bool {
        let Task { model, goal, watch, .. } = *self.task;
        if self.best.proven
            || self.best.cost <= goal
            || self.steps_left == 0
            || self.runs_agree()
            || watch.must_stop()
        {
            return false;
        }
        let runs = origins.len() as u64;
        // What would be left is too little for a longer wave, so this one takes it.
        if self.steps_left < 3 * steps * runs {
            steps = self.steps_left.div_ceil(runs);
        }
        let winner = AtomicUsize::new(usize::MAX);
        let results = in_parallel(origins.len(), self.threads, |place| {
            let matters = winner.load(Ordering::Relaxed) > place && !watch.must_stop();
            matters.then(|| self.walk_from(origins[place], steps, place, &winner))
        });
        let earlier = self.best.improvements;
        for (place, found) in results {
            if matches!(origins[place], Origin::Random) {
                self.random_costs.push(found.cost);
            }
            // The runs after a winner were stopped at some moment, so they must not count.
            if self.best.cost > goal && (found.cost <= goal || found.cost + model.rounding < self.best.cost) {
                self.best = Found { improvements: earlier + found.improvements.max(1), ..found };
            }
        }
        self.steps_left = self.steps_left.saturating_sub(steps * runs);
        self.runs_begun += runs;
        true
    }

    fn runs_agree(&self) -> bool {
        let model = self.task.model;
        let agreeing =
            self.random_costs.iter().filter(|&&cost| cost <= self.best.cost + model.rounding).count();
        !plans_against_repeats(model)
            && agreeing >= AGREEING_RUNS
            && 4 * agreeing >= 3 * self.random_costs.len()
    }

    fn walk_from(&self, origin: Origin, steps: u64, place: usize, winner: &AtomicUsize) -> Found {
        let (task, model) = (self.task, self.task.model);
        let mut dice = Dice::new(task.seed, 2 + self.runs_begun + place as u64);
        let percent = |share: Cost| model.coarsest / 100 * share;
        let (from, hot) = match origin {
            Origin::Random => (build(task, Recipe::Random, &mut dice), Some(percent(30))),
            Origin::Best => (self.best.clone(), Some(percent(reheat(model, &mut dice)))),
            // With the dice of the named starts, so that none of those can be better.
            Origin::Built(recipe) => (build(task, recipe, &mut Dice::new(task.seed, 0)), None),
        };
        let mut walk = Walk::new(task, &from, dice).racing(place, winner).counting_below(self.best.cost);
        if let Some(hot) = hot {
            // Most is decided while the heaviest rules freeze.
            cooling::cool(&mut walk, hot, hot / 3, steps / 10 * 4);
            cooling::cool(&mut walk, hot / 3, model.finest / 8, steps / 10);
        }
        let left = steps.saturating_sub(walk.steps);
        polish(&mut walk, left);
        walk.finish()
    }
}

/// As a percentage of the heaviest weight. A large plan holds more that is worth keeping.
fn reheat(model: &Model, dice: &mut Dice) -> Cost {
    (if is_large(model) { 8 + dice.below(8) } else { 15 + dice.below(15) }) as Cost
}

fn is_large(model: &Model) -> bool {
    model.movable.len() > MANY_UNITS * model.rounds
}

fn polish(walk: &mut Walk, steps: u64) {
    const TABU: usize = 2;
    let methods: [fn(&mut Walk, u64); 3] = [rematch, cooling::settle, tabu::search];
    let mut gains = [Cost::MAX, Cost::MAX, Cost::MAX - 1];
    for _ in 0..POLISH_SLICES {
        // A tie goes to the last: when nothing gains any more, only tabu search can climb out.
        let chosen = (0..methods.len()).max_by_key(|&method| gains[method]).unwrap_or(TABU);
        if chosen != TABU {
            walk.return_to_best();
        }
        let before = walk.best_cost();
        methods[chosen](walk, steps / POLISH_SLICES);
        gains[chosen] = before - walk.best_cost();
    }
}

/// The results of jobs `0..jobs`, in that order, whichever thread ran them.
fn in_parallel(
    jobs: usize,
    threads: usize,
    run: impl Fn(usize) -> Option<Found> + Sync,
) -> Vec<(usize, Found)> {
    let next = AtomicUsize::new(0);
    let work = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claimed.take_while(|&job| job < jobs).filter_map(|job| Some((job, run(job)?))).collect::<Vec<_>>()
    };
    let mut results = std::thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let helpers: Vec<_> = (1..threads.min(jobs))
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let mut results = work();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(job, _)| job);
    results
}
