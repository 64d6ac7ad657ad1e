//! What a repair needs to know about an optimal flow.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lists::Lists;
use crate::solver::assignment::flow::indexes::{ArcIndex, NodeIndex};
use crate::solver::assignment::flow::min_cost::Potentials;
use crate::solver::assignment::flow::network::Network;
use crate::solver::assignment::problem::{LotteryPosition, QuotaIndex, TakenOptions};

/// The potentials that prove a flow optimal, with look-up tables that are built when first needed.
#[derive(Clone)]
pub struct NestedProof {
    pub(super) network: Arc<Network>,
    /// For each cost level of the model.
    pub(super) potentials: Vec<Potentials>,
    /// The load of each node of the quota tree.
    pub(super) loads: IndexVec<NodeIndex, u32>,
    students_by_leaf: OnceLock<Lists<LotteryPosition, NodeIndex>>,
    // These two depend on the network alone, so the proofs of a chain of repairs share them.
    entering_arcs: Arc<OnceLock<Lists<ArcIndex, NodeIndex>>>,
    nodes_by_quota: Arc<OnceLock<HashMap<QuotaIndex, NodeIndex>>>,
}

impl NestedProof {
    pub fn new(network: &Arc<Network>, potentials: Vec<Potentials>, loads: IndexVec<NodeIndex, u32>) -> Self {
        Self {
            network: Arc::clone(network),
            potentials,
            loads,
            students_by_leaf: OnceLock::new(),
            entering_arcs: Arc::default(),
            nodes_by_quota: Arc::default(),
        }
    }

    /// A proof for another flow in the same network.
    pub(super) fn successor(&self, potentials: Vec<Potentials>, loads: IndexVec<NodeIndex, u32>) -> Self {
        Self {
            entering_arcs: Arc::clone(&self.entering_arcs),
            nodes_by_quota: Arc::clone(&self.nodes_by_quota),
            ..Self::new(&self.network, potentials, loads)
        }
    }

    /// The arcs that enter a shared node, ascending.
    pub(super) fn arcs_into(&self, node: NodeIndex) -> &[ArcIndex] {
        let entering = self.entering_arcs.get_or_init(|| {
            // The first arc leads from the root to itself.
            let arcs = ArcIndex::range(self.network.arcs.len()).zip(&self.network.arcs).skip(1);
            Lists::grouped(self.network.shared_node_count(), arcs.map(|(index, arc)| (arc.to, index)))
        });
        &entering[node]
    }

    /// The students whose innermost quota is this node. `taken` must be the options that this proof is for.
    pub(super) fn students_at(&self, node: NodeIndex, taken: &TakenOptions) -> &[LotteryPosition] {
        let tree = &self.network.tree;
        let students = self.students_by_leaf.get_or_init(|| {
            let leaves = taken.iter().map(|option| tree.leaves[option.slot]);
            Lists::grouped(tree.nodes.len(), leaves.zip(LotteryPosition::range(taken.len())))
        });
        &students[node]
    }

    /// Returns `None` for a quota that the tree leaves out.
    pub(super) fn node_of(&self, quota: QuotaIndex) -> Option<NodeIndex> {
        let nodes = self.nodes_by_quota.get_or_init(|| {
            self.network.tree.nodes.iter_enumerated().map(|(index, node)| (node.quota, index)).collect()
        });
        nodes.get(&quota).copied()
    }
}
