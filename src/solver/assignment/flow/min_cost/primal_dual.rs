//! Min-cost flow by the primal-dual method.
//!
//! Moving a student is an arc from the node of the option that they take to the node of another, at
//! the difference in cost. Every node has a potential p, and an arc u→v the reduced cost
//! `cost + p(v) − p(u)`. The invariant is that no arc with room left has a negative reduced cost, so
//! each student is where cost plus potential is least. A flow that also balances every node is then
//! optimal, and the potentials prove it. Until then, two steps alternate:
//!
//! 1. Dijkstra's method runs backwards from all deficits, and each potential rises by the node's
//!    distance. Now *every* surplus has a path of zero reduced cost, however dear that path is.
//! 2. Push-relabel moves surplus along arcs of zero reduced cost, guided by the hop counts of
//!    step 1. It stops after a fixed amount of work, and what is stuck waits for the next round.
//!
//! Each round brings at least one unit to a deficit, because a surplus is blocked only by another
//! that went ahead on its path.

use super::node_queue::NodeQueue;
use super::problem::{FlowEdge, FlowFailure, FreeStudentIndex, MinCostProblem, OptionArc, Potentials};
use super::radix_heap::RadixHeap;
use crate::base::control::Control;
use crate::base::index::{IndexSlice, IndexVec, TypedIndex, index_type};
use crate::base::lists::Lists;
use crate::solver::assignment::flow::indexes::NodeIndex;

/// The raised potential of a node that Dijkstra's method has not reached.
const UNREACHED: i64 = i64::MAX / 2;
/// The hop count of a node with no known path to a deficit.
const NO_PATH: u32 = u32::MAX / 2;
/// The work that a relabel counts as, besides the arcs that it tried.
const WORK_PER_RELABEL: i64 = 4;

index_type!(
    /// An edge, by its position among the edges of all nodes.
    EdgeIndex
);

/// An edge, seen from the node that it enters.
#[derive(Clone, Copy, Default)]
struct EnteringEdge {
    from: NodeIndex,
    edge: EdgeIndex,
}

/// An option, seen from the node that it enters.
#[derive(Clone, Copy, Default)]
struct EnteringOption {
    student: FreeStudentIndex,
    cost: i64,
}

/// What the method keeps for each node.
#[derive(Clone, Copy)]
struct NodeLabel {
    potential: i64,
    /// The potential plus the distance that Dijkstra's method has found so far.
    raised_potential: i64,
    /// About how many arcs of zero reduced cost lie between the node and a deficit.
    hops: u32,
    /// How many of its leaving edges, entering edges and entering options, counted in that order, can
    /// take no more flow at this hop count.
    tried: u32,
}

impl NodeLabel {
    fn distance(&self) -> i64 {
        self.raised_potential - self.potential
    }
}

/// Moves every surplus to a deficit at the least cost. The students must already fit `potentials`.
pub fn balance_unscaled(
    problem: &mut MinCostProblem,
    potentials: &mut Potentials,
    control: &Control,
) -> Result<(), FlowFailure> {
    problem.fit_edges_to(potentials);
    let active: NodeQueue =
        NodeIndex::range(potentials.len()).filter(|&node| problem.surplus[node] > 0).collect();
    if active.is_empty() {
        return Ok(());
    }

    let mut solver = PrimalDual::new(problem, potentials, active);
    let mut heap = RadixHeap::default();
    let first_surplus = solver.total_surplus();
    while !solver.active.is_empty() {
        control.step("matching", first_surplus - solver.total_surplus(), first_surplus);
        solver.find_distances(&mut heap, control)?;
        solver.raise_potentials(heap.distance());
        solver.push_surplus(control)?;
    }

    for (potential, label) in potentials.iter_mut().zip(&solver.labels) {
        *potential = label.potential;
    }
    Ok(())
}

fn stop_if_cancelled(control: &Control) -> Result<(), FlowFailure> {
    if control.is_cancelled() { Err(FlowFailure::Cancelled) } else { Ok(()) }
}

struct PrimalDual<'a> {
    problem: &'a mut MinCostProblem,
    labels: IndexVec<NodeIndex, NodeLabel>,
    entering_edges: Lists<EnteringEdge, NodeIndex>,
    /// The last students in the lottery come first, and so are the first to give way.
    entering_options: Lists<EnteringOption, NodeIndex>,
    /// The nodes with a surplus.
    active: NodeQueue,
}

