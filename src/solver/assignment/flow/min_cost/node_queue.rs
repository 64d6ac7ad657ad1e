//! A queue of nodes, first in, first out, that keeps a large network's memory accesses in order.
//!
//! A *wave* is all the nodes that are waiting when the wave before it ends. A long wave is sorted, so that the
//! lists of its nodes are read from front to back and not at random.

use std::collections::VecDeque;

use crate::solver::assignment::flow::indexes::NodeIndex;

/// A shorter wave fits the processor's cache in any order.
const LONG_WAVE: usize = 2048;

#[derive(Default)]
pub struct NodeQueue {
    nodes: VecDeque<NodeIndex>,
    left_in_wave: usize,
}

impl NodeQueue {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = NodeIndex> {
        self.nodes.iter().copied()
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.left_in_wave = 0;
    }

    #[inline]
    pub fn push_back(&mut self, node: NodeIndex) {
        self.nodes.push_back(node);
    }

    pub fn push_front(&mut self, node: NodeIndex) {
        self.nodes.push_front(node);
        self.left_in_wave += 1;
    }

    #[inline]
    pub fn pop_front(&mut self) -> Option<NodeIndex> {
        if self.left_in_wave == 0 {
            self.start_wave();
        }
        self.left_in_wave = self.left_in_wave.saturating_sub(1);
        self.nodes.pop_front()
    }

    fn start_wave(&mut self) {
        self.left_in_wave = self.nodes.len();
        if self.left_in_wave >= LONG_WAVE {
            self.nodes.make_contiguous().sort_unstable();
        }
    }
}

impl FromIterator<NodeIndex> for NodeQueue {
    fn from_iter<Nodes: IntoIterator<Item = NodeIndex>>(nodes: Nodes) -> Self {
        Self { nodes: nodes.into_iter().collect(), left_in_wave: 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::index::TypedIndex;

    #[test]
    fn only_a_long_wave_is_sorted_and_later_nodes_wait_for_its_end() {
        for (length, first) in [(LONG_WAVE - 1, LONG_WAVE - 1), (LONG_WAVE, 1)] {
            let mut queue: NodeQueue = (1..=length).rev().map(NodeIndex::new).collect();
            let first = NodeIndex::new(first);
            assert_eq!(queue.pop_front(), Some(first));
            queue.push_back(NodeIndex::new(0));
            queue.push_front(first);

            let rest = Vec::from_iter(std::iter::from_fn(|| queue.pop_front()));
            assert_eq!((rest[0], rest[length], rest.len()), (first, NodeIndex::new(0), length + 1));
        }
    }
}
