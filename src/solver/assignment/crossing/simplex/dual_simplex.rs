//! The dual simplex method in exact fractions, on all cost levels at once.
//!
//! Each equation has a multiplier `y` on each level, and each variable the reduced cost `c − yA`,
//! which is compared level by level. The invariant is that of the flow: no variable can move in a
//! direction that gains. Any multipliers will do as a start. Each variable goes to the bound that
//! they favour, and an artificial variable that must end at 0 takes up the residual of each equation.
//! From the potentials of the nested flow, only the broken crossing quotas have a residual, so the
//! work stays near them.
//!
//! A pivot takes a basic variable that is out of bounds, and swaps it for the variable that mends it
//! at the least cost. A last level of small random costs, the perturbation, keeps ties from cycling.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::time::Instant;

use super::inverse::{BasisIndex, BasisInverse, NON_BASIC, SparseEntry, SparseVector};
use super::ratio::Ratio;
use crate::base::control::Control;
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lottery;
use crate::solver::assignment::crossing::program::{
    ARTIFICIAL, CrossingProgram, EquationIndex, VariableIndex, VariableValues,
};
use crate::solver::assignment::flow::ArcCosts;

/// The method gives up when the inverse has more entries than this, which take about 150 MB.
const MOST_INVERSE_ENTRIES: usize = 8_000_000;

/// The dual value of each equation, on one cost level.
pub type Multipliers = IndexVec<EquationIndex, Ratio>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SimplexFailure {
    Infeasible,
    /// It ran out of time, memory or digits, or was cancelled.
    GaveUp,
}

/// A basic variable whose value is not whole.
#[derive(Clone, Copy)]
pub struct FractionalVariable {
    pub basis_index: BasisIndex,
    pub variable: VariableIndex,
    pub value: Ratio,
}

#[derive(Clone, Copy)]
struct BasicVariable {
    /// This may be `ARTIFICIAL`.
    variable: VariableIndex,
    value: Ratio,
}

pub struct DualSimplex<'a> {
    pub program: CrossingProgram,
    levels: &'a [ArcCosts<'a>],
    /// For each of `levels`, and last for the perturbation.
    pub multipliers: Vec<Multipliers>,
    perturbation: IndexVec<VariableIndex, i32>,
    /// The value of each variable while it is not basic.
    pub non_basic_values: VariableValues,
    basis_indexes: IndexVec<VariableIndex, BasisIndex>,
    basis: IndexVec<BasisIndex, BasicVariable>,
    inverse: BasisInverse,
    /// The basic variables that are out of bounds, by `urgency`. An entry is stale if that has changed since.
    out_of_bounds: BinaryHeap<(u32, BasisIndex)>,
    /// Working space for `tableau_row`. It is all zero between calls.
    row_sums: IndexVec<VariableIndex, Ratio>,
    has_overflowed: bool,
}

impl<'a> DualSimplex<'a> {
    /// Variables with no reduced cost begin at `start`. Missing levels of `multipliers` are zero.
    pub fn new(
        program: CrossingProgram,
        levels: &'a [ArcCosts],
        mut multipliers: Vec<Multipliers>,
        start: VariableValues,
    ) -> Self {
        let equation_count = program.rows.len();
        let variable_count = program.variable_count();
        multipliers.resize(levels.len() + 1, vec![Ratio::ZERO; equation_count].into());
        let mut simplex = Self {
            program,
            levels,
            multipliers,
            perturbation: vec![0; variable_count].into(),
            non_basic_values: start,
            basis_indexes: vec![NON_BASIC; variable_count].into(),
            basis: IndexVec::with_capacity(equation_count),
            inverse: BasisInverse::identity(equation_count),
            out_of_bounds: BinaryHeap::new(),
            row_sums: vec![Ratio::ZERO; variable_count].into(),
            has_overflowed: false,
        };

        for variable in simplex.program.variables() {
            simplex.set_first_value(variable);
        }
        for equation in simplex.program.equations() {
            simplex.add_artificial(equation);
        }
        simplex
    }

    /// Pivots to the optimum in fractions.
    pub fn optimise(&mut self, deadline: Instant, control: &Control) -> Result<(), SimplexFailure> {
        while let Some((urgency, leaving)) = self.out_of_bounds.pop() {
            let Some(bound) = self.broken_bound(leaving) else { continue };
            if self.urgency(leaving, bound) != urgency {
                continue;
            }
            if control.is_cancelled()
                || Instant::now() >= deadline
                || self.inverse.entry_count() > MOST_INVERSE_ENTRIES
            {
                self.queue_if_out_of_bounds(leaving);
                return Err(SimplexFailure::GaveUp);
            }

            let Some(entering) = self.cheapest_entering(leaving, bound) else {
                self.check_overflow()?;
                return Err(SimplexFailure::Infeasible);
            };
            self.update_multipliers(leaving, entering);
            self.pivot(leaving, bound, entering);
            self.check_overflow()?;
        }
        if self.has_overflowed { Err(SimplexFailure::GaveUp) } else { Ok(()) }
    }

