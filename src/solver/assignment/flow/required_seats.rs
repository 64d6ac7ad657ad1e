//! Meets as much of the minimums of nested quotas as can be met.

use super::indexes::{ArcIndex, NodeIndex};
use super::min_cost::{FlowFailure, Potentials};
use super::network::Network;
use super::network_flow::{ArcFlow, CostSegment, NetworkFlow};
use crate::base::control::Control;
use crate::base::index::{IndexVec, TypedIndex};
use crate::solver::assignment::problem::TakenOptions;

/// Drops the minimums, and gives each seat that they require a cost of −1 instead.
pub fn fill_required_seats(mut network: Network, control: &Control) -> Result<TakenOptions, FlowFailure> {
    let mut minimums: IndexVec<NodeIndex, u32> = IndexVec::new();
    for node in &mut network.tree.nodes {
        minimums.push(node.bounds.min);
        node.bounds.min = 0;
    }
    let segments = |arc: ArcIndex, flow: ArcFlow| {
        let required = minimums.get(arc.tree_node()).map_or(0, |&min| min.min(flow.max));
        [
            CostSegment { width: required, unit_cost: -1 },
            CostSegment { width: flow.max - required, unit_cost: 0 },
        ]
    };

    let mut flow = NetworkFlow::unbalanced(&network)?;
    flow.minimise_convex(&network, &mut potentials_by_depth(&network), segments, control)?;
    Ok(flow.taken_options(&network))
}

/// Potentials that fall by 1 with each step away from the root. At these, no required seat starts
/// out filled, so minimums of any size cannot overflow a surplus.
fn potentials_by_depth(network: &Network) -> Potentials {
    let mut potentials = Potentials::new();
    for node in NodeIndex::range(network.shared_node_count()) {
        let depth = if network.is_in_tree(node) {
            network.tree.path_to_root(node).count()
        } else {
            // A hub lies deeper than any node of the tree.
            network.tree.nodes.len()
        };
        potentials.push(-(depth as i64));
    }
    potentials
}
