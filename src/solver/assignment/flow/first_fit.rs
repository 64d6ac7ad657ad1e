//! Settling the first cost levels without a flow, where students have very many options.
//!
//! Those levels count the unmatched and the unsatisfied. With so many options, each student can usually just take
//! the first that has room and counts on neither level. A total of 0 needs no other proof.

use super::indexes::{ArcIndex, NodeIndex};
use super::min_cost::MANY_OPTIONS;
use super::network::Network;
use super::network_flow::NetworkFlow;
use crate::base::index::IndexVec;
use crate::solver::assignment::problem::{AssignmentModel, CostIndex};

/// Returns how many leading levels are now 0 in every flow that is left. `flow` must be the unbalanced one.
pub fn settle_first_counts(model: &AssignmentModel, network: &Network, flow: &mut NetworkFlow) -> usize {
    if network.arcs.len() <= MANY_OPTIONS * network.student_count() {
        return 0;
    }
    let level_count = model.count_levels(0, model.level_count).len();
    let is_zero: IndexVec<CostIndex, bool> =
        model.costs.iter().map(|vector| !vector[..level_count].contains(&1)).collect();
    let costs_nothing = |arc: ArcIndex| is_zero[network.arcs[arc].option.cost];

    let Some((taken, loads)) = first_fit(network, costs_nothing) else { return 0 };
    flow.start_from(network, &taken, &loads, costs_nothing);
    level_count
}

/// An allowed arc for each student and the tree's loads, if taking the first with room keeps all quotas.
fn first_fit(
    network: &Network,
    is_allowed: impl Fn(ArcIndex) -> bool,
) -> Option<(Vec<ArcIndex>, IndexVec<NodeIndex, u32>)> {
    let tree = &network.tree;
    let mut loads: IndexVec<NodeIndex, u32> = vec![0; tree.nodes.len()].into();
    let mut taken = Vec::with_capacity(network.student_count());
    for student in network.student_nodes() {
        let has_room = |node: NodeIndex| {
            network.is_in_tree(node)
                && tree.path_to_root(node).all(|above| loads[above] < tree.nodes[above].bounds.max)
        };
        let arc =
            network.arcs_from(student).find(|&arc| is_allowed(arc) && has_room(network.arcs[arc].to))?;
        tree.path_to_root(network.arcs[arc].to).for_each(|above| loads[above] += 1);
        taken.push(arc);
    }
    tree.nodes.iter().zip(&loads).all(|(node, &load)| load >= node.bounds.min).then_some((taken, loads))
}
