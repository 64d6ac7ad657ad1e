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
use super::min_cost::{FlowFailure, Potentials};
use super::network::Network;
use super::network_flow::NetworkFlow;
use crate::base::control::Control;
use crate::solver::assignment::problem::AssignmentModel;

/// With fewer levels than this, each is simply minimised.
const MANY_LEVELS: usize = 24;
/// A level outweighs the next by this factor.
const BASE: i64 = 32;
/// The most levels in one sum. Their weights must leave room in 64 bits for the costs of long paths.
const MOST_DIGITS: usize = 9;

/// As `NetworkFlow::minimise_levels`. The first of `levels` are those of the model.
pub fn minimise_many_levels(
    model: &AssignmentModel,
    network: &Network,
    flow: &mut NetworkFlow,
    levels: &[ArcCosts],
    control: &Control,
) -> Result<Vec<Potentials>, FlowFailure> {
    if model.level_count < MANY_LEVELS {
        return flow.minimise_levels(network, levels, control);
    }
    let mut runs = LevelRuns { model, network, flow, levels, control, potentials: Vec::new() };
    while runs.potentials.len() < levels.len() {
        let are_zero = runs.minimise_next()?;
        if are_zero {
            runs.skip_zeros()?;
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
}

impl LevelRuns<'_> {
    /// The next levels, up to `most`, as long as each only counts students: it costs 0 or 1.
    fn next_counts(&self, most: usize) -> Range<usize> {
        let first = self.potentials.len();
        let is_count = |&level: &usize| self.model.costs.iter().all(|vector| matches!(vector[level], 0 | 1));
        first..first + (first..self.model.level_count).take(most).take_while(is_count).count()
    }

    /// Minimises one level or a few. Returns whether all their potentials are 0.
    fn minimise_next(&mut self) -> Result<bool, FlowFailure> {
        let Self { network, control, .. } = *self;
        let run = self.next_counts(MOST_DIGITS);
        let mut found = None;
        if run.len() > 1 {
            let sum = |vector: &Vec<i64>| vector[run.clone()].iter().fold(0, |sum, cost| sum * BASE + cost);
            let costs = by_option(network, self.model.costs.iter().map(sum).collect());
            found = self.flow.minimise_if(network, &costs, control, |sums| split_digits(sums, run.len()))?;
        }
        let found = match found {
            Some(found) => found,
            None => {
                self.flow.minimise_levels(network, &self.levels[run.start..][..run.len().max(1)], control)?
            }
        };
        let are_zero = found.iter().flatten().all(|&potential| potential == 0);
        self.potentials.extend(found);
        Ok(are_zero)
    }

    /// Skips the next levels as far as they can be 0, or to within one sum of that.
    fn skip_zeros(&mut self) -> Result<(), FlowFailure> {
        let Self { network, control, .. } = *self;
        let mut length = 2 * MOST_DIGITS;
        let mut has_failed = false;
        loop {
            let run = self.next_counts(length);
            if run.len() <= MOST_DIGITS {
                return Ok(());
            }
            let has_cost = |vector: &Vec<i64>| i64::from(vector[run.clone()].contains(&1));
            let costs = by_option(network, self.model.costs.iter().map(has_cost).collect());
            if self.flow.avoid_costs(network, &costs, control)? {
                // Potentials of 0 prove that a total of 0 is least.
                self.potentials.resize(run.end, vec![0; network.shared_node_count()].into());
            } else {
                has_failed = true;
            }
            length = if has_failed { run.len() / 2 } else { 2 * run.len() };
        }
    }
}

/// The potentials of each of `count` levels, from those of their sum. `None` if they prove nothing.
///
/// On one level, a reduced cost is a difference of two costs and of two potentials. If that stays below `BASE`
/// on all levels but the first, the sum's reduced cost has the sign of the first level on which there is one.
fn split_digits(sums: &Potentials, count: usize) -> Option<Vec<Potentials>> {
    let mut rest = sums.clone();
    let mut by_level = Vec::with_capacity(count);
    for _ in 1..count {
        let digits: Potentials =
            rest.iter().map(|sum| (sum + BASE / 2).rem_euclid(BASE) - BASE / 2).collect();
        let widest_reduced_cost = digits.iter().max()? - digits.iter().min()? + 1;
        if widest_reduced_cost >= BASE {
            return None;
        }
        rest = rest.iter().zip(&digits).map(|(sum, digit)| (sum - digit) / BASE).collect();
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
        let split = |sums: [i64; 2]| split_digits(&sums.to_vec().into(), 2);
        let expected: Vec<Potentials> = vec![vec![0, 100].into(), vec![15, -15].into()];
        assert_eq!(split([15, 100 * BASE - 15]), Some(expected));
        assert_eq!(split([15, 100 * BASE - 16]), None);
    }
}
