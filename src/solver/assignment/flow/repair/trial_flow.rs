//! An optimal flow with a few differences on top. The flow itself stays as it is, so the work of a
//! repair depends on what it touches, and not on the size of the model.

use foldhash::HashMap;

use super::cost_vector::CostVector;
use super::proof::NestedProof;
use crate::solver::assignment::flow::indexes::{ArcIndex, NodeIndex, ROOT};
use crate::solver::assignment::flow::network::{Network, NetworkArc};
use crate::solver::assignment::flow::quota_tree::QuotaNode;
use crate::solver::assignment::problem::{LotteryPosition, Reassignment, RepairBase, SlotOption, VIA_HUB};

/// One way to move a unit of flow between two shared nodes.
#[derive(Clone, Copy)]
pub enum ResidualArc {
    /// From this node to its parent, which puts one more student in its quota.
    Fill(NodeIndex),
    /// From the parent to this node, which leaves one student fewer in its quota.
    Drain(NodeIndex),
    /// Along an arc of a hub, or by moving a student to this arc of theirs.
    Take(ArcIndex),
}

/// Where a residual arc leads, and at what cost.
pub struct OpenArc<const N: usize> {
    pub from: NodeIndex,
    pub to: NodeIndex,
    pub cost: CostVector<N>,
}

pub struct TrialFlow<'a, const N: usize> {
    base: RepairBase<'a>,
    proof: &'a NestedProof,
    network: &'a Network,
    /// The students who were moved, the latest last.
    pub moves: Vec<Reassignment>,
    pinned: Option<LotteryPosition>,
    /// The nodes whose maximum is one higher.
    widened: Vec<NodeIndex>,
    changed_loads: HashMap<NodeIndex, u32>,
    potential_rises: HashMap<NodeIndex, CostVector<N>>,
}

impl<'a, const N: usize> TrialFlow<'a, N> {
    /// `proof` must be that of `base`.
    pub fn new(base: RepairBase<'a>, proof: &'a NestedProof) -> Self {
        Self {
            base,
            proof,
            network: &proof.network,
            moves: Vec::new(),
            pinned: None,
            widened: Vec::new(),
            changed_loads: HashMap::default(),
            potential_rises: HashMap::default(),
        }
    }

    /// Moves a student for good. That unbalances the nodes that they leave and enter.
    pub fn pin(&mut self, position: LotteryPosition, option: SlotOption) {
        self.pinned = Some(position);
        self.moves.push(Reassignment { position, option });
    }

    /// Raises a node's maximum by one.
    pub fn widen(&mut self, node: NodeIndex) {
        self.widened.push(node);
    }

    pub fn potential(&self, node: NodeIndex) -> CostVector<N> {
        let proven = CostVector::padded(self.proof.potentials.iter().map(|level| level[node]));
        self.potential_rises.get(&node).map_or(proven, |&rise| proven + rise)
    }

    pub fn raise_potential(&mut self, node: NodeIndex, amount: CostVector<N>) {
        let rise = self.potential_rises.entry(node).or_insert(CostVector::ZERO);
        *rise = *rise + amount;
    }

    /// The proof for this flow, once it is balanced.
    pub fn to_proof(&self) -> NestedProof {
        let mut potentials = self.proof.potentials.clone();
        for (&node, rise) in &self.potential_rises {
            for (level, rise) in potentials.iter_mut().zip(rise.levels()) {
                level[node] += rise;
            }
        }

        let mut loads = self.proof.loads.clone();
        for (&node, &load) in &self.changed_loads {
            loads[node] = load;
        }
        self.proof.successor(potentials, loads)
    }

    /// How many arcs of the network enter or leave a node.
    pub fn degree(&self, node: NodeIndex) -> usize {
        self.proof.arcs_into(node).len() + self.network.arcs_from(node).len()
    }

    /// Every residual arc that might enter a node.
    pub fn candidates_into(&self, node: NodeIndex) -> Vec<ResidualArc> {
        let along = |&arc: &ArcIndex| {
            if self.is_tree_arc(arc) { ResidualArc::Fill(arc.tree_node()) } else { ResidualArc::Take(arc) }
        };
        self.proof.arcs_into(node).iter().map(along).chain([ResidualArc::Drain(node)]).collect()
    }

