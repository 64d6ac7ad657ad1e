//! A flow in the network, made cheapest on one cost level after another.
//!
//! After each level, every arc with a reduced cost is fixed where it is. That leaves exactly the
//! optimal flows for the next level. So no level has to outweigh another by a big factor, and
//! nothing overflows however many levels there are.

use super::cost_levels::ArcCosts;
use super::indexes::{ArcIndex, NodeIndex, ROOT};
use super::min_cost::{
    FlowEdge, FlowFailure, FreeStudentIndex, MinCostProblem, OptionArc, Potentials, balance,
};
use super::network::{Network, NetworkArc};
use crate::base::control::Control;
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lists::Lists;
use crate::solver::assignment::problem::{TakenOptions, VIA_HUB};

/// Surpluses have 32 bits. Minimums that add up to more than this could overflow one.
const MOST_REQUIRED_SEATS: u64 = i32::MAX as u64 / 2;

/// The flow on one arc, and the bounds within which it may still change.
#[derive(Clone, Copy, Debug)]
pub struct ArcFlow {
    pub min: u32,
    pub amount: u32,
    pub max: u32,
}

/// A part of an arc's range in which each unit costs the same.
#[derive(Clone, Copy)]
pub struct CostSegment {
    pub width: u32,
    pub unit_cost: i64,
}

#[derive(Clone, Debug)]
pub struct NetworkFlow {
    pub arcs: IndexVec<ArcIndex, ArcFlow>,
    /// The arcs that are not fixed yet, ascending.
    pub free_arcs: Vec<ArcIndex>,
    /// For each shared node, how many students are fixed to an arc into it.
    fixed_students: IndexVec<NodeIndex, i32>,
}

impl NetworkFlow {
    /// The flow to start from: nobody is placed, and each quota is at its minimum.
    pub fn unbalanced(network: &Network) -> Result<Self, FlowFailure> {
        let unlimited = network.unlimited_capacity();
        let mut arcs = vec![ArcFlow { min: 0, amount: 0, max: unlimited }; network.arcs.len()];
        let mut required_seats = 0;
        for (arc, node) in arcs.iter_mut().zip(&network.tree.nodes) {
            *arc = ArcFlow {
                min: node.bounds.min,
                amount: node.bounds.min,
                max: node.bounds.max.min(unlimited),
            };
            if arc.min > arc.max {
                return Err(FlowFailure::Infeasible);
            }
            required_seats += u64::from(arc.min);
        }

        let someone_has_no_option = network.student_nodes().any(|node| network.arc_range(node).is_empty());
        if required_seats > MOST_REQUIRED_SEATS || someone_has_no_option {
            return Err(FlowFailure::Infeasible);
        }
        Ok(Self {
            // The first arc leads from the root to itself, and is never used.
            free_arcs: (1..arcs.len()).map(ArcIndex::new).collect(),
            arcs: arcs.into(),
            fixed_students: vec![0; network.shared_node_count()].into(),
        })
    }

    /// Gives an unbalanced flow one arc into the tree for each student, with the tree's `loads` from those, and closes
    /// the students' arcs that are not allowed.
    pub fn start_from(
        &mut self,
        network: &Network,
        taken: &[ArcIndex],
        loads: &IndexVec<NodeIndex, u32>,
        is_allowed: impl Fn(ArcIndex) -> bool,
    ) {
        for (node, &load) in loads.iter_enumerated() {
            self.arcs[node.arc_to_parent()].amount = load;
        }
        for &arc in taken {
            self.arcs[arc].amount = 1;
        }

        let first_student_arc = network.first_student_arc();
        self.free_arcs.retain(|&arc| {
            let stays_open = arc < first_student_arc || is_allowed(arc);
            self.arcs[arc].max *= u32::from(stays_open);
            stays_open
        });
    }

    /// Minimises each level in turn, and narrows the bounds to exactly the optimal flows. Returns each
    /// level's potentials.
    pub fn minimise_levels(
        &mut self,
        network: &Network,
        levels: &[ArcCosts],
        control: &Control,
    ) -> Result<Vec<Potentials>, FlowFailure> {
        let mut potentials_by_level = Vec::with_capacity(levels.len());
        for level in levels {
            let (problem, potentials) = self.minimise_without_fixing(network, level, control)?;
            self.fix_arcs(&problem, &potentials);
            potentials_by_level.push(potentials);
        }
        Ok(potentials_by_level)
    }

    /// Minimises one level, but narrows the bounds only if `accept` makes something of its potentials.
    pub fn minimise_if<Accepted>(
        &mut self,
        network: &Network,
        costs: &ArcCosts,
        control: &Control,
        accept: impl FnOnce(&Potentials) -> Option<Accepted>,
    ) -> Result<Option<Accepted>, FlowFailure> {
        let (problem, potentials) = self.minimise_without_fixing(network, costs, control)?;
        Ok(accept(&potentials).inspect(|_| self.fix_arcs(&problem, &potentials)))
    }