impl<'a> PrimalDual<'a> {
    fn new(problem: &'a mut MinCostProblem, potentials: &Potentials, active: NodeQueue) -> Self {
        let MinCostProblem { edges, options, .. } = &*problem;
        let node_count = potentials.len();
        let entering_edges = NodeIndex::range(node_count).flat_map(|from| {
            let numbered = edges.span(from).map(EdgeIndex::new).zip(&edges[from]);
            numbered.map(move |(edge, &FlowEdge { to, .. })| (to, EnteringEdge { from, edge }))
        });
        let entering_options = FreeStudentIndex::range(options.len()).rev().flat_map(|student| {
            options[student]
                .iter()
                .map(move |option| (option.to, EnteringOption { student, cost: option.cost }))
        });
        let labels = potentials.iter().map(|&potential| NodeLabel {
            potential,
            raised_potential: UNREACHED,
            hops: NO_PATH,
            tried: 0,
        });

        Self {
            labels: labels.collect(),
            entering_edges: Lists::grouped(node_count, entering_edges),
            entering_options: Lists::grouped(node_count, entering_options),
            active,
            problem,
        }
    }

    fn total_surplus(&self) -> usize {
        self.active.iter().map(|node| self.problem.surplus[node] as usize).sum()
    }

    /// Runs Dijkstra's method backwards from the deficits, until it has reached every surplus.
    fn find_distances(&mut self, heap: &mut RadixHeap, control: &Control) -> Result<(), FlowFailure> {
        self.start_from_deficits(heap);
        let mut unreached = self.active.len();
        loop {
            while let Some(node) = heap.pop_nearest() {
                stop_if_cancelled(control)?;
                unreached -= usize::from(self.problem.surplus[node] > 0);
                self.relax_arcs_into(node, heap);
            }
            if unreached == 0 {
                return Ok(());
            }
            if !heap.advance(|node| self.labels[node].distance()) {
                return Err(FlowFailure::Infeasible);
            }
        }
    }

    fn start_from_deficits(&mut self, heap: &mut RadixHeap) {
        heap.restart();
        for (node, (label, &surplus)) in self.labels.iter_mut().zip(&self.problem.surplus).enumerate() {
            if surplus < 0 {
                label.raised_potential = label.potential;
                label.hops = 0;
                heap.push(0, NodeIndex::new(node));
            } else {
                label.raised_potential = UNREACHED;
                label.hops = NO_PATH;
            }
        }
    }

    /// Offers a path through `node` to each node that could send it a unit.
    #[inline]
    fn relax_arcs_into(&mut self, node: NodeIndex, heap: &mut RadixHeap) {
        let edges = &self.problem.edges;
        let taken = self.problem.taken.as_slice();
        let labels = self.labels.as_mut_slice();
        let NodeLabel { raised_potential, hops, .. } = labels[node];
        let mut relax = |from: NodeIndex, cost: i64| {
            let label = &mut labels[from];
            if raised_potential + cost < label.raised_potential {
                label.raised_potential = raised_potential + cost;
                label.hops = hops + 1;
                heap.push(label.distance(), from);
            }
        };

        for entering in &self.entering_edges[node] {
            let edge = &edges.items()[entering.edge.get()];
            if edge.flow < edge.capacity {
                relax(entering.from, edge.cost);
            }
        }
        for edge in &edges[node] {
            if edge.flow > 0 {
                relax(edge.to, -edge.cost);
            }
        }
        for option in &self.entering_options[node] {
            let present = taken[option.student];
            relax(present.to, option.cost - present.cost);
        }
    }

    /// Raises each potential by the node's distance, or by `farthest` if the search ended before it.
    fn raise_potentials(&mut self, farthest: i64) {
        for label in &mut self.labels {
            let distance = label.distance();
            label.potential += distance.min(farthest);
            label.hops = if distance > farthest { NO_PATH } else { label.hops };
            label.tried = 0;
        }
    }

    /// Runs push-relabel until no surplus can move, or relabelling has taken about half as much work as
    /// a round of Dijkstra's method.
    fn push_surplus(&mut self, control: &Control) -> Result<(), FlowFailure> {
        let arc_count = self.entering_edges.items().len() + self.entering_options.items().len();
        let mut work_left = arc_count as i64 / 2;
        let mut stuck = NodeQueue::default();
        while let Some(node) = self.active.pop_front() {
            stop_if_cancelled(control)?;
            let sees_all_arcs = self.labels[node].tried == 0;
            let Some(fewest_hops) = self.discharge(node) else { continue };

            let label = &mut self.labels[node];
            work_left -= i64::from(label.tried) + WORK_PER_RELABEL;
            label.tried = 0;
            if work_left <= 0 || (sees_all_arcs && fewest_hops >= NO_PATH) {
                label.hops = NO_PATH;
                stuck.push_back(node);
            } else if sees_all_arcs {
                label.hops = fewest_hops + 1;
                self.active.push_back(node);
            } else {
                // A relabel must know all arcs, so the node goes through them again at once.
                self.active.push_front(node);
            }
        }
        self.active = stuck;
        Ok(())
    }

