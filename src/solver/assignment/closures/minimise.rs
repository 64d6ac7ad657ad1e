//! Leads through the stages: the plain flow, the search for plans, and then a bound and a proof for each level.
//!
//! Each stage ends on a count of steps, which grows with the time limit, so that a seed repeats. On an ordinary
//! machine all of them together take about half of that limit. The clock is only there for slower ones.

use std::time::Instant;

use super::parties::Parties;
use super::plan::Plan;
use super::search::{FlowSolver, PlanSearch};
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, AssignmentModel, PreviousSlots, Restrictions, SlotIndex,
    TakenOptions,
};

/// How many columns teams get off their lists. A sample is enough to find plans, but a proof needs all.
const OFF_LIST_COLUMNS_SEARCHED: usize = 10_000;
const OFF_LIST_COLUMNS_PROVEN: usize = 400_000;

pub struct ClosureSolution {
    pub taken: TakenOptions,
    /// For each level, a total that the best result cannot be below.
    pub bounds: Vec<i128>,
}

/// The restrictions under which any flow runs the same places as `taken` does, with the same teams at them.
pub fn restrictions_keeping_plan(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    taken: &TakenOptions,
) -> Option<Restrictions> {
    let parties = Parties::new(model, restrictions, 0);
    let mut plan = Plan::followed_by(&parties, &slots_in(taken))?;
    plan.open_free_places(&parties);
    plan.restrictions(&parties)
}

pub fn minimise_closures(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    previous: Option<&PreviousSlots>,
    budget: &AssignmentBudget,
    flow: FlowSolver,
) -> Result<ClosureSolution, AssignmentFailure> {
    let started = Instant::now();
    let deadline = budget.after_tenths(started, 6);
    let parties = Parties::new(model, restrictions, OFF_LIST_COLUMNS_SEARCHED);
    let relaxed = flow(restrictions)?;
    let relaxed_totals = model.totals(&relaxed);
    if Plan::followed_by(&parties, &slots_in(&relaxed)).is_some() {
        return Ok(ClosureSolution { taken: relaxed, bounds: relaxed_totals });
    }

    let mut search = PlanSearch::new(&parties, previous, budget, deadline, flow);
    search.try_previous_plan()?;
    search.look_for_plans()?;
    let fuller = (!parties.is_complete).then(|| Parties::new(model, restrictions, OFF_LIST_COLUMNS_PROVEN));
    search.deadline = budget.after_tenths(started, 9);
    search.parties = fuller.as_ref().unwrap_or(&parties);
    search.ensure_a_result()?;
    let bounds = search.prove_levels(&relaxed_totals)?;
    Ok(ClosureSolution { taken: search.best.ok_or(AssignmentFailure::OutOfTime)?.taken, bounds })
}

fn slots_in(taken: &TakenOptions) -> Vec<SlotIndex> {
    taken.iter().map(|option| option.slot).collect()
}
