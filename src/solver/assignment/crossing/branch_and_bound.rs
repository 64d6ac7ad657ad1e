//! Branch and bound, one cost level at a time, for what the cuts leave open.
//!
//! For any multipliers `y`, a level's total is `y·b + Σ d·x`, with the reduced costs `d = c − yA`.
//! Putting each variable at its cheaper bound gives a lower bound. No result that beats the best
//! known one can be further from there than the gap pays for, and that fixes most variables. microlp
//! searches the rest. A level that is done stays as a row that keeps its total from rising.

use std::time::Instant;

use super::microlp_search::{MicrolpAnswer, MicrolpSearch, VariableCosts};
use super::program::{CrossingProgram, EquationIndex, VariableIndex, VariableValues};
use super::simplex::Multipliers;
use crate::base::arithmetic::gcd;
use crate::base::control::Control;
use crate::base::index::IndexVec;
use crate::solver::assignment::flow::ArcCosts;

/// For the lower bound, multipliers are rounded to this many parts of 1. Every number up to 16 divides
/// it, so those with small denominators stay exact.
const PARTS: i64 = 720_720;

/// A lower bound on one cost level. Its numbers are in `PARTS`.
struct DualBound {
    reduced_costs: VariableCosts,
    /// The total with each variable at its cheaper bound.
    least_total: i128,
}

impl DualBound {
    /// How far a total lies above the bound, in `PARTS`.
    fn gap(&self, total: i128) -> i128 {
        total * i128::from(PARTS) - self.least_total
    }

    /// The bound as a total, which must be a multiple of `unit`.
    fn rounded_up(&self, unit: i128) -> i128 {
        -(-self.least_total).div_euclid(unit * i128::from(PARTS)) * unit
    }
}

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
        let unit = self.common_divisor(level);
        let dual_bound = self.dual_bound(level, multipliers);
        let bound = dual_bound.rounded_up(unit);

        // microlp prunes by whole steps of the objective, so it gets costs from whole multipliers.
        let whole_multipliers = multipliers.iter().map(|y| y.floor_times(1).div_euclid(unit)).collect();
        let costs = self.reduced_costs(level, |cost| cost / unit, &whole_multipliers);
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

    /// A lower bound on a level's total, from any multipliers.
    pub fn bound(&self, level: &ArcCosts, multipliers: &Multipliers) -> i128 {
        self.dual_bound(level, multipliers).rounded_up(self.common_divisor(level))
    }

    fn best_total(&self, level: &ArcCosts) -> Option<i128> {
        self.best.as_ref().map(|best| self.program.total_cost(level, best))
    }

    /// The largest number that divides every cost of a level, and at least 1.
    fn common_divisor(&self, level: &ArcCosts) -> i128 {
        let mut divisor = 0;
        for variable in self.program.variables() {
            divisor = gcd(divisor, i128::from(self.program.cost(level, variable)).abs());
        }
        divisor.max(1)
    }

    fn dual_bound(&self, level: &ArcCosts, multipliers: &Multipliers) -> DualBound {
        let multipliers = multipliers.iter().map(|y| y.floor_times(PARTS)).collect();
        let reduced_costs = self.reduced_costs(level, |cost| cost * i128::from(PARTS), &multipliers);

        let mut least_total = 0;
        for (multiplier, &target) in multipliers.iter().zip(&self.program.targets) {
            least_total += multiplier * i128::from(target);
        }
        for (variable, &cost) in reduced_costs.iter_enumerated() {
            let cheaper_bound =
                if cost < 0 { self.program.upper[variable] } else { self.program.lower[variable] };
            least_total += cost * i128::from(cheaper_bound);
        }
        DualBound { reduced_costs, least_total }
    }

    /// `scale` brings a cost to the unit that the multipliers are in.
    fn reduced_costs(
        &self,
        level: &ArcCosts,
        scale: impl Fn(i128) -> i128,
        multipliers: &IndexVec<EquationIndex, i128>,
    ) -> VariableCosts {
        let mut reduced_costs = VariableCosts::with_capacity(self.program.variable_count());
        for variable in self.program.variables() {
            let mut cost = scale(self.program.cost(level, variable).into());
            for entry in self.program.column(variable) {
                cost -= multipliers[entry.index] * i128::from(entry.weight);
            }
            reduced_costs.push(cost);
        }
        reduced_costs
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
