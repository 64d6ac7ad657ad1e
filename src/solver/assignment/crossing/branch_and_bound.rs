//! Branch and bound, one cost level at a time, for what the cuts leave open.
//!
//! The dual bound puts each variable at its cheaper bound. No result that beats the best known
//! one can be further from there than the gap pays for, and that fixes most variables. microlp
//! searches the rest. A level that is done stays as a row that keeps its total from rising.

use std::time::Instant;

use super::dual_bound::{DualBound, common_divisor, dual_bound, reduced_costs};
use super::microlp_search::{MicrolpAnswer, MicrolpSearch, VariableCosts};
use super::program::{CrossingProgram, VariableIndex, VariableValues};
use super::simplex::Multipliers;
use crate::base::control::Control;
use crate::solver::assignment::flow::ArcCosts;

pub struct BranchAndBound<'a> {
    program: CrossingProgram,
    pub best: Option<VariableValues>,
    /// Whether `best` is proven on every level so far, or without one, that there is none.
    pub is_proven: bool,
    /// The reduced costs of earlier levels, where they are not zero. No result may be worse on
    /// them than `best`.
    earlier_levels: Vec<Vec<(VariableIndex, i128)>>,
    deadline: Instant,
    control: &'a Control,
}

impl<'a> BranchAndBound<'a> {
    pub fn new(
        program: CrossingProgram,
        best: Option<VariableValues>,
        deadline: Instant,
        control: &'a Control,
    ) -> Self {
        Self { program, best, is_proven: true, earlier_levels: Vec::new(), deadline, control }
    }

    /// Minimises one more level, and returns a lower bound on its total.
    pub fn minimise(&mut self, level: &ArcCosts, multipliers: &Multipliers) -> i128 {
        let unit = common_divisor(&self.program, level);
        let dual_bound = dual_bound(&self.program, level, multipliers);
        let bound = dual_bound.rounded_up(unit);

        // microlp prunes by whole steps of the objective, so it gets costs from whole multipliers.
        let whole_multipliers = multipliers.iter().map(|y| y.floor_times(1).div_euclid(unit)).collect();
        let costs = reduced_costs(&self.program, level, |cost| cost / unit, &whole_multipliers);
        match self.best_total(level) {
            Some(total) if total <= bound => {}
            Some(total) => {
                self.narrow_bounds(&dual_bound, total);
                self.branch(&costs);
            }
            None => self.branch(&costs),
        }

        let Some(total) = self.best_total(level).filter(|_| self.is_proven) else { return bound };
        self.narrow_bounds(&dual_bound, total);
        // Without a gap, the narrowed bounds alone keep the total from rising.
        if dual_bound.gap(total) > 0 {
            self.earlier_levels.push(costs.into_iter_enumerated().filter(|&(_, cost)| cost != 0).collect());
        }
        total
    }

    fn best_total(&self, level: &ArcCosts) -> Option<i128> {
        self.best.as_ref().map(|best| self.program.total_cost(level, best))
    }

    /// Leaves each variable only the values that it can have in a result of at most this total.
    fn narrow_bounds(&mut self, dual_bound: &DualBound, total: i128) {
        let gap = dual_bound.gap(total);
        let CrossingProgram { lower, upper, .. } = &mut self.program;
        for (variable, &cost) in dual_bound.reduced_costs.iter_enumerated() {
            if cost == 0 {
                continue;
            }
            let width = (gap / cost.abs()).min((upper[variable] - lower[variable]).into()) as i64;
            if cost > 0 {
                upper[variable] = lower[variable] + width;
            } else {
                lower[variable] = upper[variable] - width;
            }
        }
    }

    /// Lets microlp look for a cheaper result than `best`, or for any.
    fn branch(&mut self, costs: &VariableCosts) {
        let start = self.best.as_ref().unwrap_or(&self.program.lower);
        let mut search = MicrolpSearch::new(&self.program, start, costs);
        for level in &self.earlier_levels {
            search.forbid_rise(level);
        }

        match search.run(self.deadline, self.control) {
            MicrolpAnswer::Found { values, is_optimal } if self.is_acceptable(&values, start, costs) => {
                self.is_proven = is_optimal;
                self.best = Some(values);
            }
            MicrolpAnswer::Infeasible => self.is_proven = self.best.is_none(),
            MicrolpAnswer::Found { .. } | MicrolpAnswer::Unknown => self.is_proven = false,
        }
    }

    /// microlp counts in floating point, so its result is checked in whole numbers.
    fn is_acceptable(&self, values: &VariableValues, start: &VariableValues, costs: &VariableCosts) -> bool {
        let rise =
            |variable: VariableIndex, cost: i128| cost * i128::from(values[variable] - start[variable]);
        let keeps_earlier_levels = self
            .earlier_levels
            .iter()
            .all(|level| level.iter().map(|&(variable, cost)| rise(variable, cost)).sum::<i128>() <= 0);
        let own_rise: i128 = costs.iter_enumerated().map(|(variable, &cost)| rise(variable, cost)).sum();
        self.program.allows(values) && keeps_earlier_levels && (self.best.is_none() || own_rise <= 0)
    }
}
