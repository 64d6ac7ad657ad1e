//! One solve: the hard rules, the bound, a start, an improvement, and an independent check.

use std::num::NonZero;

use super::bound::least_cost;
use super::check::{check, has_shape};
use super::dice::Dice;
use super::lattice::lattice;
use super::model::Model;
use super::numbering::{number_as_model, number_by_leaders};
use super::recount::penalty;
use super::skeleton::skeleton;
use super::start::{Recipe, build};
use super::state::step_effort;
use super::walk::{Found, Task, Walk};
use super::watch::Watch;
use super::{Failure, Improve, Plan, Problem, Search, Solved, Start, auto, classic, ilp, matching};
use crate::base::control::Control;

/// The published methods run for a fixed time. Here they get this many steps per movable unit, within
/// an effort of about two seconds.
const CLASSIC_STEPS_PER_UNIT: u64 = 40_000;
const CLASSIC_EFFORT: u64 = 2_000_000_000;

pub fn solve(problem: &Problem, search: &Search, control: &Control) -> Result<Solved, Failure> {
    solve_on(std::thread::available_parallelism().map_or(1, NonZero::get), problem, search, control)
}

pub(super) fn solve_on(
    threads: usize,
    problem: &Problem,
    search: &Search,
    control: &Control,
) -> Result<Solved, Failure> {
    let watch = Watch::new(control, search.time_limit);
    let not_cancelled = || if control.is_cancelled() { Err(Failure::Cancelled) } else { Ok(()) };
    let model = Model::new(problem)?;
    let skeleton = skeleton(&model, &watch)?;
    not_cancelled()?;
    let bound = least_cost(&model);
    not_cancelled()?;
    let task =
        Task { model: &model, watch: &watch, seed: search.seed, goal: bound + model.rounding, skeleton };

    let previous =
        search.previous.as_ref().filter(|plan| search.start == Start::Auto && has_shape(problem, plan));
    let repaired = previous.map(|plan| repair(&task, &number_as_model(&model, plan)));
    let by_ilp = (search.start == Start::Ilp).then(|| {
        // Some time is kept for the start that may have to stand in, and half for an improvement.
        let share = if search.improve == Improve::None { 1 } else { 2 };
        ilp::solve(&task, watch.time_left() / 20 * 19 / share)
    });
    let is_optimal = |found: &Found| found.proven || found.cost <= task.goal;
    let ilp_gave_up = by_ilp.as_ref().is_some_and(|found| !found.as_ref().is_some_and(is_optimal));
    let start = by_ilp.flatten().unwrap_or_else(|| first_plan(&task, search, repaired.as_ref()));
    not_cancelled()?;
    watch.record(model.penalty_of(start.cost));
    let mut best = if is_optimal(&start) { start } else { improve(&task, search.improve, start, threads) };
    not_cancelled()?;

    let proven = is_optimal(&best);
    let kept = repaired.filter(|repaired| repaired.cost <= best.cost + model.rounding);
    let intact = previous.filter(|plan| kept.is_some() && check(problem, plan).is_ok());
    best = kept.unwrap_or(best);
    number_by_leaders(problem, &mut best.plan);
    let plan = intact.cloned().unwrap_or(best.plan);
    check(problem, &plan)?;
    let penalty = penalty(problem, &plan);
    Ok(Solved {
        plan,
        penalty,
        bound: if proven { penalty } else { model.penalty_of(bound).min(penalty) },
        proven,
        cut_short: watch.was_cut_short(),
        ilp_gave_up,
        improvements: best.improvements,
        trace: watch.finish(penalty),
    })
}

fn repair(task: &Task, plan: &Plan) -> Found {
    build(task, Recipe::Repair(plan), &mut Dice::new(task.seed, 0))
}

fn first_plan(task: &Task, search: &Search, previous: Option<&Found>) -> Found {
    let by = |recipe| build(task, recipe, &mut Dice::new(task.seed, 0));
    match search.start {
        Start::Random => by(Recipe::Random),
        Start::Greedy => by(Recipe::Greedy),
        Start::Matching | Start::Ilp => by(Recipe::Matching),
        Start::Auto => {
            let recipes: &[_] = match search.improve {
                Improve::Auto => &[Recipe::QuickGreedy],
                _ => &[Recipe::Greedy, Recipe::Matching, Recipe::Random],
            };
            let by_algebra = (task.model.rounds > 1).then(|| lattice(task.model));
            let mut best = previous.cloned();
            for recipe in recipes.iter().copied().chain(by_algebra.as_ref().map(Recipe::Repair)) {
                if best.as_ref().is_some_and(|best| best.cost <= task.goal || task.watch.must_stop()) {
                    break;
                }
                best = best.into_iter().chain([by(recipe)]).min_by_key(|found| found.cost);
            }
            best.expect("the first recipe gives a plan")
        }
    }
}

fn improve(task: &Task, method: Improve, start: Found, threads: usize) -> Found {
    let classic: fn(&mut Walk, u64) = match method {
        Improve::None => return start,
        Improve::Auto => return auto::improve(task, start, threads),
        Improve::Descent => classic::descend,
        Improve::Tabu => classic::tabu,
        Improve::TabuWorst => classic::tabu_from_worst,
        Improve::Annealing => classic::anneal,
        Improve::Matching => matching::rematch,
    };
    let units = task.model.movable.len() as u64;
    // A tiny input has few plans, and soon has seen them all.
    let steps = (CLASSIC_STEPS_PER_UNIT.min(20 * units * units) * units)
        .min(CLASSIC_EFFORT / step_effort(task.model));
    let mut walk = Walk::new(task, &start, Dice::new(task.seed, 1));
    classic(&mut walk, steps);
    walk.finish()
}
