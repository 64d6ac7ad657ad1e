//! Minimising hundreds of cost levels, as there are when the fewest students are to have each bad rank in turn.
//!
//! Most of those levels end at 0, above all the ranks that are worse than the worst one needed. So one flow asks
//! whether a whole run of levels can be 0. The run doubles while that succeeds, and halves when it fails.

use std::ops::Range;

use super::cost_levels::{ArcCosts, by_option};
use super::min_cost::{FlowFailure, Potentials};
use super::network::Network;
use super::network_flow::NetworkFlow;
use crate::base::control::Control;
use crate::solver::assignment::problem::AssignmentModel;

/// With fewer levels than this, each is simply minimised.
const MANY_LEVELS: usize = 24;

/// As `NetworkFlow::minimise_levels`. The first of `levels` are those of the model.
pub fn minimise_many_levels(
    model: &AssignmentModel,
    network: &Network,
    flow: &mut NetworkFlow,
    levels: &[ArcCosts],
    control: &Control,
) -> Result<Vec<Potentials>, FlowFailure> {
    let mut potentials = Vec::with_capacity(levels.len());
    let mut run = 1;
    let mut has_failed = false;
    while potentials.len() + MANY_LEVELS < model.level_count {
        let first = potentials.len();
        let end = (first + run).min(model.level_count);
        if run == 1 {
            potentials.extend(flow.minimise_levels(network, &levels[first..end], control)?);
            let is_zero = potentials[first].iter().all(|&potential| potential == 0);
            (run, has_failed) = (if is_zero { 2 } else { 1 }, false);
        } else if can_be_zero(model, network, flow, first..end, control)? {
            // Potentials of 0 prove that a total of 0 is least.
            potentials.resize(end, vec![0; network.shared_node_count()].into());
            run = if has_failed { run / 2 } else { 2 * run };
        } else {
            (run, has_failed) = (run / 2, true);
        }
    }
    potentials.extend(flow.minimise_levels(network, &levels[potentials.len()..], control)?);
    Ok(potentials)
}

/// If so, the flow is narrowed to that.
fn can_be_zero(
    model: &AssignmentModel,
    network: &Network,
    flow: &mut NetworkFlow,
    levels: Range<usize>,
    control: &Control,
) -> Result<bool, FlowFailure> {
    let in_run =
        |vector: &Vec<i64>| Vec::from_iter(vector.iter().take(levels.end).skip(levels.start).copied());
    if model.costs.iter().flat_map(in_run).any(|cost| cost < 0) {
        return Ok(false);
    }
    let has_cost =
        model.costs.iter().map(|vector| i64::from(in_run(vector).iter().any(|&cost| cost > 0))).collect();
    flow.avoid_costs(network, &by_option(network, has_cost), control)
}
