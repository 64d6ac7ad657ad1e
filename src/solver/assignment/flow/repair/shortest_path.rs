//! Sends one unit from a surplus to a deficit by the shortest path.
//!
//! Dijkstra's method runs on reduced costs from both ends at once, so that it need not fan out
//! through the root. Afterwards, potentials rise around the surplus and fall around the deficit,
//! until the path has no reduced cost. No other reduced cost becomes negative by that.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

use super::cost_vector::CostVector;
use super::trial_flow::{OpenArc, ResidualArc, TrialFlow};
use crate::solver::assignment::flow::indexes::NodeIndex;

/// The two nodes that a unit was sent between.
pub struct PathEnds {
    pub surplus: NodeIndex,
    pub deficit: NodeIndex,
}

/// Returns `None` if no surplus has a path to a deficit.
pub fn send_one_unit<const N: usize>(
    trial: &mut TrialFlow<N>,
    surpluses: &[NodeIndex],
    deficits: &[NodeIndex],
) -> Option<PathEnds> {
    let mut search = TwoWaySearch::new(surpluses, deficits);
    let forward_radius = search.run(trial)?;
    let meeting = search.meeting?;

    let (first_half, surplus) = search.forward.way_back(meeting.node);
    let (second_half, deficit) = search.backward.way_back(meeting.node);
    for arc in first_half.into_iter().rev().chain(second_half) {
        trial.send(arc);
    }

    for (node, distance) in search.forward.within(forward_radius) {
        trial.raise_potential(node, forward_radius - distance);
    }
    let backward_radius = meeting.distance - forward_radius;
    for (node, distance) in search.backward.within(backward_radius) {
        trial.raise_potential(node, distance - backward_radius);
    }
    Some(PathEnds { surplus, deficit })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NodeAtDistance<const N: usize> {
    distance: CostVector<N>,
    node: NodeIndex,
}

#[derive(Clone, Copy, PartialEq)]
enum SearchDirection {
    Forward,
    Backward,
}

struct TwoWaySearch<const N: usize> {
    forward: OneWaySearch<N>,
    backward: OneWaySearch<N>,
    /// Where the two halves of the shortest path so far meet, and the length of that whole path.
    meeting: Option<NodeAtDistance<N>>,
}

impl<const N: usize> TwoWaySearch<N> {
    fn new(surpluses: &[NodeIndex], deficits: &[NodeIndex]) -> Self {
        let in_both = surpluses.iter().find(|node| deficits.contains(node));
        Self {
            forward: OneWaySearch::starting_at(surpluses),
            backward: OneWaySearch::starting_at(deficits),
            meeting: in_both.map(|&node| NodeAtDistance { distance: CostVector::ZERO, node }),
        }
    }

    /// Searches until `meeting` is on a shortest path, if there is any. Returns a part of its length
    /// within which the forward search knows all distances, while the backward one knows the rest.
    fn run(&mut self, trial: &TrialFlow<N>) -> Option<CostVector<N>> {
        loop {
            let Some(ahead) = self.forward.nearest() else { return Some(self.meeting?.distance) };
            let Some(behind) = self.backward.nearest() else { return Some(CostVector::ZERO) };
            if let Some(meeting) = self.meeting
                && ahead.distance + behind.distance >= meeting.distance
            {
                return Some(ahead.distance.min(meeting.distance));
            }

            // The side goes on that will then have done less work.
            let forward_work = self.forward.arcs_seen + trial.degree(ahead.node);
            let backward_work = self.backward.arcs_seen + trial.degree(behind.node);
            if backward_work < forward_work {
                self.expand(trial, behind, SearchDirection::Backward);
            } else {
                self.expand(trial, ahead, SearchDirection::Forward);
            }
        }
    }

    /// Takes the nearest node of one side off its queue, and follows its arcs.
    fn expand(&mut self, trial: &TrialFlow<N>, nearest: NodeAtDistance<N>, direction: SearchDirection) {
        let (side, other_side, candidates) = match direction {
            SearchDirection::Forward => {
                (&mut self.forward, &self.backward, trial.candidates_from(nearest.node))
            }
            SearchDirection::Backward => {
                (&mut self.backward, &self.forward, trial.candidates_into(nearest.node))
            }
        };
        side.queue.pop();
        side.arcs_seen += candidates.len();

        for arc in candidates {
            let Some(OpenArc { from, to, cost }) = trial.open(arc) else { continue };
            let (here, next) = if direction == SearchDirection::Forward { (from, to) } else { (to, from) };
            if here != nearest.node {
                continue;
            }

            let distance = nearest.distance + (cost + trial.potential(to) - trial.potential(from));
            if side.reached.get(&next).is_some_and(|known| known.distance <= distance) {
                continue;
            }
            side.reached.insert(next, ReachedNode { distance, last_step: Some((here, arc)) });
            side.queue.push(Reverse(NodeAtDistance { distance, node: next }));

            if let Some(rest) = other_side.reached.get(&next) {
                let length = distance + rest.distance;
                if self.meeting.is_none_or(|meeting| length < meeting.distance) {
                    self.meeting = Some(NodeAtDistance { distance: length, node: next });
                }
            }
        }
    }
}

struct ReachedNode<const N: usize> {
    distance: CostVector<N>,
    /// The node that it was reached from, and by which arc. `None` where the search started.
    last_step: Option<(NodeIndex, ResidualArc)>,
}

/// Dijkstra's method from one end.
struct OneWaySearch<const N: usize> {
    reached: HashMap<NodeIndex, ReachedNode<N>>,
    queue: BinaryHeap<Reverse<NodeAtDistance<N>>>,
    arcs_seen: usize,
}

impl<const N: usize> OneWaySearch<N> {
    fn starting_at(nodes: &[NodeIndex]) -> Self {
        let distance = CostVector::ZERO;
        Self {
            reached: nodes.iter().map(|&node| (node, ReachedNode { distance, last_step: None })).collect(),
            queue: nodes.iter().map(|&node| Reverse(NodeAtDistance { distance, node })).collect(),
            arcs_seen: 0,
        }
    }

    /// The top of the queue, once the entries that are out of date have been dropped.
    fn nearest(&mut self) -> Option<NodeAtDistance<N>> {
        while let Some(&Reverse(top)) = self.queue.peek() {
            if top.distance <= self.reached[&top.node].distance {
                return Some(top);
            }
            self.queue.pop();
        }
        None
    }

    /// The arcs from `node` back to where this search started, and that node.
    fn way_back(&self, mut node: NodeIndex) -> (Vec<ResidualArc>, NodeIndex) {
        let mut arcs = Vec::new();
        while let Some((before, arc)) = self.reached[&node].last_step {
            arcs.push(arc);
            node = before;
        }
        (arcs, node)
    }

    /// The nodes that are nearer than `radius`, with their distances, in no particular order.
    fn within(&self, radius: CostVector<N>) -> impl Iterator<Item = (NodeIndex, CostVector<N>)> {
        let distances = self.reached.iter().map(|(&node, reached)| (node, reached.distance));
        distances.filter(move |&(_, distance)| distance < radius)
    }
}
