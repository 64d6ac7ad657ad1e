//! A valid result without the integer program: the bounds of each crossing quota are divided among
//! its pieces, and a plain flow keeps those. Such a flow exists unless there are minimums.

use super::program::{VariableIndex, VariableValues};
use crate::base::control::Control;
use crate::base::index::IndexVec;
use crate::base::lottery;
use crate::solver::assignment::flow::{
    ArcCosts, CrossingQuota, FlowFailure, Network, NetworkFlow, NodeIndex, QuotaPiece,
};

/// Divides each quota as near to the loads in `guide` as its bounds allow, and minimises the levels.
/// Each `turn` gives the spare seats to other pieces. Returns `None` if no flow keeps the divided bounds.
pub fn flow_within_divided_quotas(
    network: &Network,
    levels: &[ArcCosts],
    guide: &VariableValues,
    turn: u64,
    control: &Control,
) -> Result<Option<NetworkFlow>, FlowFailure> {
    let mut flow = NetworkFlow::unbalanced(network)?;
    let forced_loads = forced_loads(network);
    for (quota, position) in network.tree.crossing_quotas.iter().zip(0..) {
        let first = if turn == 0 {
            0
        } else {
            lottery::mix(turn << 32 | position) as usize % quota.pieces.len().max(1)
        };
        divide_maximum(&mut flow, network, quota, &forced_loads, guide, first);
        divide_minimum(&mut flow, quota, guide);
    }

    match flow.minimise_levels(network, levels, control) {
        Ok(_) => Ok(Some(flow)),
        Err(FlowFailure::Infeasible) => Ok(None),
        Err(failure) => Err(failure),
    }
}

/// The load on each node of the quota tree from the students who have only one option.
fn forced_loads(network: &Network) -> IndexVec<NodeIndex, u32> {
    let mut loads: IndexVec<NodeIndex, u32> = vec![0; network.tree.nodes.len()].into();
    for student in network.student_nodes() {
        if network.arcs_from(student).len() == 1 {
            let only_arc = network.arcs[network.arc_range(student).start];
            for node in network.tree.path_to_root(only_arc.to) {
                loads[node] += 1;
            }
        }
    }
    loads
}

fn guided_load(guide: &VariableValues, piece: NodeIndex) -> u32 {
    u32::try_from(guide[VariableIndex::of_arc(piece.arc_to_parent())]).unwrap_or(0)
}

/// Seats go first to the students who have no other option, then as in `guide`, and the rest to the
/// piece at position `first`.
fn divide_maximum(
    flow: &mut NetworkFlow,
    network: &Network,
    quota: &CrossingQuota,
    forced_loads: &IndexVec<NodeIndex, u32>,
    guide: &VariableValues,
    first: usize,
) {
    for piece in &quota.pieces {
        flow.arcs[piece.node.arc_to_parent()].max = 0;
    }

    let mut spare = quota.reachable_max(network.unlimited_capacity());
    let mut raise_towards = |piece: QuotaPiece, wanted: u32| {
        let max = &mut flow.arcs[piece.node.arc_to_parent()].max;
        let added = wanted.saturating_sub(*max).min(spare / piece.weight);
        *max += added;
        spare -= added * piece.weight;
    };
    for &piece in &quota.pieces {
        raise_towards(piece, forced_loads[piece.node]);
    }
    for &piece in &quota.pieces {
        raise_towards(piece, guided_load(guide, piece.node));
    }
    for &piece in quota.pieces[first..].iter().chain(&quota.pieces[..first]) {
        raise_towards(piece, u32::MAX);
    }
}

/// No piece is made to take more than it has in `guide`, so a part of the minimum may be left over.
fn divide_minimum(flow: &mut NetworkFlow, quota: &CrossingQuota, guide: &VariableValues) {
    let mut required = quota.bounds.min;
    for piece in &quota.pieces {
        let arc = &mut flow.arcs[piece.node.arc_to_parent()];
        arc.min = required.div_ceil(piece.weight).min(guided_load(guide, piece.node)).min(arc.max);
        arc.amount = arc.min;
        required = required.saturating_sub(arc.min * piece.weight);
    }
}
