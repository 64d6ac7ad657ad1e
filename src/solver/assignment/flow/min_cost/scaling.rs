//! Cost scaling.
//!
//! The primal-dual method takes about ten rounds on ranks. On fine costs such as ratings it would
//! take thousands, since few paths tie. So those are solved on their leading bits first, and then
//! with a few more bits at a time, each from the potentials of the last.

use super::primal_dual::balance_unscaled;
use super::problem::{FlowFailure, MinCostProblem, Potentials};
use super::shortlists::{Precision, balance_on_shortlists, has_many_options};
use crate::base::arithmetic::gcd;
use crate::base::control::Control;

/// About this many costs are looked at, to judge how fine they are.
const SAMPLE_SIZE: usize = 256;
/// Costs are scaled if the sample has more distinct ones than this.
const FEW_COSTS: usize = 32;
const BITS_PER_PASS: u32 = 2;

/// Moves every surplus to a deficit at the least cost, and leaves potentials that prove it. Any flow
/// and potentials may be passed in. The closer to optimal they are, the less there is to do.
pub fn balance(
    problem: &mut MinCostProblem,
    potentials: &mut Potentials,
    control: &Control,
) -> Result<(), FlowFailure> {
    let sample = sample_of_costs(problem);
    if has_many_options(problem) {
        return balance_many_options(problem, potentials, &sample, control);
    }
    let mut dropped_bits = bits_to_drop_first(&sample, 1);
    if dropped_bits == 0 {
        return balance_unscaled(problem, potentials, control);
    }

    let exact_costs: Vec<i64> = problem.options.items().iter().map(|option| option.cost).collect();
    loop {
        for (option, exact) in problem.options.items_mut().iter_mut().zip(&exact_costs) {
            option.cost = exact >> dropped_bits << dropped_bits;
        }
        problem.fit_students_to(potentials);
        balance_unscaled(problem, potentials, control)?;
        if dropped_bits == 0 {
            return Ok(());
        }
        dropped_bits = dropped_bits.saturating_sub(BITS_PER_PASS);
    }
}

/// Each pass reads every option. So costs are counted in their common unit, and no pass goes to bits that mean nothing.
fn balance_many_options(
    problem: &mut MinCostProblem,
    potentials: &mut Potentials,
    sample: &[i64],
    control: &Control,
) -> Result<(), FlowFailure> {
    let unit = sample.iter().fold(0, |unit, &cost| gcd(unit, cost.abs())).max(1);
    let first_bits = bits_to_drop_first(sample, unit);
    for bits in (1..=first_bits).rev().step_by(BITS_PER_PASS as usize) {
        let precision = Precision::Rough { step: unit << bits };
        balance_on_shortlists(problem, potentials, precision, bits == first_bits, control)?;
    }
    balance_on_shortlists(problem, potentials, Precision::Exact, first_bits == 0, control)
}

/// Distinct and ascending.
fn sample_of_costs(problem: &MinCostProblem) -> Vec<i64> {
    let options = problem.options.items();
    // The stride is odd, so that lists of a usual length are not always met at the same rank.
    let stride = (options.len() / SAMPLE_SIZE) | 1;
    let mut sample: Vec<i64> = options.iter().step_by(stride).map(|option| option.cost).collect();
    sample.sort_unstable();
    sample.dedup();
    sample
}

/// How coarsely to round the costs at first: not at all, if the sample has few. `unit` divides each of those.
fn bits_to_drop_first(sample: &[i64], unit: i64) -> u32 {
    match sample {
        [least, .., most] if sample.len() > FEW_COSTS => ((most - least) / unit).ilog2() - BITS_PER_PASS,
        _ => 0,
    }
}
