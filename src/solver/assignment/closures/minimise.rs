//! Leads through the stages: the plain flow, the search for plans, and then a bound and a proof for each level.
//!
//! Each stage ends on a count of steps, which grows with the time limit, so that a seed repeats. On an ordinary
//! machine all of them together take about half of that limit. The clock is only there for slower ones.

use std::time::Instant;

use foldhash::HashSet;

use super::levels::{Blend, Level, OpenColumns};
use super::parties::{Destination, Parties};
use super::plan::Plan;
use super::pricing::{Pricing, Round};
use super::program::ClosureProgram;
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, AssignmentModel, PreviousSlots, Restrictions, SlotIndex,
    TakenOptions,
};

/// The steps for each second of the time limit: for the search, for all bounds, and for each level's proof.
const SEARCH_STEPS: u64 = 110_000_000;
const BOUND_STEPS: u64 = 40_000_000;
const PROOF_STEPS: u64 = 100_000_000;
/// Filling a plan by the flow counts as this many steps for each option of the model.
const STEPS_PER_OPTION_FILLED: u64 = 150;
/// The search ends after so many rounds without a better result.
const MOST_IDLE_ROUNDS: u64 = 4000;
/// Without an agreement, the plan of the moment is tried after so many rounds.
const ROUNDS_BETWEEN_TRIES: u64 = 400;
/// A proof that could not visit this many nodes is not begun.
const FEWEST_NODES: u64 = 30;
/// If the levels that come first suffer in a blend, it is tried again with these emphases.
const EMPHASES: [i64; 3] = [1, 4, 16];
/// A plan is given up if it still cannot be filled after so many rounds of closing places.
const MOST_MENDS: usize = 50;

/// Finds the best flow under these restrictions, with all the model's tie-breaks.
pub type FlowSolver<'a> = &'a dyn Fn(&Restrictions) -> Result<TakenOptions, AssignmentFailure>;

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
    let parties = Parties::new(model, restrictions);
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
    let deadline = budget.after_tenths(Instant::now(), 9);
    let parties = Parties::new(model, restrictions);
    let relaxed = flow(restrictions)?;
    let relaxed_totals = model.totals(&relaxed);
    if Plan::followed_by(&parties, &slots_in(&relaxed)).is_some() {
        return Ok(ClosureSolution { taken: relaxed, bounds: relaxed_totals });
    }

    let mut search = PlanSearch {
        parties: &parties,
        previous,
        budget,
        deadline,
        flow,
        tried: HashSet::default(),
        flow_steps: 0,
        best: None,
    };
    search.try_previous_plan()?;
    search.look_for_plans()?;
    search.ensure_a_result()?;
    let bounds = search.prove_levels(&relaxed_totals)?;
    Ok(ClosureSolution { taken: search.best.ok_or(AssignmentFailure::OutOfTime)?.taken, bounds })
}

fn slots_in(taken: &TakenOptions) -> Vec<SlotIndex> {
    taken.iter().map(|option| option.slot).collect()
}

struct FilledPlan {
    taken: TakenOptions,
    totals: Vec<i128>,
    /// How many students it moves from their previous slots.
    moves: usize,
}

struct PlanSearch<'a> {
    parties: &'a Parties<'a>,
    previous: Option<&'a PreviousSlots>,
    budget: &'a AssignmentBudget,
    deadline: Instant,
    flow: FlowSolver<'a>,
    tried: HashSet<Plan>,
    flow_steps: u64,
    best: Option<FilledPlan>,
}

