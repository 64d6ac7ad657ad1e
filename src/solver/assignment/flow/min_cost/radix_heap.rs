//! The priority queue of Dijkstra's method, as a radix heap. It relies on no node being added at less
//! than the present distance, and is quickest where many distances are equal.

use super::node_queue::NodeQueue;
use crate::solver::assignment::flow::indexes::NodeIndex;

#[derive(Default)]
pub struct RadixHeap {
    distance: i64,
    /// The nodes at the present distance.
    nearest: NodeQueue,
    /// The others with their distances, by the highest bit in which that differs from the present one.
    buckets: Vec<Vec<(i64, NodeIndex)>>,
}

impl RadixHeap {
    /// Empties the heap and sets its distance to 0, but keeps its memory.
    pub fn restart(&mut self) {
        self.distance = 0;
        self.nearest.clear();
        self.buckets.resize(64, Vec::new());
        for bucket in &mut self.buckets {
            bucket.clear();
        }
    }

    /// The present distance.
    pub fn distance(&self) -> i64 {
        self.distance
    }

    #[inline]
    pub fn push(&mut self, distance: i64, node: NodeIndex) {
        match (distance ^ self.distance).checked_ilog2() {
            None => self.nearest.push_back(node),
            Some(bit) => self.buckets[bit as usize].push((distance, node)),
        }
    }

    /// The next node at the present distance.
    #[inline]
    pub fn pop_nearest(&mut self) -> Option<NodeIndex> {
        self.nearest.pop_front()
    }

    /// Goes on to the next distance, and returns whether there is one. It drops the entries that
    /// `distance_of` shows to be out of date.
    pub fn advance(&mut self, distance_of: impl Fn(NodeIndex) -> i64) -> bool {
        for bit in 0..self.buckets.len() {
            self.buckets[bit].retain(|&(distance, node)| distance_of(node) == distance);
            let Some(least) = self.buckets[bit].iter().map(|&(distance, _)| distance).min() else { continue };

            self.distance = least;
            let mut bucket = std::mem::take(&mut self.buckets[bit]);
            for (distance, node) in bucket.drain(..) {
                self.push(distance, node);
            }
            // Its nodes all went to lower buckets, and its memory can be used again.
            self.buckets[bit] = bucket;
            return true;
        }
        false
    }
}
