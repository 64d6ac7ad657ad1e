//! Arranges quotas as a tree, so that a flow can enforce them.
//!
//! A quota is a set of slots. Taken largest first, each one that nests becomes a node. One that
//! crosses is cut into pieces that do nest. Each piece is a node with the quota's whole maximum, and
//! the quota itself is kept aside, as bounds on the sum of its pieces. If no quota crosses, the tree
//! is the problem exactly. A quota that counts some students twice is kept aside in the same way, with
//! pieces of their own for those students.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::indexes::{NodeIndex, ROOT};
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lists::Lists;
use crate::solver::assignment::problem::{
    AssignmentModel, HEAVIEST, NO_CAP, NO_QUOTA, OptionTarget, Quota, QuotaIndex, Restrictions, SlotIndex,
};

/// A quota that nests, a piece of one that crosses, or the root.
#[derive(Clone, Copy, Debug)]
pub struct QuotaNode {
    pub parent: NodeIndex,
    pub quota: QuotaIndex,
    pub bounds: Quota,
    /// How many slots lie below.
    slot_count: u32,
}

/// A quota that the tree cannot enforce: `bounds` hold for the loads of its pieces together.
#[derive(Clone, Debug)]
pub struct CrossingQuota {
    pub quota: QuotaIndex,
    pub bounds: Quota,
    pub pieces: Vec<QuotaPiece>,
}