/// Finding plans.
impl PlanSearch<'_> {
    fn has_time(&self) -> Result<bool, AssignmentFailure> {
        if self.budget.control.is_cancelled() {
            return Err(AssignmentFailure::Cancelled);
        }
        Ok(Instant::now() < self.deadline)
    }

    fn all_open(&self) -> OpenColumns {
        vec![true; self.parties.columns.len()].into()
    }

    /// The best result's total on a level, or more than any if there is none.
    fn best_total(&self, level: usize) -> i128 {
        self.best.as_ref().map_or(i128::from(i64::MAX), |best| best.totals[level])
    }

    /// Fills a plan by the flow, after closing what cannot be filled. Returns whether that is the best result so far.
    fn try_plan(&mut self, mut plan: Plan) -> Result<bool, AssignmentFailure> {
        let Parties { model, .. } = self.parties;
        plan.open_free_places(self.parties);
        for _ in 0..MOST_MENDS {
            let is_new = self.tried.insert(plan.clone());
            let Some(restrictions) = plan.restrictions(self.parties).filter(|_| is_new) else { break };
            self.flow_steps += STEPS_PER_OPTION_FILLED * model.options.items().len() as u64;
            match (self.flow)(&restrictions) {
                Ok(taken) => return Ok(self.keep_if_best(taken)),
                Err(AssignmentFailure::UnmetMinimums(_)) => {
                    if !plan.close_short_places(self.parties, &restrictions, &self.budget.control)? {
                        break;
                    }
                }
                Err(AssignmentFailure::Overfull { .. }) => break,
                Err(failure) => return Err(failure),
            }
        }
        Ok(false)
    }

    fn keep_if_best(&mut self, taken: TakenOptions) -> bool {
        let before = self.previous.into_iter().flatten();
        let moves = taken
            .iter()
            .zip(before)
            .filter(|(now, before)| before.is_some_and(|slot| slot != now.slot))
            .count();
        let totals = self.parties.model.totals(&taken);
        let is_best = self.best.as_ref().is_none_or(|best| (&totals, moves) < (&best.totals, best.moves));
        if is_best {
            self.best = Some(FilledPlan { taken, totals, moves });
        }
        is_best
    }

    fn try_previous_plan(&mut self) -> Result<(), AssignmentFailure> {
        let slots: Option<Vec<_>> =
            self.previous.map(|slots| slots.iter().map(|slot| slot.unwrap_or_default()).collect());
        if let Some(plan) = slots.and_then(|slots| Plan::followed_by(self.parties, &slots)) {
            self.try_plan(plan)?;
        }
        Ok(())
    }

    /// Searches on a blend of all levels.
    fn look_for_plans(&mut self) -> Result<(), AssignmentFailure> {
        let open = self.all_open();
        let levels: Vec<Level> =
            (0..self.parties.model.level_count).map(|level| Level::new(self.parties, level, &open)).collect();
        let blend = Blend::new(self.parties, &Vec::from_iter(&levels), EMPHASES[0]);
        let mut pricing = Pricing::new(self.parties, &open, &blend);
        let most_steps = self.budget.steps(SEARCH_STEPS);
        self.settle_prices(&mut pricing, most_steps, i128::MAX)?;
        self.try_plan(pricing.plan())?;

        let bound = pricing.bound();
        self.prefer_previous_slots(&mut pricing);
        let meets_bound = |search: &Self| {
            blend
                .total(levels.iter().enumerate().map(|(index, level)| level.scaled(search.best_total(index))))
                <= bound
        };
        let mut idle_rounds = 0;
        let mut untried_rounds = 0;
        while idle_rounds < MOST_IDLE_ROUNDS && !meets_bound(self) {
            let steps = pricing.steps() + self.flow_steps;
            self.budget.control.step(
                "choosing what runs",
                (steps >> 20) as usize,
                (most_steps >> 20) as usize,
            );
            let round = pricing.seek_agreement();
            let is_last = round == Round::Impossible || steps >= most_steps || !self.has_time()?;
            idle_rounds += 1;
            untried_rounds += 1;
            if round == Round::Agreed || untried_rounds == ROUNDS_BETWEEN_TRIES || is_last {
                untried_rounds = 0;
                if self.try_plan(pricing.plan())? {
                    idle_rounds = 0;
                }
            }
            if is_last {
                break;
            }
        }
        Ok(())
    }

    /// Moves the prices until they settle, or their bound reaches `enough`. It hurries to stay within half of `steps`.
    fn settle_prices(
        &self,
        pricing: &mut Pricing,
        steps: u64,
        enough: i128,
    ) -> Result<(), AssignmentFailure> {
        let mut round = pricing.raise_bound();
        pricing.expect_rounds(steps / pricing.steps().max(1));
        while round == Round::Disputed
            && !pricing.has_settled()
            && pricing.bound() < enough
            && pricing.steps() < steps / 2
            && self.has_time()?
        {
            round = pricing.raise_bound();
        }
        if round == Round::Impossible && self.parties.is_complete {
            Err(AssignmentFailure::INFEASIBLE)
        } else {
            Ok(())
        }
    }

    fn prefer_previous_slots(&self, pricing: &mut Pricing) {
        let Some(previous) = self.previous else { return };
        pricing.prefer(|column| {
            let column = self.parties.columns[column];
            let before = self.parties.members.get(column.row).and_then(|members| previous[members[0]]);
            before.map(Destination::Slot) == Some(column.destination)
        });
    }

    /// Where pins and minimums have let no plan through, microlp finds one or proves that there is none.
    fn ensure_a_result(&mut self) -> Result<(), AssignmentFailure> {
        if self.best.is_none() {
            self.try_plan(Plan::empty(self.parties))?;
        }
        if self.best.is_some() {
            return Ok(());
        }

        let open = self.all_open();
        let mut any_result = Level::new(self.parties, 0, &open);
        any_result.costs.iter_mut().for_each(|cost| *cost = 0);
        let answer = ClosureProgram::new(self.parties, &open, &any_result).solve(
            None,
            self.deadline,
            &self.budget.control,
        );
        if let Some(plan) = answer.plan {
            self.try_plan(plan)?;
        }
        self.has_time()?;
        match self.best {
            Some(_) => Ok(()),
            None if answer.bound == i128::MAX && self.parties.is_complete => {
                Err(AssignmentFailure::INFEASIBLE)
            }
            None => Err(AssignmentFailure::OutOfTime),
        }
    }
}

