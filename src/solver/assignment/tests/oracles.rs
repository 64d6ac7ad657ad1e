//! Two ways to solve a case that share nothing with the solver: brute force, and microlp on the
//! plain model.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

use super::random_cases::RandomCase;
use crate::base::index::TypedIndex;
use crate::solver::assignment::solving::count_loads;
use crate::solver::assignment::*;

impl RandomCase {
    /// The options that the restrictions leave a student, one per slot.
    pub fn open_options(&self, position: LotteryPosition) -> Vec<SlotOption> {
        let mut options = match self.restrictions.pins.get(&position) {
            Some(&pin) => vec![pin],
            None => SlotIndex::range(self.model.slots.len())
                .filter_map(|slot| self.model.cheapest_option(position, slot))
                .collect(),
        };
        options.retain(|option| !self.restrictions.is_forbidden(position, option.slot));
        options
    }

    /// How many required seats stay empty, or `None` if a quota is overfull.
    pub fn missing_seats<'a>(&self, taken: impl IntoIterator<Item = &'a SlotOption>) -> Option<u64> {
        let mut missing = 0;
        for (quota, &load) in count_loads(&self.model, taken).iter_enumerated() {
            let bounds = self.restrictions.quota(&self.model, quota);
            if load > bounds.max {
                return None;
            }
            missing += u64::from(bounds.min.saturating_sub(load));
        }
        Some(missing)
    }

    /// Every result in which no quota is overfull.
    pub fn all_within_maximums(&self) -> Vec<TakenOptions> {
        let mut results = vec![TakenOptions::new()];
        for position in self.model.positions() {
            let options = self.open_options(position);
            for start in std::mem::take(&mut results) {
                for &option in &options {
                    let mut longer = start.clone();
                    longer.push(option);
                    if self.missing_seats(&longer).is_some() {
                        results.push(longer);
                    }
                }
            }
        }
        results
    }

    pub fn all_valid(&self) -> Vec<TakenOptions> {
        let mut results = self.all_within_maximums();
        results.retain(|taken| self.missing_seats(taken) == Some(0));
        results
    }

    /// Everything that is minimised, in order.
    pub fn all_totals(&self, taken: &TakenOptions, previous: Option<&PreviousSlots>) -> Vec<i128> {
        let model = &self.model;
        let mut totals = Vec::new();
        for level in 0..model.costs[CostIndex::new(0)].len() {
            totals.push(taken.iter().map(|option| i128::from(model.costs[option.cost][level])).sum());
        }

        // Moves matter less than the cost levels, and more than the model's tie-breaks.
        let mut moves = 0;
        if let Some(previous) = previous {
            for (now, before) in taken.iter().zip(previous) {
                moves += i128::from(before.is_some_and(|slot| slot != now.slot));
            }
        }
        totals.insert(model.level_count, moves);

        let loads = count_loads(model, taken);
        totals.push(model.evened_quotas.iter().map(|&quota| i128::from(loads[quota]).pow(2)).sum());
        totals
    }

    /// The best total of each cost level, by one integer program per level.
    pub fn totals_by_microlp(&self) -> Option<Vec<i128>> {
        // microlp counts in floating point, so it gets small costs.
        let smallest =
            self.model.costs.iter().flatten().map(|cost| cost.abs()).filter(|&cost| cost > 0).min();
        let unit = if smallest.is_some_and(|cost| cost >= 10_000) { 10_000 } else { 1 };

        let mut totals = Vec::new();
        for _ in 0..self.model.level_count {
            let outcome = match self.program_for_next_level(&totals, unit).solve() {
                Err(microlp::Error::Infeasible) => return None,
                outcome => outcome.unwrap(),
            };
            totals.push(outcome.solution().unwrap().objective().round());
        }
        Some(totals.into_iter().map(|total| total as i128 * i128::from(unit)).collect())
    }

    /// Minimises the first cost level that has no total yet. Costs are counted in `unit`s.
    fn program_for_next_level(&self, earlier_totals: &[f64], unit: i64) -> Problem {
        let model = &self.model;
        let cost = |option: SlotOption, level: usize| (model.level_costs(option.cost)[level] / unit) as f64;

        let mut program = Problem::new(OptimizationDirection::Minimize);
        let mut variables: Vec<(Variable, SlotOption)> = Vec::new();
        for position in model.positions() {
            let mut own = Vec::new();
            for option in self.open_options(position) {
                let variable = program.add_binary_var(cost(option, earlier_totals.len()));
                own.push((variable, 1.0));
                variables.push((variable, option));
            }
            program.add_constraint(own, ComparisonOp::Eq, 1.0);
        }

        for (quota, bounds) in model.quotas.iter_enumerated() {
            let inside = variables.iter().filter(|(_, option)| model.slots[option.slot].contains(&quota));
            let terms = inside.map(|&(variable, option)| (variable, model.weight(option.slot, quota).into()));
            program.add_constraint(terms.clone(), ComparisonOp::Ge, bounds.min.into());
            program.add_constraint(terms, ComparisonOp::Le, bounds.max.min(2 * model.student_count()).into());
        }

        for (level, &total) in earlier_totals.iter().enumerate() {
            let terms = variables.iter().map(|&(variable, option)| (variable, cost(option, level)));
            program.add_constraint(terms, ComparisonOp::Le, total);
        }
        program
    }
}
