//! The default improvement.
//!
//! 1. A short descent over swaps and relocations, then rematching. Most inputs meet the bound here.
//! 2. A tiny input is enumerated, which proves its optimum.
//! 3. The greedy and the matching start are *refined*: each slice of steps goes to whichever of
//!    rematching, descent and tabu search gained most in its last slice.
//! 4. Batches of independent runs follow on all cores, each batch longer than the last. A run anneals,
//!    from a random plan or from the best so far, and is then refined.
//! 5. If only repeats count and some are left, a plan without any is sought under a `symmetry`.
//! 6. With an effort above 1, the batches go on. So more effort never gives a worse plan.
//!
//! It stops at the bound, when most runs from random plans agree on the best penalty, or on a count of
//! steps. A run depends only on the seed, its number and the earlier batches, and of equal results the
//! lowest number wins, so the number of cores changes nothing but the time.

use super::enumeration::enumerate;
use super::local_search::LocalSearch;
use super::parallel::{ParallelRun, run_in_parallel};
use super::rematching::rematch;
use super::symmetry::symmetric_plan;
use super::{annealing, tabu};
use crate::solver::partition::model::{PartitionModel, PlanCost};
use crate::solver::partition::random::RandomStream;
use crate::solver::partition::search::context::{CostedPlan, SearchContext};
use crate::solver::partition::search::start::{Construction, construct};

/// The effort of all runs together, in about nanoseconds: this much, more per movable unit, up to a limit.
const BASE_EFFORT: u64 = 2_400_000_000;
const EFFORT_PER_UNIT: u64 = 2_000_000;
const MOST_EFFORT: u64 = 7_000_000_000;

const DESCENT_STEPS_PER_UNIT: u64 = 100;
const FIRST_RUN_STEPS_PER_UNIT: u64 = 2_000;
/// With more movable units in a round than this, a few long runs gain more than many short ones.
const MANY_UNITS: usize = 200;
/// The search ends once this many random runs, and three in four of all of them, found the best penalty.
const AGREEING_RUNS: usize = 8;
/// A run from a random plan starts at this temperature, as a percentage of the heaviest weight.
const HOT_PERCENT: PlanCost = 30;
const REFINING_SLICES: u64 = 12;

/// The plan that a run begins with.
#[derive(Clone, Copy)]
enum RunStart {
    /// A random plan, annealed from a high temperature.
    Random,
    /// The best so far, annealed from a temperature at which not all of it is lost.
    Best,
    /// A constructed plan, which is only refined.
    Constructed(Construction<'static>),
}

const CONSTRUCTED_BATCH: &[RunStart] =
    &[RunStart::Constructed(Construction::Matching), RunStart::Constructed(Construction::Greedy)];
const RANDOM_BATCH: &[RunStart] = &[RunStart::Random; AGREEING_RUNS];
const SMALL_BATCH: &[RunStart] = &[RunStart::Best, RunStart::Random];
const LARGE_BATCH: &[RunStart] = [[RunStart::Best, RunStart::Random]; 4].as_flattened();

pub fn improve(context: &SearchContext, start: &CostedPlan, threads: usize) -> CostedPlan {
    let model = context.model;
    let units = model.movable.len() as u64;
    let usual_steps = step_budget(model);
    let all_steps = usual_steps.min(context.scaled(usual_steps));

    let mut search = LocalSearch::new(context, start, context.improve_stream());
    let descent_steps = (DESCENT_STEPS_PER_UNIT * units).min(all_steps / 8);
    annealing::descend(&mut search, descent_steps);
    rematch(&mut search, descent_steps / 2);
    let steps_left = all_steps.saturating_sub(search.steps);
    let mut best = search.finish();

    if best.cost > context.goal {
        enumerate(context, &mut best);
    }

    let mut runs = MultiStart {
        context,
        threads,
        best,
        steps_left,
        runs_begun: 0,
        agreeing_runs: AGREEING_RUNS,
        random_costs: Vec::new(),
    };
    let mut steps = FIRST_RUN_STEPS_PER_UNIT * units;
    runs.run_batch(CONSTRUCTED_BATCH, steps.min(all_steps / 10));
    if !has_many_units(model) {
        runs.run_batch(RANDOM_BATCH, steps);
    }
    runs.run_growing_batches(&mut steps);

    if !context.is_optimal(&runs.best)
        && let Some(symmetric) = symmetric_plan(context, threads)
        && runs.is_new_best(symmetric.cost)
    {
        runs.best = CostedPlan { improvements: runs.best.improvements + 1, ..symmetric };
    }

    if context.effort > 1.0 {
        runs.steps_left += context.scaled(usual_steps) - usual_steps;
        runs.agreeing_runs = context.scaled(AGREEING_RUNS as u64) as usize;
        runs.run_growing_batches(&mut steps);
    }
    runs.best
}

fn step_budget(model: &PartitionModel) -> u64 {
    let base = if avoids_repeats_across_rounds(model) { 3 * BASE_EFFORT } else { BASE_EFFORT };
    (base + EFFORT_PER_UNIT * model.movable.len() as u64).min(MOST_EFFORT) / model.step_effort
}

/// In such a problem most runs end a repeat or two short of a perfect plan that exists. So their
/// agreement means little, and more of them pay off.
fn avoids_repeats_across_rounds(model: &PartitionModel) -> bool {
    model.rounds > 1 && model.terms.repeats.weight > 0
}

fn has_many_units(model: &PartitionModel) -> bool {
    model.movable.len() > MANY_UNITS * model.rounds
}

/// The batches of independent runs, and what they have found.
struct MultiStart<'a> {
    context: &'a SearchContext<'a>,
    threads: usize,
    best: CostedPlan,
    steps_left: u64,
    runs_begun: u64,
    /// How many random runs must find the best penalty for the search to end.
    agreeing_runs: usize,
    /// The cost that each run from a random plan ended with.
    random_costs: Vec<PlanCost>,
}

