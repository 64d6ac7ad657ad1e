//! One solve of a problem without sections: the hard rules, the bound, a start, an improvement, and an independent check.

use std::num::NonZero;

use super::model::{PartitionModel, PlanCost, least_cost};
use super::problem::{Improve, NoPlan, PartitionProblem, Plan, SearchOptions, SolvedPlan, Start};
use super::search::{
    CostedPlan, SearchContext, SearchMonitor, arrange, first_plan, improve, number_as_model,
    number_by_leaders, repair, solve_ilp,
};
use super::verify::{check, has_shape, penalty};
use crate::base::control::Control;

/// The best plan that the chosen methods find, using every core.
pub fn find_plan(
    problem: &PartitionProblem,
    options: &SearchOptions,
    control: &Control,
) -> Result<SolvedPlan, NoPlan> {
    find_plan_on(all_threads(), problem, options, control)
}

pub fn all_threads() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// The number of threads changes nothing but the time.
pub fn find_plan_on(
    threads: usize,
    problem: &PartitionProblem,
    options: &SearchOptions,
    control: &Control,
) -> Result<SolvedPlan, NoPlan> {
    let monitor = SearchMonitor::new(control, options.time_limit);
    let model = PartitionModel::new(problem)?;
    let arrangement = arrange(&model, &monitor, find_plan)?;
    fail_if_cancelled(control)?;

    let bound = least_cost(&model);
    fail_if_cancelled(control)?;
    let goal = bound + model.terms.rounding;
    let context = SearchContext {
        model: &model,
        monitor: &monitor,
        seed: options.seed,
        effort: options.effort,
        first_run: first_run(options),
        goal,
        arrangement,
    };

    let previous = PreviousPlan::new(&context, options);
    let by_ilp = if options.start == Start::Ilp { start_by_ilp(&context, options.improve) } else { None };
    let ilp_gave_up =
        options.start == Start::Ilp && !by_ilp.as_ref().is_some_and(|plan| context.is_optimal(plan));
    let mut best = match by_ilp {
        Some(plan) => plan,
        None => first_plan(&context, options, previous.as_ref().map(|previous| &previous.repaired)),
    };
    fail_if_cancelled(control)?;

    context.record(best.cost);
    if !context.is_optimal(&best) {
        best = improve(&context, options.improve, best, threads);
    }
    fail_if_cancelled(control)?;

    let solved = conclude(&context, best, previous, bound)?;
    Ok(SolvedPlan { ilp_gave_up, ..solved })
}

/// A search that goes on from a plan with more effort makes other runs than those that led to the plan.
fn first_run(options: &SearchOptions) -> u64 {
    let goes_on = options.previous.is_some() && options.effort > 1.0;
    if goes_on { (options.effort as u64) << 32 } else { 0 }
}

fn fail_if_cancelled(control: &Control) -> Result<(), NoPlan> {
    if control.is_cancelled() { Err(NoPlan::Cancelled) } else { Ok(()) }
}

/// The plan of the last result, which `Start::Auto` keeps unless the search beats it.
struct PreviousPlan<'a> {
    /// As it was given. It may break the hard rules of this problem.
    given: &'a Plan,
    repaired: CostedPlan,
}

impl<'a> PreviousPlan<'a> {
    fn new(context: &SearchContext, options: &'a SearchOptions) -> Option<Self> {
        let given = options.previous.as_ref()?;
        if options.start != Start::Auto || !has_shape(context.model.problem, given) {
            return None;
        }
        Some(Self { given, repaired: repair(context, &number_as_model(context.model, given)) })
    }
}

fn start_by_ilp(context: &SearchContext, improve: Improve) -> Option<CostedPlan> {
    // A twentieth of the time is kept for the start that may have to stand in, and half of the rest for
    // an improvement.
    let usable = context.monitor.time_left() / 20 * 19;
    solve_ilp(context, if improve == Improve::None { usable } else { usable / 2 })
}

/// Chooses between the best plan and the previous one, numbers the groups, and checks and recounts it.
fn conclude(
    context: &SearchContext,
    mut best: CostedPlan,
    previous: Option<PreviousPlan>,
    bound: PlanCost,
) -> Result<SolvedPlan, NoPlan> {
    let model = context.model;
    let problem = model.problem;
    let proven = context.is_optimal(&best);

    let mut unchanged = None;
    if let Some(PreviousPlan { given, repaired }) = previous
        && repaired.cost <= best.cost + model.terms.rounding
    {
        best = repaired;
        if check(problem, given).is_ok() {
            unchanged = Some(given);
        }
    }

    // A previous plan that needed no repair keeps the numbers of its groups too.
    let mut plan = best.plan;
    match unchanged {
        Some(given) => plan = given.clone(),
        None => number_by_leaders(problem, &mut plan),
    }

    check(problem, &plan)?;
    let penalty = penalty(problem, &plan);
    Ok(SolvedPlan {
        plan,
        penalty,
        bound: if proven { penalty } else { model.scale.penalty_of(bound).min(penalty) },
        proven,
        cut_short: context.monitor.was_cut_short(),
        ilp_gave_up: false,
        improvements: best.improvements,
        trace: context.monitor.finish(penalty),
    })
}
