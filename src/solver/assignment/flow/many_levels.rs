//! Minimising hundreds of cost levels, as there are when the fewest students are to have each bad rank in turn.
//!
//! Each flow looks at every open arc, so one flow has to serve a run of levels. There are two ways.
//!
//! - Most levels end at 0, above all the ranks that are worse than the worst one needed. One flow asks whether a
//!   whole run can be 0. The run doubles while that succeeds, and halves when it fails.
//! - The other levels are summed, each as one digit of a number. The digits of that sum's potentials are then the
//!   potentials of the levels. They prove the run optimal unless a digit of some reduced cost could carry over.

use std::ops::Range;

use super::cost_levels::{ArcCosts, by_option};
use super::first_fit::settle_first_counts;
use super::min_cost::{FlowFailure, Potentials};
use super::network::Network;
use super::network_flow::{NetworkFlow, zero_potentials};
use crate::base::control::Control;
use crate::solver::assignment::problem::AssignmentModel;

/// With fewer levels than this, each is simply minimised.
const MANY_LEVELS: usize = 24;
/// The bits of one sum. They must leave room in 64 bits for the costs of long paths.
const SUM_BITS: usize = 45;
/// Bad ranks have few students and small potentials, so narrow digits do at first.
const FIRST_DIGIT_BITS: usize = 2;

/// As `NetworkFlow::minimise_levels`. The first of `levels` are those of the model.
pub fn minimise_many_levels(
    model: &AssignmentModel,
    network: &Network,
    flow: &mut NetworkFlow,
    levels: &[ArcCosts],
    control: &Control,
) -> Result<Vec<Potentials>, FlowFailure> {
    if model.level_count < MANY_LEVELS {
        let settled = settle_first_counts(model, network, flow);
        let mut potentials = vec![zero_potentials(network); settled];
        potentials.extend(flow.minimise_levels(network, &levels[settled..], control)?);
        return Ok(potentials);
    }
    let mut runs = LevelRuns {
        model,
        network,
        flow,
        levels,
        control,
        potentials: Vec::new(),
        digit_bits: FIRST_DIGIT_BITS,
    };
    let mut has_met_worst_rank = false;
    while runs.potentials.len() < levels.len() {
        let are_zero = runs.minimise_next()?;
        // After the worst rank needed, runs of zeros are too short to be worth a search.
        if are_zero && !has_met_worst_rank {
            has_met_worst_rank = runs.skip_zeros()?;
        }
    }
    Ok(runs.potentials)
}

struct LevelRuns<'a> {
    model: &'a AssignmentModel,
    network: &'a Network,
    flow: &'a mut NetworkFlow,
    levels: &'a [ArcCosts<'a>],
    control: &'a Control,
    /// Those of the levels that are done.
    potentials: Vec<Potentials>,
    /// The width of one level in a sum. It grows by half whenever a sum proves nothing.
    digit_bits: usize,
}

impl LevelRuns<'_> {
    fn next_counts(&self, most: usize) -> Range<usize> {
        self.model.count_levels(self.potentials.len(), most)
    }

    /// Minimises one level or a few. Returns whether all their potentials are 0.
    fn minimise_next(&mut self) -> Result<bool, FlowFailure> {
        let found = loop {
            let run = self.next_counts(self.levels_per_sum());
            if run.len() <= 1 {
                break self.flow.minimise_levels(
                    self.network,
                    &self.levels[run.start..=run.start],
                    self.control,
                )?;
            }
            match self.minimise_sum(run)? {
                Some(found) => break found,
                None => self.digit_bits += self.digit_bits / 2,
            }
        };
        let are_zero = found.iter().flatten().all(|&potential| potential == 0);
        self.potentials.extend(found);
        Ok(are_zero)
    }

    fn levels_per_sum(&self) -> usize {
        SUM_BITS / self.digit_bits
    }

    /// `None` if the sum's potentials do not prove each level. No arc is then fixed.
    fn minimise_sum(&mut self, run: Range<usize>) -> Result<Option<Vec<Potentials>>, FlowFailure> {
        let base = 1 << self.digit_bits;
        let sum = |vector: &Vec<i64>| vector[run.clone()].iter().fold(0, |sum, cost| sum * base + cost);
        let costs = by_option(self.network, self.model.costs.iter().map(sum).collect());
        self.flow.minimise_if(self.network, &costs, self.control, |sums| split_digits(sums, run.len(), base))
    }

    /// Skips the next levels as far as they can be 0, or to within one sum of that. Returns whether it met a
    /// level that cannot.
    fn skip_zeros(&mut self) -> Result<bool, FlowFailure> {
        let Self { network, control, .. } = *self;
        let mut length = 4 * self.levels_per_sum();
        let mut has_failed = false;
        loop {
            let run = self.next_counts(length);
            if run.len() <= self.levels_per_sum() {
                return Ok(has_failed);
            }
            let has_cost = |vector: &Vec<i64>| i64::from(vector[run.clone()].contains(&1));
            let costs = by_option(network, self.model.costs.iter().map(has_cost).collect());
            if self.flow.avoid_costs(network, &costs, control)? {
                self.potentials.resize(run.end, zero_potentials(network));
            } else {
                has_failed = true;
            }
            length = if has_failed { run.len() / 2 } else { 2 * run.len() };
        }
    }
}

/// The potentials of each of `count` levels, from those of their sum. `None` if they prove nothing.
///
/// On one level, a reduced cost is a difference of two costs and of two potentials. If that stays below `base`
/// on all levels but the first, the sum's reduced cost has the sign of the first level on which there is one.
fn split_digits(sums: &Potentials, count: usize, base: i64) -> Option<Vec<Potentials>> {
    let mut rest = sums.clone();
    let mut by_level = Vec::with_capacity(count);
    for _ in 1..count {
        let digits: Potentials =
            rest.iter().map(|sum| (sum + base / 2).rem_euclid(base) - base / 2).collect();
        let widest_reduced_cost = digits.iter().max()? - digits.iter().min()? + 1;
        if widest_reduced_cost >= base {
            return None;
        }
        rest = rest.iter().zip(&digits).map(|(sum, digit)| (sum - digit) / base).collect();
        by_level.push(digits);
    }
    by_level.push(rest);
    by_level.reverse();
    Some(by_level)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_that_could_carry_over_prove_nothing() {
        let split = |sums: [i64; 2]| split_digits(&sums.to_vec().into(), 2, 32);
        let expected: Vec<Potentials> = vec![vec![0, 100].into(), vec![15, -15].into()];
        assert_eq!(split([15, 100 * 32 - 15]), Some(expected));
        assert_eq!(split([15, 100 * 32 - 16]), None);
    }
}
