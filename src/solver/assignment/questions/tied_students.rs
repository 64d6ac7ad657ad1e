//! Who has another slot in some equally good result.

use std::time::Instant;

use super::components::strong_components;
use crate::base::index::IndexVec;
use crate::solver::assignment::closures::restrictions_keeping_plan;
use crate::solver::assignment::crossing::minimise_crossing;
use crate::solver::assignment::flow::{ArcCosts, Network, NetworkArc, NetworkFlow, NodeIndex, cost_levels};
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, LotteryPosition, SlotIndex, TakenOptions, VIA_HUB,
};
use crate::solver::assignment::solving::Allocation;

/// Whether each student is tied, or `None` if the time limit left the question open. Under closure rules,
/// only the results count in which the same places run and the teams stay.
pub fn tied_students(
    allocation: &Allocation,
    budget: &AssignmentBudget,
) -> Result<Option<IndexVec<LotteryPosition, bool>>, AssignmentFailure> {
    let Allocation { model, restrictions, taken, .. } = allocation;
    let network = if model.closures.is_empty() {
        Network::new(model, restrictions, None)
    } else {
        let Some(same_plan) = restrictions_keeping_plan(model, restrictions, taken) else { return Ok(None) };
        Network::new(model, &same_plan, None)
    };
    let budget = budget.quiet();
    if !network.tree.is_nested() {
        return tied_under_crossing_quotas(allocation, &network, &budget);
    }

    let mut flow = NetworkFlow::unbalanced(&network)?;
    flow.minimise_levels(&network, &cost_levels::of_model(&allocation.model, &network), &budget.control)?;
    Ok(Some(OptimalArcs::new(&network, &flow).tied_students(&allocation.taken)))
}

/// The arcs that some optimal flow uses. An arc that one optimum leaves empty is among them exactly
/// if it lies on a cycle of arcs that are still free.
struct OptimalArcs<'a> {
    network: &'a Network,
    flow: &'a NetworkFlow,
    /// Two nodes lie on such a cycle if they have the same entry here.
    components: IndexVec<NodeIndex, NodeIndex>,
}

impl<'a> OptimalArcs<'a> {
    /// The bounds of `flow` must allow exactly the optimal flows.
    fn new(network: &'a Network, flow: &'a NetworkFlow) -> Self {
        let residual_arcs = flow.free_arcs.iter().flat_map(|&arc| {
            let NetworkArc { from, to, .. } = network.arcs[arc];
            let bounds = flow.arcs[arc];
            let forward = (bounds.amount < bounds.max).then_some((from, to));
            let backward = (bounds.amount > bounds.min).then_some((to, from));
            forward.into_iter().chain(backward)
        });
        Self { network, flow, components: strong_components(network.node_count(), residual_arcs) }
    }

    fn leaving(&self, node: NodeIndex) -> impl Iterator<Item = NetworkArc> {
        self.network.arcs_from(node).filter_map(|index| {
            let arc = self.network.arcs[index];
            let flow = self.flow.arcs[index];
            let is_optimal =
                flow.amount > 0 || (flow.max > 0 && self.components[arc.from] == self.components[arc.to]);
            is_optimal.then_some(arc)
        })
    }

    fn tied_students(&self, taken: &TakenOptions) -> IndexVec<LotteryPosition, bool> {
        // Two slots of a hub are enough to differ from any one.
        let mut hub_slots: IndexVec<NodeIndex, Vec<SlotIndex>> =
            vec![Vec::new(); self.network.shared_node_count()].into();
        for hub in self.network.hub_nodes() {
            hub_slots[hub] = self.leaving(hub).take(2).map(|arc| arc.option.slot).collect();
        }

        let mut is_tied = IndexVec::with_capacity(taken.len());
        for (node, present) in self.network.student_nodes().zip(taken) {
            is_tied.push(self.leaving(node).any(|arc| match arc.option.slot {
                VIA_HUB => hub_slots[arc.to].iter().any(|&slot| slot != present.slot),
                slot => slot != present.slot,
            }));
        }
        is_tied
    }
}

/// A cycle may break a crossing quota. So this asks for the optimum that moves the most students who
/// are not yet known to be tied, until one moves none of them.
fn tied_under_crossing_quotas(
    allocation: &Allocation,
    network: &Network,
    budget: &AssignmentBudget,
) -> Result<Option<IndexVec<LotteryPosition, bool>>, AssignmentFailure> {
    let deadline = budget.deadline(Instant::now());
    let mut is_tied: IndexVec<LotteryPosition, bool> = vec![false; allocation.taken.len()].into();
    loop {
        let was_tied = is_tied.clone();
        let mut levels = cost_levels::of_model(&allocation.model, network);
        levels.push(staying_costs(network, &allocation.taken, &was_tied));

        let time_limit = deadline.saturating_duration_since(Instant::now());
        let budget_left = AssignmentBudget::new(time_limit, budget.control.clone());
        let other = match minimise_crossing(network, &levels, levels.len(), &budget_left) {
            Ok(solution) if solution.is_proven => solution.taken,
            Ok(_) | Err(AssignmentFailure::OutOfTime) => return Ok(None),
            Err(failure) => return Err(failure),
        };

        for (position, option) in other.iter_enumerated() {
            is_tied[position] |= option.slot != allocation.taken[position].slot;
        }
        if is_tied == was_tied {
            return Ok(Some(is_tied));
        }
    }
}

/// A cost of 1 for each student who keeps their slot and is not known to be tied.
fn staying_costs<'a>(
    network: &'a Network,
    taken: &'a TakenOptions,
    is_tied: &'a IndexVec<LotteryPosition, bool>,
) -> ArcCosts<'a> {
    Box::new(|arc| {
        let Some(position) = network.student_of(arc) else { return 0 };
        i64::from(!is_tied[position] && network.arcs[arc].option.slot == taken[position].slot)
    })
}
