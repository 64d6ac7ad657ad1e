//! Why there is no result: pins that overfill a quota, or minimums that cannot all be met.

use std::sync::Arc;

use super::model::{Limits, Model, NO_CAP, Offer, Pick, Quota, Target, UNMATCHED};
use super::network::{Flow, Network};
use super::solve::{Budget, Failure, Shortfall, attempt};
use super::verify::loads;

pub fn check_pins(model: &Model, limits: &Limits) -> Result<(), Failure> {
    if limits.pins.is_empty() {
        return Ok(());
    }
    let pinned: Vec<Pick> = limits.pins.values().copied().collect();
    let overfull =
        (0..).zip(loads(model, &pinned)).find(|&(quota, load)| load > limits.quota(model, quota).max);
    let Some((quota, _)) = overfull else { return Ok(()) };
    let inside = limits.pins.iter().filter(|(_, pin)| model.slots[pin.slot].contains(&quota));
    Err(Failure::Overfull { quota, students: inside.map(|(&student, _)| student).collect() })
}

/// Fills as many required seats as can be, and reports the rest, by quota.
pub fn shortfalls(model: &Model, limits: &Limits, budget: &Budget) -> Result<Vec<Shortfall>, Failure> {
    let network = Network::new(model, limits, None);
    let picks = if network.tree.sides.is_empty() {
        fill_nested(network, budget)?
    } else {
        fill_crossing(model, limits, budget)?
    };
    let missing = (0..).zip(loads(model, &picks)).map(|(quota, load)| Shortfall {
        quota,
        missing: limits.quota(model, quota).min.saturating_sub(load),
    });
    Ok(missing.filter(|shortfall| shortfall.missing > 0).collect())
}

/// Each required seat earns 1.
fn fill_nested(mut network: Network, budget: &Budget) -> Result<Vec<Pick>, Failure> {
    let wanted: Vec<u32> =
        network.tree.nodes.iter_mut().map(|node| std::mem::take(&mut node.bounds.min)).collect();
    let mut flows = network.empty_flows()?;
    let segments = |arc: usize, flow: Flow| {
        let required = wanted.get(arc).map_or(0, |&min| min.min(flow.high));
        [(required, -1), (flow.high - required, 0)]
    };
    // At these prices no seat starts out filled, so minimums of any size cannot overflow a surplus.
    let depth = |node: usize| {
        if node < wanted.len() { network.tree.chain(node as u32).count() } else { wanted.len() }
    };
    let mut prices: Vec<i64> =
        (0..network.first_student as usize).map(|node| -(depth(node) as i64)).collect();
    network.minimise_convex(&mut flows, &mut prices, segments, &budget.control)?;
    Ok(network.picks(&flows))
}

/// Each minimum moves to a twin quota, in which stand-ins may fill seats at a cost of 1.
fn fill_crossing(model: &Model, limits: &Limits, budget: &Budget) -> Result<Vec<Pick>, Failure> {
    let count = model.quotas.len() as u32;
    let bounds = || (0..count).map(|quota| limits.quota(model, quota));
    let caps = bounds().map(|quota| Quota { min: 0, ..quota });
    let twins = bounds().map(|quota| Quota { min: quota.min.min(model.students()), max: NO_CAP });
    let mut padded = Model::new(caps.chain(twins).collect(), 1, model.seed);
    for quotas in model.slots.iter().skip(1) {
        padded.slots.push(quotas.iter().flat_map(|&quota| [quota, count + quota]));
    }
    (padded.hubs, padded.options) = (model.hubs.clone(), model.options.clone());
    padded.costs = vec![vec![0]; model.costs.len()];
    padded.costs.extend([vec![0], vec![1]]);
    for twin in count..2 * count {
        let options = [(UNMATCHED, 0), (padded.slots.push([twin]), 1)]
            .map(|(slot, cost)| Offer { target: Target::Slot(slot), cost: model.costs.len() as u32 + cost });
        for _ in 0..padded.quotas[twin as usize].min {
            padded.options.push(options);
        }
    }
    let limits = Limits { quotas: Default::default(), ..limits.clone() };
    let mut picks = attempt(&Arc::new(padded), limits, None, budget)?.picks;
    picks.truncate(model.options.len());
    Ok(picks)
}
