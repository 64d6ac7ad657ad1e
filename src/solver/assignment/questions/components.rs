//! Strongly connected components by Kosaraju's method. It uses no recursion, because paths can be very long.

use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lists::Lists;
use crate::solver::assignment::flow::NodeIndex;

/// Names each node's component by one of its nodes. An arc is a pair `(from, to)`.
pub fn strong_components(
    node_count: usize,
    arcs: impl Iterator<Item = (NodeIndex, NodeIndex)> + Clone,
) -> IndexVec<NodeIndex, NodeIndex> {
    let successors = Lists::grouped(node_count, arcs.clone());
    let predecessors = Lists::grouped(node_count, arcs.map(|(from, to)| (to, from)));

    // Of the nodes without a component, the one that finished last is reached only from its own.
    let mut components: IndexVec<NodeIndex, NodeIndex> = NodeIndex::range(node_count).collect();
    let mut is_done: IndexVec<NodeIndex, bool> = vec![false; node_count].into();
    let mut stack = Vec::new();
    for first in finishing_order(&successors).into_iter().rev() {
        stack.push(first);
        while let Some(node) = stack.pop() {
            if !is_done[node] {
                is_done[node] = true;
                components[node] = first;
                stack.extend_from_slice(&predecessors[node]);
            }
        }
    }
    components
}

enum DepthFirstVisit {
    Enter(NodeIndex),
    Finish(NodeIndex),
}

/// The nodes in the order that a depth-first search finishes them.
fn finishing_order(successors: &Lists<NodeIndex, NodeIndex>) -> Vec<NodeIndex> {
    let node_count = successors.len();
    let mut is_seen: IndexVec<NodeIndex, bool> = vec![false; node_count].into();
    let mut finished = Vec::with_capacity(node_count);
    let mut stack: Vec<DepthFirstVisit> = NodeIndex::range(node_count).map(DepthFirstVisit::Enter).collect();
    while let Some(visit) = stack.pop() {
        match visit {
            DepthFirstVisit::Enter(node) if is_seen[node] => {}
            DepthFirstVisit::Enter(node) => {
                is_seen[node] = true;
                stack.push(DepthFirstVisit::Finish(node));
                stack.extend(successors[node].iter().copied().map(DepthFirstVisit::Enter));
            }
            DepthFirstVisit::Finish(node) => finished.push(node),
        }
    }
    finished
}
