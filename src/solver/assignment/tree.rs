//! Arranges quotas as a tree, so that a flow can enforce them.
//!
//! A quota is a set of slots. Taken largest first, one that nests becomes a node. One that crosses
//! is cut into pieces that do nest; each piece gets the whole cap, and the quota is kept as a
//! *side* rule on the sum of its pieces. With no sides, the tree is the problem exactly.

use std::cmp::Reverse;

use super::problem::{AssignmentModel, NO_CAP, OptionTarget, Quota, QuotaIndex, Restrictions, SlotIndex};
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lists::Lists;

pub const ROOT: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub parent: u32,
    pub quota: QuotaIndex,
    pub bounds: Quota,
    /// How many slots lie below.
    size: u32,
}

#[derive(Clone, Debug)]
pub struct Side {
    pub quota: QuotaIndex,
    pub bounds: Quota,
    pub pieces: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// The innermost node of each slot.
    pub leaf: IndexVec<SlotIndex, u32>,
    pub sides: Vec<Side>,
}

impl Tree {
    pub fn new(model: &AssignmentModel, limits: &Restrictions) -> Self {
        let bounds = Quota { min: 0, max: NO_CAP };
        let root = Node { parent: ROOT, quota: QuotaIndex::new(usize::MAX), bounds, size: u32::MAX };
        let mut tree =
            Self { nodes: vec![root], leaf: vec![ROOT; model.slots.len()].into(), sides: Vec::new() };
        let even = model.evened_flags();

        let (mut order, members) = quotas_that_can_bind(model, limits, &even);
        order.sort_by_key(|&quota| (Reverse(members[quota].len()), limits.quota(model, quota).max));
        let mut crossing = Vec::new();
        for quota in order {
            let (slots, bounds) = (&members[quota], limits.quota(model, quota));
            let must_stay = bounds.min > 0 || even[quota];
            let parent = slots.first().map_or(ROOT, |&slot| tree.leaf[slot]);
            if !must_stay && tree.is_implied(slots, bounds.max) {
                continue;
            }
            if slots.iter().all(|&slot| tree.leaf[slot] == parent) {
                let node = tree.add(Node { parent, quota, bounds, size: slots.len() as u32 });
                slots.iter().for_each(|&slot| tree.leaf[slot] = node);
            } else {
                crossing.push(quota);
            }
        }
        for quota in crossing {
            tree.add_pieces(quota, &members[quota], limits.quota(model, quota));
        }
        tree
    }

    /// `node` and those above it, without the root.
    pub fn chain(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
        std::iter::successors(Some(node), |&node| Some(self.nodes[node as usize].parent))
            .take_while(|&node| node != ROOT)
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// Whether a cap at least as tight already covers all of these slots.
    fn is_implied(&self, slots: &[SlotIndex], max: u32) -> bool {
        let above = |slot: &SlotIndex| self.chain(self.leaf[*slot]);
        slots.first().into_iter().flat_map(above).any(|node| {
            self.nodes[node as usize].bounds.max <= max && slots.iter().all(|s| above(s).any(|n| n == node))
        })
    }

    fn add_pieces(&mut self, quota: QuotaIndex, slots: &[SlotIndex], bounds: Quota) {
        let mut inside = foldhash::HashMap::<u32, u32>::default();
        for &slot in slots {
            self.chain(self.leaf[slot]).for_each(|node| *inside.entry(node).or_default() += 1);
        }
        // For each slot, the highest node that lies wholly inside the quota, and the node above it.
        let hinges: Vec<(Option<u32>, u32)> = (slots.iter())
            .map(|&slot| {
                let leaf = self.leaf[slot];
                let top = self.chain(leaf).take_while(|n| inside[n] == self.nodes[*n as usize].size).last();
                (top, top.map_or(leaf, |top| self.nodes[top as usize].parent))
            })
            .collect();
        let mut pieces: Vec<u32> = Vec::new();
        for (&slot, (top, parent)) in slots.iter().zip(hinges) {
            let known = pieces.iter().copied().find(|&piece| self.nodes[piece as usize].parent == parent);
            let piece = known.unwrap_or_else(|| {
                let piece = self.add(Node { parent, quota, bounds: Quota { min: 0, ..bounds }, size: 0 });
                pieces.push(piece);
                piece
            });
            self.nodes[piece as usize].size += 1;
            match top {
                Some(top) => self.nodes[top as usize].parent = piece,
                None => self.leaf[slot] = piece,
            }
        }
        self.sides.push(Side { quota, bounds, pieces });
    }
}

/// The quotas that could be broken at all, and the slots of each. They come in the order that
/// slots first name them, which unlike their numbers does not depend on the order of input rows.
fn quotas_that_can_bind(
    model: &AssignmentModel,
    limits: &Restrictions,
    even: &IndexVec<QuotaIndex, bool>,
) -> (Vec<QuotaIndex>, Lists<SlotIndex, QuotaIndex>) {
    let mut wanted = IndexVec::<SlotIndex, _>::from(vec![0u32; model.slots.len()]);
    for offer in model.options.items() {
        if let OptionTarget::Slot(slot) = offer.target {
            wanted[slot] += 1;
        }
    }
    for (&student, pin) in &limits.pins {
        wanted[pin.slot] += u32::from(model.cheapest_option(student, pin.slot).is_none());
    }
    model.hubs.items().iter().for_each(|&slot| wanted[slot] = model.student_count());

    let uses = SlotIndex::range(model.slots.len())
        .flat_map(|slot| model.slots[slot].iter().map(move |&q| (q, slot)));
    let mut demand = IndexVec::<QuotaIndex, _>::from(vec![0u32; model.quotas.len()]);
    for (quota, slot) in uses.clone() {
        demand[quota] = demand[quota].saturating_add(wanted[slot]);
    }
    let binds = |quota: QuotaIndex| {
        let bounds = limits.quota(model, quota);
        bounds.min > 0 || even[quota] || demand[quota].min(model.student_count()) > bounds.max
    };
    let binding: IndexVec<QuotaIndex, bool> = model.quotas.keys().map(binds).collect();
    let mut waiting = binding.clone();
    let named = model.slots.items().iter().copied().chain(model.quotas.keys());
    let order = named.filter(|&quota| std::mem::take(&mut waiting[quota])).collect();
    (order, Lists::grouped(model.quotas.len(), uses.filter(|&(quota, _)| binding[quota])))
}
