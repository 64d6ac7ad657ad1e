//! Cost scaling.
//!
//! The primal-dual method takes about ten rounds on ranks. On fine costs such as ratings it would
//! take thousands, since few paths tie. So those are solved on their leading bits first, and then
//! with a few more bits at a time, each from the potentials of the last.

use super::primal_dual::balance_unscaled;
use super::problem::{FlowFailure, MinCostProblem, Potentials};
use super::shortlists::{Precision, balance_on_shortlists, has_many_options};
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
    let mut dropped_bits = bits_to_drop_first(problem);
    if has_many_options(problem) {
        let passes = (0..=dropped_bits.div_ceil(BITS_PER_PASS))
            .map(|pass| dropped_bits.saturating_sub(pass * BITS_PER_PASS));
        for bits in passes {
            let precision = if bits == 0 { Precision::Exact } else { Precision::Rough };
            balance_on_shortlists(
                problem,
                potentials,
                |cost| cost >> bits << bits,
                precision,
                bits == dropped_bits,
                control,
            )?;
        }
        return Ok(());
    }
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

/// How coarsely to round the costs at first: not at all, if a sample has few distinct ones.
fn bits_to_drop_first(problem: &MinCostProblem) -> u32 {
    let options = problem.options.items();
    // The stride is odd, so that lists of a usual length are not always met at the same rank.
    let stride = (options.len() / SAMPLE_SIZE) | 1;
    let mut sample: Vec<i64> = options.iter().step_by(stride).map(|option| option.cost).collect();
    sample.sort_unstable();
    sample.dedup();

    match sample.as_slice() {
        [least, .., most] if sample.len() > FEW_COSTS => (most - least).ilog2() - BITS_PER_PASS,
        _ => 0,
    }
}
