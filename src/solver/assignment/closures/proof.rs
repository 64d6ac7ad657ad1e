//! A bound for each cost level, by prices and then by microlp. Where it meets the best result, that is the proof.

use super::levels::{Blend, Level, OpenColumns};
use super::pricing::Pricing;
use super::program::ClosureProgram;
use super::search::PlanSearch;
use crate::solver::assignment::problem::AssignmentFailure;

/// The steps for each second of the time limit: for one bound by prices, and for one level in microlp.
const BOUND_STEPS: u64 = 25_000_000;
const PROOF_STEPS: u64 = 100_000_000;
/// A proof that could not visit this many nodes is not begun.
const FEWEST_NODES: u64 = 30;
/// A bound is weak if the levels that come first weigh too little in its blend, so it is tried with each of these.
const EMPHASES: [i64; 3] = [1, 4, 16];

/// A level on which the best result is no worse than a known scaled total.
struct LimitedLevel {
    level: Level,
    most: i128,
}

impl PlanSearch<'_> {
    /// A bound for each level. Each may assume that the levels before it, up to the first that is not proven,
    /// are as good as in the best result so far.
    pub fn prove_levels(&mut self, relaxed_totals: &[i128]) -> Result<Vec<i128>, AssignmentFailure> {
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
                bounds.push(if follows_flow { relaxed_totals[index] } else { self.parties.floor(index) });
                is_proven_so_far &= follows_flow && relaxed_totals[index] == self.best_total(index);
                continue;
            }

            if is_proven_so_far
                && let Some(same) = limits.iter().find(|limit| limit.level.costs == level.costs)
            {
                bound = same.most;
            }
            // Once the proof has failed, only the objective, which comes last, is worth the steps.
            if is_proven_so_far || index + 1 == relaxed_totals.len() {
                bound = self.bound_by_prices(index, &level, &limits, &open, bound)?;
            }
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
            self.settle_prices(&mut pricing, 2 * self.budget.steps(BOUND_STEPS), allowed + reached)?;

            let found = pricing.bound() - allowed;
            let has_helped = found > bound;
            bound = bound.max(found);
            if limits.is_empty() || !pricing.has_settled() || (emphasis > 1 && !has_helped) {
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
