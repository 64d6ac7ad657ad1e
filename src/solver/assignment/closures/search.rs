//! The search for a good plan. Each plan that the prices lead to is filled by the flow, and the best is kept.

use std::time::Instant;

use foldhash::HashSet;

use super::levels::{Blend, Level, OpenColumns};
use super::parties::{Destination, Parties};
use super::plan::Plan;
use super::pricing::{Pricing, Round};
use super::program::ClosureProgram;
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, PreviousSlots, Restrictions, TakenOptions,
};

/// The steps for each second of the time limit.
const SEARCH_STEPS: u64 = 60_000_000;
/// Filling a plan by the flow counts as this many steps for each option of the model.
const STEPS_PER_OPTION_FILLED: u64 = 250;
/// The search ends after so many rounds without a better result, or fewer if there are few parties.
const MOST_IDLE_ROUNDS: usize = 6000;
const IDLE_ROUNDS_PER_PARTY: usize = 30;
/// Prices get at most so many rounds for each party to settle.
const SETTLING_ROUNDS_PER_PARTY: usize = 20;
/// Without an agreement, the plan of the moment is tried after so many rounds.
const ROUNDS_BETWEEN_TRIES: u64 = 400;
/// A plan is given up if it still cannot be filled after so many rounds of closing places.
const MOST_MENDS: usize = 50;

/// Finds the best flow under these restrictions, with all the model's tie-breaks.
pub type FlowSolver<'a> = &'a dyn Fn(&Restrictions) -> Result<TakenOptions, AssignmentFailure>;

pub struct FilledPlan {
    pub taken: TakenOptions,
    totals: Vec<i128>,
    /// How many students it moves from their previous slots.
    moves: usize,
}

pub struct PlanSearch<'a> {
    pub parties: &'a Parties<'a>,
    previous: Option<&'a PreviousSlots>,
    pub budget: &'a AssignmentBudget,
    pub deadline: Instant,
    flow: FlowSolver<'a>,
    tried: HashSet<Plan>,
    flow_steps: u64,
    pub best: Option<FilledPlan>,
}

impl<'a> PlanSearch<'a> {
    pub fn new(
        parties: &'a Parties<'a>,
        previous: Option<&'a PreviousSlots>,
        budget: &'a AssignmentBudget,
        deadline: Instant,
        flow: FlowSolver<'a>,
    ) -> Self {
        Self {
            parties,
            previous,
            budget,
            deadline,
            flow,
            tried: HashSet::default(),
            flow_steps: 0,
            best: None,
        }
    }

    pub fn has_time(&self) -> Result<bool, AssignmentFailure> {
        if self.budget.control.is_cancelled() {
            return Err(AssignmentFailure::Cancelled);
        }
        Ok(Instant::now() < self.deadline)
    }

    pub fn all_open(&self) -> OpenColumns {
        vec![true; self.parties.columns.len()].into()
    }

    /// The best result's total on a level, or more than any if there is none.
    pub fn best_total(&self, level: usize) -> i128 {
        self.best.as_ref().map_or(i128::from(i64::MAX), |best| best.totals[level])
    }

    /// Fills a plan by the flow, after closing what cannot be filled. Returns whether that is the best result so far.
    pub fn try_plan(&mut self, mut plan: Plan) -> Result<bool, AssignmentFailure> {
        let Parties { model, .. } = self.parties;
        plan.open_free_places(self.parties);
        for _ in 0..MOST_MENDS {
            let is_new = self.tried.insert(plan.clone());
            let Some(restrictions) = plan.restrictions(self.parties).filter(|_| is_new) else { break };
            self.flow_steps += STEPS_PER_OPTION_FILLED * model.options.items().len() as u64;
            match (self.flow)(&restrictions) {
                Ok(taken) => return Ok(self.keep_if_best(taken)),
                Err(AssignmentFailure::UnmetMinimums(_)) => {
                    plan.close_short_places(self.parties, &restrictions, &self.budget.control)?;
                }
                Err(AssignmentFailure::Overfull { quota, .. }) => plan.clear_quota(self.parties, quota),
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

    pub fn try_previous_plan(&mut self) -> Result<(), AssignmentFailure> {
        let slots: Option<Vec<_>> =
            self.previous.map(|slots| slots.iter().map(|slot| slot.unwrap_or_default()).collect());
        if let Some(plan) = slots.and_then(|slots| Plan::followed_by(self.parties, &slots)) {
            self.try_plan(plan)?;
        }
        Ok(())
    }

    /// Searches on a blend of all levels.
    pub fn look_for_plans(&mut self) -> Result<(), AssignmentFailure> {
        let open = self.all_open();
        let levels: Vec<Level> =
            (0..self.parties.model.level_count).map(|level| Level::new(self.parties, level, &open)).collect();
        let blend = Blend::new(self.parties, &Vec::from_iter(&levels), 1);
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
        let most_idle_rounds = MOST_IDLE_ROUNDS.min(IDLE_ROUNDS_PER_PARTY * self.parties.members.len());
        while idle_rounds < most_idle_rounds && !meets_bound(self) {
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
    pub fn settle_prices(
        &self,
        pricing: &mut Pricing,
        steps: u64,
        enough: i128,
    ) -> Result<(), AssignmentFailure> {
        let mut round = pricing.raise_bound();
        pricing.expect_rounds(steps / pricing.steps().max(1));
        let mut rounds_left = SETTLING_ROUNDS_PER_PARTY * self.parties.members.len();
        while round == Round::Disputed
            && rounds_left > 0
            && !pricing.has_settled()
            && pricing.bound() < enough
            && pricing.steps() < steps / 2
            && self.has_time()?
        {
            round = pricing.raise_bound();
            rounds_left -= 1;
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
    pub fn ensure_a_result(&mut self) -> Result<(), AssignmentFailure> {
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
