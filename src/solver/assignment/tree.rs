//! Arranges quotas as a tree, so that a flow can enforce them.
//!
//! A quota is a set of slots. Taken largest first, one that nests becomes a node. One that crosses
//! is cut into pieces that do nest; each piece gets the whole cap, and the quota is kept as a
//! *side* rule on the sum of its pieces. With no sides, the tree is the problem exactly.

use std::cmp::Reverse;

use super::model::{Limits, Model, NO_CAP, Quota, Target};
use crate::base::lists::Lists;

pub const ROOT: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub parent: u32,
    pub quota: u32,
    pub bounds: Quota,
    /// How many slots lie below.
    size: u32,
}

#[derive(Clone, Debug)]
pub struct Side {
    pub quota: u32,
    pub bounds: Quota,
    pub pieces: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// The innermost node of each slot.
    pub leaf: Vec<u32>,
    pub sides: Vec<Side>,
}

impl Tree {
    pub fn new(model: &Model, limits: &Limits) -> Self {
        let bounds = Quota { min: 0, max: NO_CAP };
        let root = Node { parent: ROOT, quota: u32::MAX, bounds, size: u32::MAX };
        let mut tree = Self { nodes: vec![root], leaf: vec![ROOT; model.slots.len()], sides: Vec::new() };
        let mut even = vec![false; model.quotas.len()];
        model.even.iter().for_each(|&quota| even[quota as usize] = true);

        let (mut order, members) = quotas_that_can_bind(model, limits, &even);
        order.sort_by_key(|&quota| (Reverse(members[quota].len()), limits.quota(model, quota).max));
        let mut crossing = Vec::new();
        for quota in order {
            let (slots, bounds) = (&members[quota], limits.quota(model, quota));
            let must_stay = bounds.min > 0 || even[quota as usize];
            let parent = slots.first().map_or(ROOT, |&slot| tree.leaf[slot as usize]);
            if !must_stay && tree.is_implied(slots, bounds.max) {
                continue;
            }
            if slots.iter().all(|&slot| tree.leaf[slot as usize] == parent) {
                let node = tree.add(Node { parent, quota, bounds, size: slots.len() as u32 });
                slots.iter().for_each(|&slot| tree.leaf[slot as usize] = node);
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
    fn is_implied(&self, slots: &[u32], max: u32) -> bool {
        let above = |slot: &u32| self.chain(self.leaf[*slot as usize]);
        slots.first().into_iter().flat_map(above).any(|node| {
            self.nodes[node as usize].bounds.max <= max && slots.iter().all(|s| above(s).any(|n| n == node))
        })
    }

    fn add_pieces(&mut self, quota: u32, slots: &[u32], bounds: Quota) {
        let mut inside = foldhash::HashMap::<u32, u32>::default();
        for &slot in slots {
            self.chain(self.leaf[slot as usize]).for_each(|node| *inside.entry(node).or_default() += 1);
        }
        // For each slot, the highest node that lies wholly inside the quota, and the node above it.
        let hinges: Vec<(Option<u32>, u32)> = (slots.iter())
            .map(|&slot| {
                let leaf = self.leaf[slot as usize];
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
                None => self.leaf[slot as usize] = piece,
            }
        }
        self.sides.push(Side { quota, bounds, pieces });
    }
}

/// The quotas that could be broken at all, and the slots of each. They come in the order that
/// slots first name them, which unlike their numbers does not depend on the order of input rows.
fn quotas_that_can_bind(model: &Model, limits: &Limits, even: &[bool]) -> (Vec<u32>, Lists<u32>) {
    let mut wanted = vec![0u32; model.slots.len()];
    for offer in model.options.items() {
        if let Target::Slot(slot) = offer.target {
            wanted[slot as usize] += 1;
        }
    }
    for (&student, pin) in &limits.pins {
        wanted[pin.slot as usize] += u32::from(model.pick(student, pin.slot).is_none());
    }
    model.hubs.items().iter().for_each(|&slot| wanted[slot as usize] = model.students());

    let uses =
        (0..model.slots.len() as u32).flat_map(|slot| model.slots[slot].iter().map(move |&q| (q, slot)));
    let mut demand = vec![0u32; model.quotas.len()];
    for (quota, slot) in uses.clone() {
        demand[quota as usize] = demand[quota as usize].saturating_add(wanted[slot as usize]);
    }
    let binds = |quota: u32| {
        let bounds = limits.quota(model, quota);
        bounds.min > 0 || even[quota as usize] || demand[quota as usize].min(model.students()) > bounds.max
    };
    let binding: Vec<bool> = (0..model.quotas.len() as u32).map(binds).collect();
    let mut waiting = binding.clone();
    let named = model.slots.items().iter().copied().chain(0..model.quotas.len() as u32);
    let order = named.filter(|&quota| std::mem::take(&mut waiting[quota as usize])).collect();
    (order, Lists::grouped(model.quotas.len(), uses.filter(|&(quota, _)| binding[quota as usize])))
}