    /// Pushes a node's surplus along arcs of zero reduced cost towards fewer hops. If some surplus
    /// stays, it returns the fewest hops behind the other arcs of zero reduced cost that it saw.
    fn discharge(&mut self, node: NodeIndex) -> Option<u32> {
        let MinCostProblem { edges, surplus, options, taken } = &mut *self.problem;
        let label = self.labels[node];
        let mut discharge = Discharge {
            node,
            label,
            left: surplus[node] as u32,
            tried: label.tried.get(),
            fewest_hops: NO_PATH,
            labels: &self.labels,
            surplus,
            active: &mut self.active,
        };

        let leaving = edges.span(node);
        let entering = &self.entering_edges[node];
        let edge_count = leaving.len() + entering.len();
        discharge.along_edges(&mut edges.items_mut()[leaving.clone()]);
        discharge.back_along_edges(entering, leaving.len(), edges.items_mut());
        discharge.by_moving_students(&self.entering_options[node], edge_count, options, taken);

        let Discharge { left, tried, fewest_hops, .. } = discharge;
        surplus[node] = left as i32;
        self.labels[node].tried = tried as u32;
        (left > 0).then_some(fewest_hops)
    }
}

/// The pushing of one node's surplus. It goes on from the first arc that has not been tried.
struct Discharge<'a> {
    node: NodeIndex,
    label: NodeLabel,
    /// The surplus that is still to push.
    left: u32,
    /// As `NodeLabel::tried`.
    tried: usize,
    /// The fewest hops behind an arc of zero reduced cost that did not lead to fewer than the node's own.
    fewest_hops: u32,
    labels: &'a IndexSlice<NodeIndex, NodeLabel>,
    surplus: &'a mut IndexSlice<NodeIndex, i32>,
    active: &'a mut NodeQueue,
}

impl Discharge<'_> {
    #[inline]
    fn along_edges(&mut self, leaving: &mut [FlowEdge]) {
        while self.left > 0
            && let Some(edge) = leaving.get_mut(self.tried)
        {
            edge.flow += self.send(edge.to, edge.cost, self.left.min(edge.capacity - edge.flow));
            // An edge that took all that was left may have room for more.
            self.tried += usize::from(self.left > 0);
        }
    }

    /// Takes flow off the edges that enter. They are counted from `first` on.
    #[inline]
    fn back_along_edges(&mut self, entering: &[EnteringEdge], first: usize, all_edges: &mut [FlowEdge]) {
        while self.left > 0
            && let Some(&EnteringEdge { from, edge }) = entering.get(self.tried - first)
        {
            let edge = &mut all_edges[edge.get()];
            edge.flow -= self.send(from, -edge.cost, self.left.min(edge.flow));
            self.tried += usize::from(self.left > 0);
        }
    }

    /// Moves students who are at this node to other options. `entering` are counted from `first` on.
    #[inline]
    fn by_moving_students(
        &mut self,
        entering: &[EnteringOption],
        first: usize,
        options: &Lists<OptionArc, FreeStudentIndex>,
        taken: &mut IndexSlice<FreeStudentIndex, OptionArc>,
    ) {
        while self.left > 0
            && let Some(&EnteringOption { student, .. }) = entering.get(self.tried - first)
        {
            self.tried += 1;
            let present = &mut taken[student];
            if present.to != self.node {
                continue;
            }
            for other in &options[student] {
                if self.send(other.to, other.cost - present.cost, 1) > 0 {
                    *present = *other;
                    break;
                }
            }
        }
    }

    /// Sends `amount` over an arc if it has no reduced cost and leads to fewer hops. Returns how much
    /// it sent.
    #[inline]
    fn send(&mut self, to: NodeIndex, cost: i64, amount: u32) -> u32 {
        let next = &self.labels[to];
        if cost + next.potential != self.label.potential || amount == 0 || to == self.node {
            return 0;
        }
        if next.hops >= self.label.hops {
            self.fewest_hops = self.fewest_hops.min(next.hops);
            return 0;
        }

        let was_active = self.surplus[to] > 0;
        self.surplus[to] += amount as i32;
        if !was_active && self.surplus[to] > 0 {
            self.active.push_back(to);
        }
        self.left -= amount;
        amount
    }
}
