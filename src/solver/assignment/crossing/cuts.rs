//! From an optimum in fractions to one in whole students.
//!
//! A basic variable obeys `x + Σ a·t = v`, where each `t ≥ 0` is how far a non-basic variable has left
//! its bound. In whole numbers the fractional parts must then agree: `Σ frac(a)·t = frac(v) + z` for
//! some whole `z ≥ 0`. That is Gomory's cut. It holds for every real result but not for the present
//! values, so an optimum that is whole after any number of cuts is the true one.

use std::time::Instant;

use super::program::{Coefficient, VariableIndex};
use super::simplex::{DualSimplex, FractionalVariable, Ratio, SimplexFailure, SparseVector};
use crate::base::arithmetic::gcd;
use crate::base::control::Control;

/// Cuts with finer fractions than this remove next to nothing.
const LARGEST_DENOMINATOR: i64 = 1 << 10;

/// Cuts until the optimum is whole, or gives up after a number of cuts that grows with the program.
pub fn cut_until_whole(
    simplex: &mut DualSimplex,
    deadline: Instant,
    control: &Control,
) -> Result<(), SimplexFailure> {
    let most_cuts = 100 + simplex.program.rows.len() / 10;
    for _ in 0..most_cuts {
        // Norms are not negative, so their bits sort as they do.
        let coarsest = simplex.fractional_variables().min_by_key(|fractional| {
            (fractional.value.denominator, simplex.squared_norm(fractional.basis_index).to_bits())
        });
        let Some(coarsest) = coarsest else { return Ok(()) };

        let mut row = simplex.tableau_row(coarsest.basis_index);
        row.retain(|entry| !entry.value.is_whole());
        if !move_one_to_a_bound(simplex, &row) {
            add_cut(simplex, &row, coarsest).ok_or(SimplexFailure::GaveUp)?;
        }
        simplex.optimise(deadline, control)?;
    }
    Err(SimplexFailure::GaveUp)
}

/// Rounds one variable after another, the least first, for a good result that may not be the best. It
/// rounds down, which breaks no maximum.
pub fn round_down(
    simplex: &mut DualSimplex,
    may_round: impl Fn(VariableIndex) -> bool,
    deadline: Instant,
    control: &Control,
) -> Result<(), SimplexFailure> {
    loop {
        simplex.optimise(deadline, control)?;
        let candidates = simplex.fractional_variables().filter(|fractional| may_round(fractional.variable));
        let Some(least) = candidates.min_by(|a, b| a.value.compare(b.value)) else { return Ok(()) };
        simplex.tighten_upper_bound(least.variable, least.value.floor());
    }
}

/// A cut measures each variable of its row from a bound. One that lies between its bounds has no
/// reduced cost, so it can be moved to the nearer. Returns whether there was such a variable.
fn move_one_to_a_bound(simplex: &mut DualSimplex, row: &SparseVector<VariableIndex>) -> bool {
    for entry in row {
        let lower = simplex.program.lower[entry.index];
        let upper = simplex.program.upper[entry.index];
        let value = simplex.non_basic_values[entry.index];
        if lower < value && value < upper {
            simplex.move_non_basic(entry.index, if value - lower < upper - value { lower } else { upper });
            return true;
        }
    }
    false
}

/// Adds the cut of a tableau row, multiplied by its common denominator so that all its numbers are
/// whole. Returns `None` if they would be too large.
fn add_cut(
    simplex: &mut DualSimplex,
    row: &SparseVector<VariableIndex>,
    basic: FractionalVariable,
) -> Option<()> {
    let denominator = common_denominator(row, basic.value)?;
    // The row holds with either sign, and the larger fraction on the right cuts deeper.
    let is_below_half = basic.value.fractional_part().floor_times(2) == 0;
    let sign = if is_below_half { -1 } else { 1 };

    let mut terms = Vec::new();
    let mut target = scaled_fraction(basic.value, sign, denominator);
    let mut largest_sum = 0;
    for entry in row {
        let lower = simplex.program.lower[entry.index];
        let upper = simplex.program.upper[entry.index];
        let value = simplex.non_basic_values[entry.index];

        // The variable's distance from its bound is `direction × (variable − value)`.
        let direction = if value == lower { 1 } else { -1 };
        let weight = scaled_fraction(entry.value, sign * direction, denominator);
        terms.push(Coefficient { index: entry.index, weight: (weight * direction) as i32 });
        target += weight * direction * value;
        largest_sum += weight * (upper - lower);
    }

    let most_slack = i32::try_from(largest_sum / denominator).ok()?;
    simplex.program.add_cut(terms, i32::try_from(denominator).ok()?, target, most_slack.into());
    simplex.adopt_cut();
    Some(())
}

/// The least common denominator of a row and its value, unless it is too large.
fn common_denominator(row: &SparseVector<VariableIndex>, value: Ratio) -> Option<i64> {
    let mut common = value.denominator;
    for entry in row {
        let missing_factor = entry.value.denominator / gcd(common, entry.value.denominator).max(1);
        common = common.checked_mul(missing_factor)?;
        if !(1..=LARGEST_DENOMINATOR).contains(&common) {
            return None;
        }
    }
    Some(common)
}

/// `frac(sign × value) × denominator`.
fn scaled_fraction(value: Ratio, sign: i64, denominator: i64) -> i64 {
    (value * Ratio::from(sign)).fractional_part().floor_times(denominator) as i64
}