    /// The value of each variable, rounded down.
    pub fn values(&self) -> VariableValues {
        let mut values = self.non_basic_values.clone();
        for basic in &self.basis {
            if basic.variable != ARTIFICIAL {
                values[basic.variable] = basic.value.floor();
            }
        }
        values
    }

    pub fn fractional_variables(&self) -> impl Iterator<Item = FractionalVariable> {
        BasisIndex::range(self.basis.len()).zip(&self.basis).filter(|(_, basic)| !basic.value.is_whole()).map(
            |(basis_index, &BasicVariable { variable, value })| FractionalVariable {
                basis_index,
                variable,
                value,
            },
        )
    }

    /// The sum of squares of a row of the inverse.
    pub fn squared_norm(&self, index: BasisIndex) -> f32 {
        self.inverse.squared_norm(index)
    }

    /// How much a basic variable falls per unit of each non-basic variable that is not fixed.
    pub fn tableau_row(&mut self, index: BasisIndex) -> SparseVector<VariableIndex> {
        let mut row = SparseVector::new();
        for factor in self.inverse.row(index).iter() {
            for term in &self.program.rows[factor.index] {
                if self.basis_indexes[term.index] != NON_BASIC {
                    continue;
                }
                let sum = &mut self.row_sums[term.index];
                if *sum == Ratio::ZERO {
                    row.push(SparseEntry { index: term.index, value: Ratio::ZERO });
                }
                *sum = *sum + factor.value * Ratio::from(term.weight);
            }
        }

        // A variable is listed again if its sum passed through zero. Only its first entry gets the sum.
        row.retain_mut(|entry| {
            entry.value = std::mem::replace(&mut self.row_sums[entry.index], Ratio::ZERO);
            self.has_overflowed |= entry.value.has_overflowed();
            entry.value != Ratio::ZERO && self.program.lower[entry.index] < self.program.upper[entry.index]
        });
        row
    }

    /// Gives another value to a non-basic variable that has no reduced cost.
    pub fn move_non_basic(&mut self, variable: VariableIndex, value: i64) {
        let column = self.inverse.times(self.program.column(variable));
        self.move_basics(&column, Ratio::from(value - self.non_basic_values[variable]));
        self.non_basic_values[variable] = value;
    }

    /// The variable must be basic.
    pub fn tighten_upper_bound(&mut self, variable: VariableIndex, upper: i64) {
        self.program.upper[variable] = upper;
        self.queue_if_out_of_bounds(self.basis_indexes[variable]);
    }

    /// Makes room for the cut that was just added to the program. It must name no basic variable.
    pub fn adopt_cut(&mut self) {
        self.perturbation.push(0);
        self.non_basic_values.push(0);
        self.basis_indexes.push(NON_BASIC);
        self.row_sums.push(Ratio::ZERO);

        for level in &mut self.multipliers {
            level.push(Ratio::ZERO);
        }
        self.inverse.grow();
        self.add_artificial(EquationIndex::new(self.basis.len()));
    }

    /// Puts a variable at the bound that its reduced cost favours, and perturbs it towards that bound.
    fn set_first_value(&mut self, variable: VariableIndex) {
        let mut reduced_costs = (0..self.levels.len()).map(|level| self.reduced_cost(level, variable));
        let deciding_cost = reduced_costs.find(|&cost| cost != Ratio::ZERO).unwrap_or(Ratio::ZERO);
        self.has_overflowed |= deciding_cost.has_overflowed();

        let lower = self.program.lower[variable];
        let upper = self.program.upper[variable];
        let value = match deciding_cost.sign() {
            0 => self.non_basic_values[variable].min(upper).max(lower),
            1 => lower,
            _ => upper,
        };
        self.non_basic_values[variable] = value;

        let size = (1 << 16) + (lottery::mix(variable.get() as u64) >> 48) as i32;
        let sign = i32::from(value == lower) - i32::from(value == upper);
        self.perturbation[variable] = sign * size;
    }

    /// Extends the basis by an artificial variable that makes this equation hold.
    fn add_artificial(&mut self, equation: EquationIndex) {
        let value = Ratio::from(self.program.residual(equation, &self.non_basic_values));
        let index = self.basis.push_and_get_key(BasicVariable { variable: ARTIFICIAL, value });
        self.queue_if_out_of_bounds(index);
    }

    fn check_overflow(&self) -> Result<(), SimplexFailure> {
        if self.has_overflowed || self.inverse.has_overflowed() {
            Err(SimplexFailure::GaveUp)
        } else {
            Ok(())
        }
    }

    /// The level after the last of `levels` is the perturbation.
    fn reduced_cost(&self, level: usize, variable: VariableIndex) -> Ratio {
        let cost = match self.levels.get(level) {
            Some(costs) => self.program.cost(costs, variable),
            None => self.perturbation[variable].into(),
        };
        let multipliers = &self.multipliers[level];
        self.program.column(variable).fold(Ratio::from(cost), |rest, entry| {
            rest + multipliers[entry.index] * Ratio::from(-entry.weight)
        })
    }