impl MultiStart<'_> {
    /// Goes on until the search is over. `steps` is the length of the next runs.
    fn run_growing_batches(&mut self, steps: &mut u64) {
        if has_many_units(self.context.model) {
            while self.run_batch(SMALL_BATCH, *steps) {
                *steps *= 3;
            }
        } else {
            while self.run_batch(LARGE_BATCH, *steps) {
                *steps += *steps / 3;
            }
        }
    }

    /// Makes one run per start, of about `steps` each. Returns false, without running, if the search is over.
    fn run_batch(&mut self, starts: &[RunStart], mut steps: u64) -> bool {
        if self.is_over() {
            return false;
        }
        let runs = starts.len() as u64;
        // What would be left is too little for a longer batch, so this one takes it.
        if self.steps_left < 3 * steps * runs {
            steps = self.steps_left.div_ceil(runs);
        }

        let results = run_in_parallel(starts.len(), self.threads, |run| {
            if run.is_superseded() || self.context.monitor.must_stop() {
                return None;
            }
            Some(self.run(starts[run.position], steps, run))
        });

        let earlier_improvements = self.best.improvements;
        for (start, result) in starts.iter().zip(results) {
            let Some(result) = result else { continue };
            if matches!(start, RunStart::Random) {
                self.random_costs.push(result.cost);
            }
            if self.is_new_best(result.cost) {
                self.best =
                    CostedPlan { improvements: earlier_improvements + result.improvements.max(1), ..result };
            }
        }
        self.steps_left = self.steps_left.saturating_sub(steps * runs);
        self.runs_begun += runs;
        true
    }

    fn is_over(&self) -> bool {
        self.context.is_optimal(&self.best)
            || self.steps_left == 0
            || self.runs_agree()
            || self.context.monitor.must_stop()
    }

    fn is_new_best(&self, cost: PlanCost) -> bool {
        // The runs after an optimal one were stopped at some arbitrary moment, so they must not count.
        if self.best.cost <= self.context.goal {
            return false;
        }
        cost <= self.context.goal || cost + self.context.model.terms.rounding < self.best.cost
    }

    fn runs_agree(&self) -> bool {
        let model = self.context.model;
        let as_good = self.best.cost + model.terms.rounding;
        let agreeing = self.random_costs.iter().filter(|&&cost| cost <= as_good).count();
        !avoids_repeats_across_rounds(model)
            && agreeing >= self.agreeing_runs
            && 4 * agreeing >= 3 * self.random_costs.len()
    }

    fn run(&self, start: RunStart, steps: u64, run: ParallelRun) -> CostedPlan {
        let context = self.context;
        let terms = &context.model.terms;
        let mut random = context.run_stream(self.runs_begun + run.position as u64);
        let from = match start {
            RunStart::Random => construct(context, Construction::Random, &mut random),
            RunStart::Best => self.best.clone(),
            // This is the very plan of the start of that name, so none of those can be better.
            RunStart::Constructed(construction) => {
                construct(context, construction, &mut context.start_stream())
            }
        };
        let hot_percent = match start {
            RunStart::Random => Some(HOT_PERCENT),
            RunStart::Best => Some(reheating_percent(context.model, &mut random)),
            RunStart::Constructed(_) => None,
        };

        let mut search = LocalSearch::new(context, &from, random).in_parallel(run, self.best.cost);
        if let Some(percent) = hot_percent {
            // Most is decided while the temperature passes that of the heaviest rules, so that part is slow.
            let hot = terms.coarsest / 100 * percent;
            annealing::anneal(&mut search, hot, hot / 3, steps / 10 * 4);
            annealing::anneal(&mut search, hot / 3, terms.finest / 8, steps / 10);
        }
        let steps_left = steps.saturating_sub(search.steps);
        refine(&mut search, steps_left);
        search.finish()
    }
}

/// A temperature for the best plan, as a percentage of the heaviest weight. A large plan holds more that
/// is worth keeping.
fn reheating_percent(model: &PartitionModel, random: &mut RandomStream) -> PlanCost {
    let least = if has_many_units(model) { 8 } else { 15 };
    (least + random.below(least)) as PlanCost
}

/// One of the methods that take turns to refine a plan.
struct RefiningMethod {
    run: fn(&mut LocalSearch, u64),
    /// The method only goes downhill, so it resumes from the best plan.
    starts_at_best: bool,
    last_gain: PlanCost,
}

fn refine(search: &mut LocalSearch, steps: u64) {
    // The first gains give each method one turn, tabu search last.
    let mut methods = [
        RefiningMethod { run: rematch, starts_at_best: true, last_gain: PlanCost::MAX },
        RefiningMethod { run: annealing::descend, starts_at_best: true, last_gain: PlanCost::MAX },
        RefiningMethod { run: tabu::search, starts_at_best: false, last_gain: PlanCost::MAX - 1 },
    ];
    for _ in 0..REFINING_SLICES {
        // A tie goes to the last: when nothing gains any more, only tabu search can leave a local optimum.
        let Some(method) = methods.iter_mut().max_by_key(|method| method.last_gain) else { return };
        if method.starts_at_best {
            search.return_to_best();
        }
        let before = search.best_cost();
        (method.run)(search, steps / REFINING_SLICES);
        method.last_gain = before - search.best_cost();
    }
}
