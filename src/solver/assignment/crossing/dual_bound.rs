//! A lower bound on a cost level, from any multipliers.
//!
//! For multipliers `y`, a level's total is `y·b + Σ d·x`, with the reduced costs `d = c − yA`. It is least with
//! each variable at its cheaper bound.

use super::microlp_search::VariableCosts;
use super::program::{CrossingProgram, EquationIndex};
use super::simplex::Multipliers;
use crate::base::arithmetic::gcd;
use crate::base::index::IndexVec;
use crate::solver::assignment::flow::ArcCosts;

/// For the lower bound, multipliers are rounded to this many parts of 1. Every number up to 16 divides
/// it, so those with small denominators stay exact.
pub const PARTS: i64 = 720_720;

/// A lower bound on one cost level. Its numbers are in `PARTS`.
pub struct DualBound {
    pub reduced_costs: VariableCosts,
    /// The total with each variable at its cheaper bound.
    least_total: i128,
}

impl DualBound {
    /// How far a total lies above the bound, in `PARTS`.
    pub fn gap(&self, total: i128) -> i128 {
        total * i128::from(PARTS) - self.least_total
    }

    /// The bound as a total, which must be a multiple of `unit`.
    pub fn rounded_up(&self, unit: i128) -> i128 {
        -(-self.least_total).div_euclid(unit * i128::from(PARTS)) * unit
    }
}

/// The bound as a total that the level can have.
pub fn lower_bound(program: &CrossingProgram, level: &ArcCosts, multipliers: &Multipliers) -> i128 {
    dual_bound(program, level, multipliers).rounded_up(common_divisor(program, level))
}

/// The largest number that divides every cost of a level, and at least 1.
pub fn common_divisor(program: &CrossingProgram, level: &ArcCosts) -> i128 {
    let mut divisor = 0;
    for variable in program.variables() {
        divisor = gcd(divisor, i128::from(program.cost(level, variable)).abs());
    }
    divisor.max(1)
}

pub fn dual_bound(program: &CrossingProgram, level: &ArcCosts, multipliers: &Multipliers) -> DualBound {
    let multipliers = multipliers.iter().map(|y| y.floor_times(PARTS)).collect();
    let reduced_costs = reduced_costs(program, level, |cost| cost * i128::from(PARTS), &multipliers);

    let mut least_total = 0;
    for (multiplier, &target) in multipliers.iter().zip(&program.targets) {
        least_total += multiplier * i128::from(target);
    }
    for (variable, &cost) in reduced_costs.iter_enumerated() {
        let cheaper_bound = if cost < 0 { program.upper[variable] } else { program.lower[variable] };
        least_total += cost * i128::from(cheaper_bound);
    }
    DualBound { reduced_costs, least_total }
}

/// `scale` brings a cost to the unit that the multipliers are in.
pub fn reduced_costs(
    program: &CrossingProgram,
    level: &ArcCosts,
    scale: impl Fn(i128) -> i128,
    multipliers: &IndexVec<EquationIndex, i128>,
) -> VariableCosts {
    let mut reduced_costs = VariableCosts::with_capacity(program.variable_count());
    for variable in program.variables() {
        let mut cost = scale(program.cost(level, variable).into());
        for entry in program.column(variable) {
            cost -= multipliers[entry.index] * i128::from(entry.weight);
        }
        reduced_costs.push(cost);
    }
    reduced_costs
}