/// A level on which the best result is no worse than a known scaled total.
struct LimitedLevel {
    level: Level,
    most: i128,
}

/// Proving.
impl PlanSearch<'_> {
    /// A bound for each level. Each may assume that the levels before it, up to the first that is not proven,
    /// are as good as in the best result so far.
    fn prove_levels(&mut self, relaxed_totals: &[i128]) -> Result<Vec<i128>, AssignmentFailure> {
        let mut open = self.all_open();
        let mut limits: Vec<LimitedLevel> = Vec::new();
        let mut bounds = Vec::new();
        let mut is_proven_so_far = true;
        for index in 0..relaxed_totals.len() {
            self.budget.control.step("proving the optimum", index, relaxed_totals.len());
            let level = Level::new(self.parties, index, &open);
            let follows_flow = is_proven_so_far && bounds == relaxed_totals[..index];
            let mut bound = if follows_flow { level.scaled(relaxed_totals[index]).max(0) } else { 0 };
            if !self.parties.is_complete {
                // Only the flow knows every option.
                if follows_flow {
                    bounds.push(relaxed_totals[index]);
                }
                is_proven_so_far &= follows_flow && relaxed_totals[index] == self.best_total(index);
                continue;
            }

            if is_proven_so_far
                && let Some(same) = limits.iter().find(|limit| limit.level.costs == level.costs)
            {
                bound = same.most;
            }
            bound = self.bound_by_prices(index, &level, &limits, &open, bound)?;
            if is_proven_so_far {
                bound = self.bound_by_program(index, &level, &limits, &open, bound)?;
            }
            let reached = level.scaled(self.best_total(index));
            bounds.push(level.unscaled(bound.min(reached)));

            if is_proven_so_far && reached == 0 {
                open.iter_mut().zip(&level.costs).for_each(|(is_open, &cost)| *is_open &= cost == 0);
            } else if is_proven_so_far {
                limits.push(LimitedLevel { level, most: reached });
            }
            is_proven_so_far &= bound >= reached;
        }
        Ok(bounds)
    }

    /// The best result keeps the limits, so its cost on this level is at least the bound of a blend, less what the
    /// limits allow the other levels.
    fn bound_by_prices(
        &mut self,
        index: usize,
        level: &Level,
        limits: &[LimitedLevel],
        open: &OpenColumns,
        mut bound: i128,
    ) -> Result<i128, AssignmentFailure> {
        let levels: Vec<&Level> = limits.iter().map(|limit| &limit.level).chain([level]).collect();
        for emphasis in EMPHASES {
            let reached = level.scaled(self.best_total(index));
            if bound >= reached || !self.has_time()? {
                break;
            }
            let blend = Blend::new(self.parties, &levels, emphasis);
            if blend.weights.last() != Some(&1) {
                break;
            }
            let allowed = blend.total(limits.iter().map(|limit| limit.most));
            let mut pricing = Pricing::new(self.parties, open, &blend);
            self.settle_prices(
                &mut pricing,
                2 * self.budget.steps(BOUND_STEPS) / levels.len() as u64,
                allowed + reached,
            )?;

            let found = pricing.bound() - allowed;
            let has_helped = found > bound;
            bound = bound.max(found);
            if limits.is_empty() || (emphasis > 1 && !has_helped) {
                break;
            }
        }
        Ok(bound)
    }

    /// Asks microlp for a result that is better on this level.
    fn bound_by_program(
        &mut self,
        index: usize,
        level: &Level,
        limits: &[LimitedLevel],
        open: &OpenColumns,
        bound: i128,
    ) -> Result<i128, AssignmentFailure> {
        let reached = level.scaled(self.best_total(index));
        let steps = self.budget.steps(PROOF_STEPS);
        let party_count = self.parties.members.len() as u64;
        if bound >= reached || steps / party_count.pow(2).max(1) < FEWEST_NODES || !self.has_time()? {
            return Ok(bound);
        }

        let mut program = ClosureProgram::new(self.parties, open, level);
        for limit in limits {
            program.limit(&limit.level, limit.most);
        }
        program.limit(level, reached - 1);
        // A larger program gets fewer nodes still, since it is less likely to end in a proof.
        let node_limit = steps / program.row_count().pow(2);
        if node_limit < FEWEST_NODES {
            return Ok(bound);
        }

        let answer = program.solve(Some(node_limit), self.deadline, &self.budget.control);
        if let Some(plan) = answer.plan {
            self.try_plan(plan)?;
        }
        self.has_time()?;
        Ok(bound.max(answer.bound.min(reached)))
    }
}