    /// Closes the arcs that have a cost, if a flow can do without them all. Returns whether it can. No cost may
    /// be negative.
    pub fn avoid_costs(
        &mut self,
        network: &Network,
        costs: &ArcCosts,
        control: &Control,
    ) -> Result<bool, FlowFailure> {
        let (problem, _) = self.minimise_without_fixing(network, costs, control)?;
        let are_avoided = problem.taken.iter().all(|option| option.cost == 0);
        if are_avoided {
            self.fix_arcs(&problem, &zero_potentials(network));
        }
        Ok(are_avoided)
    }

    /// Returns the solved problem and the potentials that prove it.
    fn minimise_without_fixing(
        &mut self,
        network: &Network,
        costs: &ArcCosts,
        control: &Control,
    ) -> Result<(MinCostProblem, Potentials), FlowFailure> {
        let mut potentials = zero_potentials(network);
        let mut problem = self.take_out_problem(network, &potentials, free_of_cost, costs);
        balance(&mut problem, &mut potentials, control)?;
        self.put_back(&problem);
        Ok((problem, potentials))
    }

    /// Makes the flow the cheapest within its bounds, where only the arcs of shared nodes cost anything.
    /// `segments` divides an arc's range, cheapest first. The search starts from `potentials`, and
    /// leaves those of the optimum there.
    pub fn minimise_convex<Segments: IntoIterator<Item = CostSegment>>(
        &mut self,
        network: &Network,
        potentials: &mut Potentials,
        segments: impl Fn(ArcIndex, ArcFlow) -> Segments,
        control: &Control,
    ) -> Result<(), FlowFailure> {
        let mut problem = self.take_out_problem(network, potentials, segments, |_| 0);
        balance(&mut problem, potentials, control)?;
        self.put_back(&problem);
        Ok(())
    }

    /// The load of each node of the quota tree.
    pub fn tree_loads(&self, network: &Network) -> IndexVec<NodeIndex, u32> {
        self.arcs.iter().take(network.tree.nodes.len()).map(|arc| arc.amount).collect()
    }

    /// The arc that each student takes, in lottery order.
    pub fn taken_arcs(&self, network: &Network) -> impl Iterator<Item = ArcIndex> {
        network.student_arcs().filter(|&arc| self.arcs[arc].amount > 0)
    }

    /// The option that each student takes. A hub hands out its seats in lottery order.
    pub fn taken_options(&self, network: &Network) -> TakenOptions {
        let mut seats_left: IndexVec<ArcIndex, u32> =
            self.arcs[..network.first_student_arc()].iter().map(|arc| arc.amount).collect();
        let mut exits_left: IndexVec<NodeIndex, _> =
            NodeIndex::range(network.shared_node_count()).map(|node| network.arc_range(node)).collect();

        let mut taken = TakenOptions::with_capacity(network.student_count());
        for arc in self.taken_arcs(network) {
            let NetworkArc { to, mut option, .. } = network.arcs[arc];
            if option.slot == VIA_HUB
                && let exits = &mut exits_left[to]
                && let Some(exit) =
                    (exits.start.get()..exits.end.get()).map(ArcIndex::new).find(|&exit| seats_left[exit] > 0)
            {
                exits.start = exit;
                seats_left[exit] -= 1;
                option.slot = network.arcs[exit].option.slot;
            }
            taken.push(option);
        }
        taken
    }

    /// Moves the flow that is not fixed into a problem for the min-cost solver, until it is `put_back`.
    fn take_out_problem<Segments: IntoIterator<Item = CostSegment>>(
        &mut self,
        network: &Network,
        potentials: &Potentials,
        segments: impl Fn(ArcIndex, ArcFlow) -> Segments,
        student_cost: impl Fn(ArcIndex) -> i64,
    ) -> MinCostProblem {
        let mut surplus = self.surplus_without_free_students(network);
        let shared_count = self.free_arcs.partition_point(|&arc| arc < network.first_student_arc());
        let (shared_arcs, student_arcs) = self.free_arcs.split_at(shared_count);
        let edges = take_out_edges(network, &mut self.arcs, shared_arcs, segments);

        let most_students = network.student_count().min(student_arcs.len());
        let mut options: Lists<OptionArc, FreeStudentIndex> =
            Lists::with_capacity(most_students, student_arcs.len());
        let mut taken = IndexVec::with_capacity(most_students);
        let option_of =
            |&arc: &ArcIndex| OptionArc { to: network.arcs[arc].to, arc, cost: student_cost(arc) };
        for own_arcs in student_arcs.chunk_by(|&a, &b| network.arcs[a].from == network.arcs[b].from) {
            let student = options.push(own_arcs.iter().map(option_of));
            if let Some(best) = take_out_student(&mut self.arcs, &options[student], potentials) {
                surplus[best.to] += 1;
                taken.push(best);
            }
        }
        MinCostProblem { edges, surplus, options, taken }
    }