    /// Every residual arc that might leave a node.
    pub fn candidates_from(&self, node: NodeIndex) -> Vec<ResidualArc> {
        if !self.network.is_in_tree(node) {
            return self.network.arcs_from(node).map(ResidualArc::Take).collect();
        }

        let from_children = self.proof.arcs_into(node).iter().take_while(|&&arc| self.is_tree_arc(arc));
        let mut candidates: Vec<_> = from_children.map(|arc| ResidualArc::Drain(arc.tree_node())).collect();
        candidates.push(ResidualArc::Fill(node));

        // Any student who was moved may be here now.
        let were_here = self.proof.students_at(node, self.base.taken).iter().copied();
        for position in were_here.chain(self.moves.iter().map(|moved| moved.position)) {
            candidates.extend(self.network.arcs_from(self.network.node_of(position)).map(ResidualArc::Take));
        }
        candidates
    }

    /// Returns `None` if the arc cannot take a unit now.
    pub fn open(&self, arc: ResidualArc) -> Option<OpenArc<N>> {
        let cost = CostVector::ZERO;
        match arc {
            ResidualArc::Fill(node) => {
                let quota = self.quota_node(node)?;
                let max = quota.bounds.max.saturating_add(u32::from(self.widened.contains(&node)));
                (self.load(node) < max).then_some(OpenArc { from: node, to: quota.parent, cost })
            }
            ResidualArc::Drain(node) => {
                let quota = self.quota_node(node)?;
                (self.load(node) > quota.bounds.min).then_some(OpenArc { from: quota.parent, to: node, cost })
            }
            ResidualArc::Take(arc) => {
                let NetworkArc { from, to, option } = self.network.arcs[arc];
                match self.network.student_of(arc) {
                    Some(position) => self.open_move(position, option, to),
                    None => Some(OpenArc { from, to, cost }),
                }
            }
        }
    }

    /// Sends one unit over an arc. The arcs of a path must come in order.
    pub fn send(&mut self, arc: ResidualArc) {
        match arc {
            ResidualArc::Fill(node) => {
                self.changed_loads.insert(node, self.load(node) + 1);
            }
            ResidualArc::Drain(node) => {
                self.changed_loads.insert(node, self.load(node) - 1);
            }
            ResidualArc::Take(arc) => {
                let option = self.network.arcs[arc].option;
                if let Some(position) = self.network.student_of(arc) {
                    self.moves.retain(|moved| moved.position != position);
                    self.moves.push(Reassignment { position, option });
                } else if let Some(latest) = self.moves.last_mut()
                    && latest.option.slot == VIA_HUB
                {
                    // The arc out of a hub gives a slot to the student who has just entered it.
                    latest.option.slot = option.slot;
                }
            }
        }
    }

    fn is_tree_arc(&self, arc: ArcIndex) -> bool {
        self.network.is_in_tree(arc.tree_node())
    }

    /// Returns `None` for the root and for a hub.
    fn quota_node(&self, node: NodeIndex) -> Option<&QuotaNode> {
        self.network.tree.nodes.get(node).filter(|_| node != ROOT)
    }

    fn load(&self, node: NodeIndex) -> u32 {
        self.changed_loads.get(&node).copied().unwrap_or(self.proof.loads[node])
    }

    fn present_option(&self, position: LotteryPosition) -> SlotOption {
        let moved = self.moves.iter().find(|moved| moved.position == position);
        moved.map_or(self.base.taken[position], |moved| moved.option)
    }

    fn open_move(&self, position: LotteryPosition, option: SlotOption, to: NodeIndex) -> Option<OpenArc<N>> {
        let present = self.present_option(position);
        if self.pinned == Some(position)
            || present.slot == option.slot
            || self.base.restrictions.is_pinned(position)
        {
            return None;
        }
        let cost = self.cost(position, option) - self.cost(position, present);
        Some(OpenArc { from: self.network.tree.leaves[present.slot], to, cost })
    }

    fn cost(&self, position: LotteryPosition, option: SlotOption) -> CostVector<N> {
        let model = self.base.model;
        let cost = CostVector::padded(model.level_costs(option.cost).iter().copied());
        if option.slot == self.base.taken[position].slot {
            return cost;
        }
        // On an arc into a hub the slot is not known yet, so a model with hubs goes without lots.
        cost.with_move(if model.has_hubs() { 0 } else { model.move_lot(position, option.slot) })
    }
}
