//! The least cost of distributing holders over groups, where a group's cost depends on how many it takes.

use std::ops::RangeInclusive;

use crate::solver::partition::model::cost::PlanCost;

/// How many more holders one group can take, and what it then costs.
pub struct HolderRange<'a> {
    /// The group's cost, by the number that it takes.
    pub costs: &'a [PlanCost],
    pub takes: RangeInclusive<usize>,
}

/// The exact minimum, by dynamic programming over the groups.
pub fn least_exactly(groups: &[HolderRange], holders: usize) -> PlanCost {
    // For each number of holders, the least that the groups so far cost if they take that many.
    let mut cheapest = vec![None; holders + 1];
    cheapest[0] = Some(0);
    for group in groups {
        for total in (0..=holders).rev() {
            let cost = |taken: usize| Some(cheapest[total.checked_sub(taken)?]? + group.costs[taken]);
            cheapest[total] = group.takes.clone().filter_map(cost).min();
        }
    }
    cheapest[holders].unwrap_or(0)
}

/// A bound on the minimum. Any multiplier gives one, and it is concave in the multiplier, so bisection
/// finds the best.
pub fn least_by_lagrangian(groups: &[HolderRange], holders: usize) -> PlanCost {
    let highest_cost = groups.iter().flat_map(|group| group.costs).copied().fold(0, PlanCost::max);
    let mut low = -highest_cost;
    let mut high = highest_cost;
    while low < high {
        let middle = (low + high).div_euclid(2);
        if lagrangian(groups, holders, middle) < lagrangian(groups, holders, middle + 1) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    PlanCost::try_from(lagrangian(groups, holders, low)).unwrap_or(0)
}

/// Each group is credited `multiplier` per holder and takes the number that suits it, whatever the total.
fn lagrangian(groups: &[HolderRange], holders: usize, multiplier: PlanCost) -> i128 {
    let multiplier = i128::from(multiplier);
    let mut bound = multiplier * holders as i128;
    for group in groups {
        let net_costs =
            group.takes.clone().map(|taken| i128::from(group.costs[taken]) - multiplier * taken as i128);
        bound += net_costs.min().unwrap_or(0);
    }
    bound
}
