//! Tries the formula, and then each symmetry in turn, within a budget of steps.

use super::base_rounds::BaseRounds;
use super::fours::rounds_of_fours;
use super::shifts::{Symmetry, develop};
use crate::base::index::TypedIndex;
use crate::solver::partition::model::PartitionModel;
use crate::solver::partition::problem::{GroupIndex, MemberIndex, Plan};
use crate::solver::partition::search::context::{CostedPlan, SearchContext};
use crate::solver::partition::search::improve::parallel::{ParallelRun, run_in_parallel};
use crate::solver::partition::search::start::repair;

/// The pair classes of more students than this would not fit their table, nor would the search end.
const MOST_STUDENTS: usize = 300;
const ATTEMPTS: u64 = 24;
/// The effort of one attempt, in about nanoseconds, and that of a step for each member of a group.
const ATTEMPT_EFFORT: u64 = 200_000_000;
const STEP_EFFORT_PER_MEMBER: u64 = 12;
/// The attempts draw from the streams of runs with these numbers, which the batches never reach.
const FIRST_STREAM: u64 = 1 << 30;

/// The students of each group in each round, by their positions.
type Rounds = Vec<Vec<Vec<usize>>>;

/// A plan without repeats, repaired to keep the hard rules. `None` if none was found, or if the problem is
/// not only about repeats among strangers.
pub fn symmetric_plan(context: &SearchContext, threads: usize) -> Option<CostedPlan> {
    let model = context.model;
    let is_among_strangers = model.problem.met.is_empty() && context.goal == 0;
    let has_even_groups = model.sizes.smallest > 1 && !model.sizes.are_listed();
    if !(model.terms.has_only_repeats() && is_among_strangers && has_even_groups)
        || model.students > MOST_STUDENTS
    {
        return None;
    }
    let by_formula =
        rounds_of_fours(model.students, model.groups).filter(|rounds| rounds.len() >= model.rounds);
    let rounds = by_formula.or_else(|| by_search(context, threads))?;
    Some(repair(context, &as_plan(model, &rounds)))
}

fn by_search(context: &SearchContext, threads: usize) -> Option<Rounds> {
    let candidates = Symmetry::candidates(context.model);
    let attempts = if candidates.is_empty() { 0 } else { context.scaled(ATTEMPTS).max(1) as usize };
    let results = run_in_parallel(attempts, threads, |run| {
        attempt(context, candidates[run.position % candidates.len()], run)
    });
    results.into_iter().flatten().next()
}

fn attempt(context: &SearchContext, symmetry: Symmetry, run: ParallelRun) -> Option<Rounds> {
    let model = context.model;
    let must_stop = || run.is_superseded() || context.monitor.must_stop();
    if must_stop() {
        return None;
    }
    let steps = ATTEMPT_EFFORT / (STEP_EFFORT_PER_MEMBER * model.sizes.largest as u64);
    let mut random = context.run_stream(FIRST_STREAM + run.position as u64);
    let mut base = BaseRounds::at_random(model, symmetry, &mut random);
    while !base.is_solved() {
        if base.steps >= steps || must_stop() {
            return None;
        }
        base.make_move();
    }
    run.mark_optimal();
    let shifted = |student, shift| symmetry.shifted(student, shift);
    Some(base.groups().iter().flat_map(|round| develop(round, symmetry.order(), shifted)).collect())
}

fn as_plan(model: &PartitionModel, rounds: &Rounds) -> Plan {
    let mut plan = Plan::from(vec![vec![GroupIndex::NONE; model.students].into(); model.rounds]);
    for (group_of, groups) in plan.iter_mut().zip(rounds) {
        for (group, members) in groups.iter().enumerate() {
            for &student in members {
                group_of[MemberIndex::new(student)] = GroupIndex::new(group);
            }
        }
    }
    plan
}
