//! Spreads students evenly, by minimising the sum of the squared loads of the evened quotas.
//!
//! A flow needs the square as straight segments, and one per student would be too many. So the
//! square is exact near each present load, and has segments of doubling width beyond. A result that
//! stays in the exact part is locally optimal, and so fully, because the square is convex. Any
//! other result is the start of another round.

use super::indexes::{ArcIndex, NodeIndex};
use super::min_cost::FlowFailure;
use super::network::Network;
use super::network_flow::{ArcFlow, CostSegment, NetworkFlow, zero_potentials};
use crate::base::control::Control;
use crate::base::index::IndexVec;
use crate::solver::assignment::problem::{AssignmentModel, NO_QUOTA};

/// The square is exact within this distance of the present load.
const EXACT_DISTANCE: u32 = 4;

/// Makes `flow` the most even within its bounds.
pub fn even_out_loads(
    model: &AssignmentModel,
    network: &Network,
    flow: &mut NetworkFlow,
    control: &Control,
) -> Result<(), FlowFailure> {
    let is_quota_evened = model.evened_flags();
    let is_evened: IndexVec<NodeIndex, bool> =
        network.tree.nodes.iter().map(|node| node.quota != NO_QUOTA && is_quota_evened[node.quota]).collect();
    let segments = |arc: ArcIndex, flow: ArcFlow| LoadSegments {
        flow,
        start: flow.min,
        is_evened: is_evened.get(arc.tree_node()) == Some(&true),
    };

    let mut potentials = zero_potentials(network);
    loop {
        let before = flow.tree_loads(network);
        flow.minimise_convex(network, &mut potentials, segments, control)?;
        let stayed_exact = before.iter_enumerated().all(|(node, &load)| {
            !is_evened[node] || flow.arcs[node.arc_to_parent()].amount.abs_diff(load) < EXACT_DISTANCE
        });
        if stayed_exact {
            return Ok(());
        }
    }
}

/// The cost segments of one arc, from its minimum up. An arc that is not evened has one, free of cost.
struct LoadSegments {
    flow: ArcFlow,
    /// The load at which the next segment starts.
    start: u32,
    is_evened: bool,
}

impl Iterator for LoadSegments {
    type Item = CostSegment;

    fn next(&mut self) -> Option<CostSegment> {
        let start = self.start;
        let rest = self.flow.max - start;
        if rest == 0 {
            return None;
        }
        if !self.is_evened {
            self.start += rest;
            return Some(CostSegment { width: rest, unit_cost: 0 });
        }

        let distance = start.abs_diff(self.flow.amount);
        let width = if distance <= EXACT_DISTANCE {
            1
        } else if start < self.flow.amount {
            (distance - EXACT_DISTANCE).div_ceil(2)
        } else {
            (distance - EXACT_DISTANCE).min(rest)
        };
        self.start += width;

        // The slope of the square between two loads is their sum.
        Some(CostSegment { width, unit_cost: i64::from(start + self.start) })
    }
}