impl CrossingQuota {
    /// The maximum, but no more than this many students could load it with.
    pub fn reachable_max(&self, students: u32) -> u32 {
        let heaviest = self.pieces.iter().map(|piece| piece.weight).max().unwrap_or(1);
        self.bounds.max.min(students * heaviest)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct QuotaPiece {
    pub node: NodeIndex,
    /// What each student in it adds to the load of the quota.
    pub weight: u32,
}

/// The quotas that a result could break, and the evened ones. All others are left out.
#[derive(Clone, Debug)]
pub struct QuotaTree {
    pub nodes: IndexVec<NodeIndex, QuotaNode>,
    /// The innermost node of each slot.
    pub leaves: IndexVec<SlotIndex, NodeIndex>,
    pub crossing_quotas: Vec<CrossingQuota>,
}

/// Where a piece of a crossing quota goes into the tree, above one of its slots.
struct PiecePosition {
    /// The highest node above the slot that lies wholly inside the quota, if there is one.
    child: Option<NodeIndex>,
    parent: NodeIndex,
}

impl QuotaTree {
    pub fn new(model: &AssignmentModel, restrictions: &Restrictions) -> Self {
        let is_evened = model.evened_flags();
        let is_needed = needed_quotas(model, restrictions, &is_evened);
        let members = slots_of_quotas(model, &is_needed);
        let mut order = in_order_of_first_use(model, is_needed);
        order.sort_by_key(|&quota| (Reverse(members[quota].len()), restrictions.quota(model, quota).max));

        let mut tree = Self::root_only(model.slots.len());
        let mut crossing = Vec::new();
        for quota in order {
            let slots = &members[quota];
            let bounds = restrictions.quota(model, quota);
            let is_only_a_maximum = bounds.min == 0 && !is_evened[quota];
            let heaviest = slots.iter().map(|&slot| model.weight(slot, quota)).max().unwrap_or(1);
            if is_only_a_maximum && tree.implies_maximum(slots, bounds.max / heaviest) {
                continue;
            }
            match tree.common_leaf(slots).filter(|_| heaviest == 1) {
                Some(parent) => tree.add_nested(quota, slots, bounds, parent),
                None => crossing.push(quota),
            }
        }

        for quota in crossing {
            let bounds = restrictions.quota(model, quota);
            let mut pieces = Vec::new();
            for weight in 1..=HEAVIEST {
                let mut slots = members[quota].to_vec();
                slots.retain(|&slot| model.weight(slot, quota) == weight);
                let nodes = tree.add_pieces(quota, &slots, bounds.max / weight);
                pieces.extend(nodes.into_iter().map(|node| QuotaPiece { node, weight }));
            }
            tree.crossing_quotas.push(CrossingQuota { quota, bounds, pieces });
        }
        tree
    }

    pub fn is_nested(&self) -> bool {
        self.crossing_quotas.is_empty()
    }

    /// `node` and the nodes above it, without the root.
    pub fn path_to_root(&self, node: NodeIndex) -> impl Iterator<Item = NodeIndex> {
        std::iter::successors(Some(node), |&node| Some(self.nodes[node].parent))
            .take_while(|&node| node != ROOT)
    }

    /// The nodes that a student in this slot counts against, innermost first.
    pub fn nodes_above(&self, slot: SlotIndex) -> impl Iterator<Item = NodeIndex> {
        self.path_to_root(self.leaves[slot])
    }

    fn root_only(slot_count: usize) -> Self {
        let bounds = Quota { min: 0, max: NO_CAP };
        let root = QuotaNode { parent: ROOT, quota: NO_QUOTA, bounds, slot_count: u32::MAX };
        Self { nodes: vec![root].into(), leaves: vec![ROOT; slot_count].into(), crossing_quotas: Vec::new() }
    }

    /// Whether a node with a maximum at least as tight already covers all of these slots.
    fn implies_maximum(&self, slots: &[SlotIndex], max: u32) -> bool {
        let Some(&first) = slots.first() else { return false };
        self.nodes_above(first).any(|node| self.nodes[node].bounds.max <= max && self.covers(node, slots))
    }

    fn covers(&self, node: NodeIndex, slots: &[SlotIndex]) -> bool {
        slots.iter().all(|&slot| self.nodes_above(slot).any(|above| above == node))
    }

    /// The innermost node of these slots, if it is the same for all.
    fn common_leaf(&self, slots: &[SlotIndex]) -> Option<NodeIndex> {
        let leaf = slots.first().map_or(ROOT, |&slot| self.leaves[slot]);
        slots.iter().all(|&slot| self.leaves[slot] == leaf).then_some(leaf)
    }

    fn add_nested(&mut self, quota: QuotaIndex, slots: &[SlotIndex], bounds: Quota, parent: NodeIndex) {
        let slot_count = slots.len() as u32;
        let node = self.nodes.push_and_get_key(QuotaNode { parent, quota, bounds, slot_count });
        for &slot in slots {
            self.leaves[slot] = node;
        }
    }

    /// Adds one piece of the quota below each node that these slots cover only in part.
    fn add_pieces(&mut self, quota: QuotaIndex, slots: &[SlotIndex], max: u32) -> Vec<NodeIndex> {
        let mut pieces: Vec<NodeIndex> = Vec::new();
        for (&slot, PiecePosition { child, parent }) in slots.iter().zip(self.piece_positions(slots)) {
            let piece = match pieces.iter().find(|&&piece| self.nodes[piece].parent == parent) {
                Some(&piece) => piece,
                None => {
                    let node = QuotaNode { parent, quota, bounds: Quota { min: 0, max }, slot_count: 0 };
                    let piece = self.nodes.push_and_get_key(node);
                    pieces.push(piece);
                    piece
                }
            };

            self.nodes[piece].slot_count += 1;
            match child {
                Some(child) => self.nodes[child].parent = piece,
                None => self.leaves[slot] = piece,
            }
        }
        pieces
    }

    /// The position of the piece above each slot of a crossing quota.
    fn piece_positions(&self, slots: &[SlotIndex]) -> Vec<PiecePosition> {
        let mut slots_below = HashMap::<NodeIndex, u32>::default();
        for &slot in slots {
            for node in self.nodes_above(slot) {
                *slots_below.entry(node).or_default() += 1;
            }
        }

        let mut positions = Vec::with_capacity(slots.len());
        for &slot in slots {
            let is_inside = |node: &NodeIndex| slots_below[node] == self.nodes[*node].slot_count;
            let child = self.nodes_above(slot).take_while(is_inside).last();
            let parent = child.map_or(self.leaves[slot], |child| self.nodes[child].parent);
            positions.push(PiecePosition { child, parent });
        }
        positions
    }
}

/// Whether each quota is evened, or could be broken at all.
fn needed_quotas(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    is_evened: &IndexVec<QuotaIndex, bool>,
) -> IndexVec<QuotaIndex, bool> {
    let mut demand: IndexVec<QuotaIndex, u32> = vec![0; model.quotas.len()].into();
    let mut load_of_all = demand.clone();
    for (slot, wanted) in demand_for_slots(model, restrictions).into_iter_enumerated() {
        for (quota, weight) in model.weighted_quotas(slot) {
            demand[quota] = demand[quota].saturating_add(wanted.saturating_mul(weight));
            load_of_all[quota] = load_of_all[quota].max(model.student_count() * weight);
        }
    }

    let is_needed = |quota: QuotaIndex| {
        let bounds = restrictions.quota(model, quota);
        bounds.min > 0 || is_evened[quota] || demand[quota].min(load_of_all[quota]) > bounds.max
    };
    model.quotas.keys().map(is_needed).collect()
}

/// The most students who could take each slot.
fn demand_for_slots(model: &AssignmentModel, restrictions: &Restrictions) -> IndexVec<SlotIndex, u32> {
    let mut demand: IndexVec<SlotIndex, u32> = vec![0; model.slots.len()].into();
    for option in model.options.items() {
        if let OptionTarget::Slot(slot) = option.target {
            demand[slot] += 1;
        }
    }
    for (&position, pin) in &restrictions.pins {
        if model.cheapest_option(position, pin.slot).is_none() {
            demand[pin.slot] += 1;
        }
    }
    for &slot in model.hubs.items() {
        demand[slot] = model.student_count();
    }
    demand
}

/// The slots of each needed quota.
fn slots_of_quotas(
    model: &AssignmentModel,
    is_needed: &IndexVec<QuotaIndex, bool>,
) -> Lists<SlotIndex, QuotaIndex> {
    let pairs = SlotIndex::range(model.slots.len())
        .flat_map(|slot| model.weighted_quotas(slot).map(move |(quota, _)| (quota, slot)))
        .filter(|&(quota, _)| is_needed[quota]);
    Lists::grouped(model.quotas.len(), pairs)
}

/// The wanted quotas in the order that slots first name them, and then those without a slot. Unlike
/// the order of their indexes, this one does not depend on the order of input rows.
fn in_order_of_first_use(
    model: &AssignmentModel,
    mut is_wanted: IndexVec<QuotaIndex, bool>,
) -> Vec<QuotaIndex> {
    let mut order = Vec::new();
    for quota in model.slots.items().iter().copied().chain(model.quotas.keys()) {
        if is_wanted[quota] {
            is_wanted[quota] = false;
            order.push(quota);
        }
    }
    order
}
