//! Finds the optimum under a `WhatIf` from the optimum without it.
//!
//! The solver's potentials make every reduced cost non-negative when the cost levels are compared in
//! order. A pin or one more seat unbalances a few nodes, and one shortest path per unit restores the
//! optimum. Two further levels, the number of moves and their lots, lead to the same result as a
//! fresh re-solve.

use super::cost_vector::MOVE_LEVELS;
use super::proof::NestedProof;
use super::shortest_path::send_one_unit;
use super::trial_flow::{ResidualArc, TrialFlow};
use crate::solver::assignment::flow::indexes::NodeIndex;
use crate::solver::assignment::problem::{KeepProof, RepairBase, RepairOutcome, WhatIf};

/// `proof` must be that of `base`. Returns `None` if the model has too many cost levels.
pub fn repair_nested(
    base: RepairBase,
    proof: &NestedProof,
    what_if: &WhatIf,
    keep_proof: KeepProof,
) -> Option<RepairOutcome<NestedProof>> {
    match base.model.level_count + MOVE_LEVELS {
        ..=5 => Some(rebalance::<5>(base, proof, what_if, keep_proof)),
        6..=12 => Some(rebalance::<12>(base, proof, what_if, keep_proof)),
        13..=64 => Some(rebalance::<64>(base, proof, what_if, keep_proof)),
        _ => None,
    }
}

/// `N` is the length of the cost vectors.
fn rebalance<const N: usize>(
    base: RepairBase,
    proof: &NestedProof,
    what_if: &WhatIf,
    keep_proof: KeepProof,
) -> RepairOutcome<NestedProof> {
    let tree = &proof.network.tree;
    let mut trial = TrialFlow::<N>::new(base, proof);
    // A node is listed once for each unit that it has too many or too few.
    let mut surpluses = Vec::new();
    let mut deficits = Vec::new();
    match what_if {
        WhatIf::Pin(position, option) => {
            trial.pin(*position, *option);
            surpluses.push(tree.leaves[option.slot]);
            deficits.push(tree.leaves[base.taken[*position].slot]);
        }
        WhatIf::OneMoreSeat(quotas) => {
            for node in quotas.iter().filter_map(|&quota| proof.node_of(quota)) {
                trial.widen(node);
                // An arc with a negative reduced cost must be full, so the new seat is filled at once.
                let parent = tree.nodes[node].parent;
                if trial.potential(parent) < trial.potential(node) {
                    trial.send(ResidualArc::Fill(node));
                    surpluses.push(parent);
                    deficits.push(node);
                }
            }
        }
    }

    while !surpluses.is_empty() {
        let Some(ends) = send_one_unit(&mut trial, &surpluses, &deficits) else {
            return RepairOutcome::Infeasible;
        };
        remove_first(&mut surpluses, ends.surplus);
        remove_first(&mut deficits, ends.deficit);
    }
    let proof = (keep_proof == KeepProof::Yes).then(|| trial.to_proof());
    RepairOutcome::Repaired { moves: trial.moves, proof }
}

fn remove_first(nodes: &mut Vec<NodeIndex>, node: NodeIndex) {
    if let Some(index) = nodes.iter().position(|&other| other == node) {
        nodes.remove(index);
    }
}