    /// The bound that a basic variable lies beyond, if any.
    fn broken_bound(&self, index: BasisIndex) -> Option<i64> {
        // Both bounds of an artificial variable are 0.
        let BasicVariable { variable, value } = self.basis[index];
        let lower = self.program.lower.get(variable).copied().unwrap_or(0);
        let upper = self.program.upper.get(variable).copied().unwrap_or(0);
        if value.compare(lower.into()).is_lt() {
            Some(lower)
        } else if value.compare(upper.into()).is_gt() {
            Some(upper)
        } else {
            None
        }
    }

    /// The distance from the bound over the squared norm of the row, because short rows are cheap to
    /// mend. It is not negative, so its bits sort as it does.
    fn urgency(&self, index: BasisIndex, bound: i64) -> u32 {
        let excess = (self.basis[index].value - Ratio::from(bound)).to_f32();
        (excess.abs() / self.inverse.squared_norm(index)).to_bits()
    }

    fn queue_if_out_of_bounds(&mut self, index: BasisIndex) {
        if let Some(bound) = self.broken_bound(index) {
            self.out_of_bounds.push((self.urgency(index, bound), index));
        }
    }

    /// The entry of the tableau row whose variable takes `leaving` to `bound` at the least cost.
    fn cheapest_entering(&mut self, leaving: BasisIndex, bound: i64) -> Option<SparseEntry<VariableIndex>> {
        let excess_sign = self.basis[leaving].value.compare(bound.into()) as i64;
        let mut candidates = self.tableau_row(leaving);
        candidates.retain(|entry| {
            let must_rise = entry.value.sign() == excess_sign;
            let limits = if must_rise { &self.program.upper } else { &self.program.lower };
            self.non_basic_values[entry.index] != limits[entry.index]
        });

        for level in 0..self.multipliers.len() {
            self.keep_cheapest(&mut candidates, level, excess_sign);
            if candidates.len() < 2 {
                break;
            }
        }
        candidates.first().copied()
    }

    /// The ratio test on one level: keeps the candidates that cost least per unit of excess removed.
    fn keep_cheapest(
        &mut self,
        candidates: &mut SparseVector<VariableIndex>,
        level: usize,
        excess_sign: i64,
    ) {
        let mut least = Ratio::ZERO;
        let mut kept = 0;
        for next in 0..candidates.len() {
            let candidate = candidates[next];
            let cost = self.reduced_cost(level, candidate.index) / candidate.value * Ratio::from(excess_sign);
            self.has_overflowed |= cost.has_overflowed();
            match cost.compare(least) {
                Ordering::Equal => {}
                Ordering::Greater if kept > 0 => continue,
                Ordering::Greater | Ordering::Less => {
                    least = cost;
                    kept = 0;
                }
            }
            candidates[kept] = candidate;
            kept += 1;
        }
        candidates.truncate(kept);
    }

    /// Moves the multipliers so that the entering variable has no reduced cost on any level.
    fn update_multipliers(&mut self, leaving: BasisIndex, entering: SparseEntry<VariableIndex>) {
        let row = self.inverse.row(leaving);
        for level in 0..self.multipliers.len() {
            let step = self.reduced_cost(level, entering.index) / entering.value;
            if step == Ratio::ZERO {
                continue;
            }
            for factor in row.iter() {
                let multiplier = &mut self.multipliers[level][factor.index];
                *multiplier = *multiplier + step * factor.value;
                self.has_overflowed |= multiplier.has_overflowed();
            }
        }
    }

    /// Leaves the basic variable at `bound`, and gives its position in the basis to the entering one.
    fn pivot(&mut self, leaving: BasisIndex, bound: i64, entering: SparseEntry<VariableIndex>) {
        let old = self.basis[leaving];
        if old.variable != ARTIFICIAL {
            self.basis_indexes[old.variable] = NON_BASIC;
            self.non_basic_values[old.variable] = bound;
        }

        let amount = (old.value - Ratio::from(bound)) / entering.value;
        let column = self.inverse.times(self.program.column(entering.index));
        self.inverse.replace(leaving, &column, entering.value);
        self.move_basics(&column, amount);

        let value = amount + Ratio::from(self.non_basic_values[entering.index]);
        self.has_overflowed |= value.has_overflowed();
        self.basis[leaving] = BasicVariable { variable: entering.index, value };
        self.basis_indexes[entering.index] = leaving;
        self.queue_if_out_of_bounds(leaving);
    }

    /// Keeps the equations when a non-basic variable rises by `amount`. `column` is the inverse times
    /// its column.
    fn move_basics(&mut self, column: &SparseVector<BasisIndex>, amount: Ratio) {
        for entry in column {
            let value = &mut self.basis[entry.index].value;
            *value = *value - entry.value * amount;
            self.has_overflowed |= value.has_overflowed();
            self.queue_if_out_of_bounds(entry.index);
        }
    }
}