    /// What enters each shared node less what leaves it. One unit per student leaves the root.
    fn surplus_without_free_students(&self, network: &Network) -> IndexVec<NodeIndex, i32> {
        let mut surplus = self.fixed_students.clone();
        surplus[ROOT] -= network.student_count() as i32;
        for (arc, flow) in network.arcs[..network.first_student_arc()].iter().zip(&self.arcs) {
            surplus[arc.from] -= flow.amount as i32;
            surplus[arc.to] += flow.amount as i32;
        }
        surplus
    }

    fn put_back(&mut self, solved: &MinCostProblem) {
        for edge in solved.edges.items() {
            self.arcs[edge.arc].amount += edge.flow;
        }
        for option in &solved.taken {
            self.arcs[option.arc].amount = 1;
        }
    }

    fn fix_arcs(&mut self, solved: &MinCostProblem, potentials: &Potentials) {
        self.free_arcs.clear();
        self.fix_shared_arcs(solved, potentials);
        self.fix_student_arcs(solved, potentials);
    }

    /// Fixes each arc of a shared node that has a reduced cost, and adds the others to `free_arcs`.
    fn fix_shared_arcs(&mut self, solved: &MinCostProblem, potentials: &Potentials) {
        for (edges, &potential) in solved.edges.iter().zip(potentials) {
            for edge in edges {
                if edge.cost + potentials[edge.to] == potential {
                    self.free_arcs.push(edge.arc);
                } else {
                    let flow = &mut self.arcs[edge.arc];
                    flow.min = flow.amount;
                    flow.max = flow.amount;
                }
            }
        }
    }

    /// Closes each option that is dearer than the one taken, and adds the others to `free_arcs`. A
    /// student with one option left is fixed to it.
    fn fix_student_arcs(&mut self, solved: &MinCostProblem, potentials: &Potentials) {
        for (options, taken) in solved.options.iter().zip(&solved.taken) {
            let least = taken.cost_with(potentials);
            let start = self.free_arcs.len();

            // This loop has no branch per option, because no processor could predict one. Every arc is
            // written to `end`, which moves on only if the arc stays free.
            self.free_arcs.resize(start + options.len(), ArcIndex::default());
            let mut end = start;
            for option in options {
                let is_tied = option.cost_with(potentials) == least;
                self.arcs[option.arc].max *= u32::from(is_tied);
                self.free_arcs[end] = option.arc;
                end += usize::from(is_tied);
            }

            if end == start + 1 {
                self.arcs[taken.arc] = ArcFlow { min: 1, amount: 1, max: 1 };
                self.fixed_students[taken.to] += 1;
                end = start;
            }
            self.free_arcs.truncate(end);
        }
    }
}

/// Where each flow starts. They also prove that a total of 0 is least on a level without negative costs.
pub fn zero_potentials(network: &Network) -> Potentials {
    vec![0; network.shared_node_count()].into()
}

fn free_of_cost(_: ArcIndex, flow: ArcFlow) -> [CostSegment; 1] {
    [CostSegment { width: flow.max - flow.min, unit_cost: 0 }]
}

/// Makes one edge of each cost segment of these arcs, and moves the flow above each minimum onto them.
fn take_out_edges<Segments: IntoIterator<Item = CostSegment>>(
    network: &Network,
    flows: &mut IndexVec<ArcIndex, ArcFlow>,
    arcs: &[ArcIndex],
    segments: impl Fn(ArcIndex, ArcFlow) -> Segments,
) -> Lists<FlowEdge, NodeIndex> {
    let mut edges = Lists::with_capacity(network.shared_node_count(), arcs.len());
    let mut arcs = arcs.iter().copied().peekable();
    let mut own_edges = Vec::new();
    for node in NodeIndex::range(network.shared_node_count()) {
        while let Some(arc) = arcs.next_if(|&arc| arc < network.arc_range(node).end) {
            let to = network.arcs[arc].to;
            let arc_flow = &mut flows[arc];
            let mut rest = arc_flow.amount - arc_flow.min;
            for CostSegment { width, unit_cost } in segments(arc, *arc_flow) {
                if width > 0 {
                    let flow = rest.min(width);
                    own_edges.push(FlowEdge { to, flow, capacity: width, arc, cost: unit_cost });
                    rest -= flow;
                }
            }
            arc_flow.amount = arc_flow.min;
        }
        edges.push(own_edges.drain(..));
    }
    edges
}

/// Empties the arcs of a student's options, and returns the best at these potentials. Of equally good
/// ones it is the one that they took, which unbalances nothing, or else the first.
#[inline]
fn take_out_student(
    flows: &mut IndexVec<ArcIndex, ArcFlow>,
    options: &[OptionArc],
    potentials: &Potentials,
) -> Option<OptionArc> {
    let mut best = None;
    let mut best_key = (i64::MAX, true);
    for option in options {
        let is_new = std::mem::take(&mut flows[option.arc].amount) == 0;
        let key = (option.cost_with(potentials), is_new);
        if key < best_key {
            best_key = key;
            best = Some(option);
        }
    }
    best.copied()
}
