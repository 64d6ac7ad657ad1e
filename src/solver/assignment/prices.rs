//! Repairs an optimal flow after a small change, without solving again.
//!
//! The solver's prices make every reduced cost non-negative when levels are compared in order. A
//! pin or a wider cap unbalances a few nodes, and a shortest path per unit restores the optimum.
//! Two further levels, one per student moved and a lot per move, pick the same result as a fresh
//! re-solve. The search runs from both ends, so it need not fan out through the root.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::network::{Flows, Network};
use super::problem::{LotteryPosition, QuotaIndex, Reassignment, RepairOutcome, SlotOption, VIA_HUB, WhatIf};
use super::solving::Allocation;
use super::tree::ROOT;
use crate::base::index::TypedIndex;
use crate::base::lists::Lists;

/// The job's levels, zeros, then moves and lots. Short arrays are much quicker, hence the parameter.
type Cost<const N: usize> = [i64; N];

fn plus<const N: usize>(a: Cost<N>, b: Cost<N>) -> Cost<N> {
    std::array::from_fn(|level| a[level] + b[level])
}

fn minus<const N: usize>(a: Cost<N>, b: Cost<N>) -> Cost<N> {
    std::array::from_fn(|level| a[level] - b[level])
}

fn padded<const N: usize>(levels: impl IntoIterator<Item = i64>) -> Cost<N> {
    let mut cost = [0; N];
    cost.iter_mut().zip(levels).for_each(|(cell, value)| *cell = value);
    cost
}

#[derive(Clone)]
pub struct Prices {
    network: Arc<Network>,
    /// By level, then by node.
    prices: Vec<Vec<i64>>,
    loads: Vec<u32>,
    incoming: Arc<OnceLock<Lists<u32>>>,
    holders: OnceLock<Lists<LotteryPosition>>,
    node_of_quota: Arc<OnceLock<HashMap<QuotaIndex, u32>>>,
}

impl Prices {
    pub fn new(network: &Arc<Network>, flows: &Flows, prices: Vec<Vec<i64>>) -> Self {
        let loads = flows.arcs[..network.tree.nodes.len()].iter().map(|flow| flow.now).collect();
        let (incoming, holders, node_of_quota) = Default::default();
        Self { network: Arc::clone(network), prices, loads, incoming, holders, node_of_quota }
    }

    /// Tries a change on top of `base`, which these prices prove. `None` if it has too many levels.
    pub fn repair<'a>(
        &'a self,
        base: &'a Allocation,
        change: &WhatIf,
        keep_proof: bool,
    ) -> Option<RepairOutcome<Self>> {
        match base.model.level_count + 2 {
            ..=5 => Some(Trial::<5>::on(base, self).run(change, keep_proof)),
            6..=12 => Some(Trial::<12>::on(base, self).run(change, keep_proof)),
            13..=64 => Some(Trial::<64>::on(base, self).run(change, keep_proof)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Step {
    /// One more in this quota.
    Fill(u32),
    /// One fewer in this quota.
    Drain(u32),
    /// Along an arc that leaves a student or a hub.
    Take(u32),
}

/// A change tried on top of an allocation, which stays as it is.
struct Trial<'a, const N: usize> {
    base: &'a Allocation,
    known: &'a Prices,
    network: &'a Network,
    moved: Vec<(LotteryPosition, SlotOption)>,
    pinned: Option<LotteryPosition>,
    widened: Vec<u32>,
    loads: HashMap<u32, u32>,
    raised: HashMap<u32, Cost<N>>,
    surplus: Vec<u32>,
    lack: Vec<u32>,
}

struct Front<const N: usize> {
    reached: HashMap<u32, (Cost<N>, Option<(u32, Step)>)>,
    queue: BinaryHeap<Reverse<(Cost<N>, u32)>>,
    work: usize,
}

impl<const N: usize> Front<N> {
    fn at(nodes: &[u32]) -> Self {
        let reached = nodes.iter().map(|&node| (node, ([0; N], None))).collect();
        Self { reached, queue: nodes.iter().map(|&node| Reverse(([0; N], node))).collect(), work: 0 }
    }

    fn next(&mut self) -> Option<(Cost<N>, u32)> {
        while self.queue.peek().is_some_and(|Reverse((cost, node))| self.reached[node].0 < *cost) {
            self.queue.pop();
        }
        self.queue.peek().map(|next| next.0)
    }

    /// The steps from `node` back to where this front began, and that node.
    fn trail(&self, mut node: u32) -> (Vec<Step>, u32) {
        let mut steps = Vec::new();
        while let Some((before, step)) = self.reached[&node].1 {
            steps.push(step);
            node = before;
        }
        (steps, node)
    }
}

impl<'a, const N: usize> Trial<'a, N> {
    fn on(base: &'a Allocation, known: &'a Prices) -> Self {
        let (moved, widened, loads, raised, surplus, lack) = Default::default();
        Self {
            base,
            known,
            network: &known.network,
            moved,
            pinned: None,
            widened,
            loads,
            raised,
            surplus,
            lack,
        }
    }

    fn run(mut self, change: &WhatIf, keep_proof: bool) -> RepairOutcome<Prices> {
        match change {
            WhatIf::Pin(student, pick) => self.pin(*student, *pick),
            WhatIf::OneMoreSeat(quotas) => self.widen(quotas),
        }
        if !self.settle() {
            return RepairOutcome::Infeasible;
        }
        let moves = self.moved.iter().map(|&(position, option)| Reassignment { position, option }).collect();
        RepairOutcome::Repaired { moves, proof: keep_proof.then(|| self.into_prices()) }
    }

    fn pin(&mut self, student: LotteryPosition, pick: SlotOption) {
        self.lack.push(self.leaf(self.pick(student)));
        self.surplus.push(self.leaf(pick));
        self.pinned = Some(student);
        self.moved.push((student, pick));
    }

    /// Gives each of these quotas one more seat.
    fn widen(&mut self, quotas: &[QuotaIndex]) {
        let nodes = &self.network.tree.nodes;
        let node_of =
            self.known.node_of_quota.get_or_init(|| nodes.iter().map(|n| n.quota).zip(0..).collect());
        for &node in quotas.iter().filter_map(|quota| node_of.get(quota)) {
            let entry = &nodes[node as usize];
            self.widened.push(node);
            if self.price(entry.parent) < self.price(node) {
                self.loads.insert(node, self.load(node) + 1);
                self.lack.push(node);
                self.surplus.push(entry.parent);
            }
        }
    }

    /// Restores the optimum; false if there is none.
    fn settle(&mut self) -> bool {
        while !self.surplus.is_empty() {
            let Some((from, to)) = self.send_one() else { return false };
            for (nodes, node) in [(&mut self.surplus, from), (&mut self.lack, to)] {
                nodes.iter().position(|&other| other == node).map(|index| nodes.remove(index));
            }
        }
        true
    }

    /// The prices that prove the settled trial optimal.
    fn into_prices(self) -> Prices {
        let Prices { network, prices, loads, incoming, node_of_quota, .. } = self.known;
        let (mut prices, mut loads) = (prices.clone(), loads.clone());
        for (node, raise) in self.raised {
            prices.iter_mut().zip(raise).for_each(|(level, raise)| level[node as usize] += raise);
        }
        self.loads.into_iter().for_each(|(node, load)| loads[node as usize] = load);
        Prices {
            network: Arc::clone(network),
            prices,
            loads,
            incoming: Arc::clone(incoming),
            holders: OnceLock::new(),
            node_of_quota: Arc::clone(node_of_quota),
        }
    }

    fn leaf(&self, pick: SlotOption) -> u32 {
        self.network.tree.leaf[pick.slot]
    }

    fn pick(&self, student: LotteryPosition) -> SlotOption {
        self.moved.iter().find(|moved| moved.0 == student).map_or(self.base.taken[student], |moved| moved.1)
    }

    fn load(&self, node: u32) -> u32 {
        self.loads.get(&node).copied().unwrap_or(self.known.loads[node as usize])
    }

    fn price(&self, node: u32) -> Cost<N> {
        let price = padded(self.known.prices.iter().map(|level| level[node as usize]));
        self.raised.get(&node).map_or(price, |&raise| plus(price, raise))
    }

    fn cost(&self, student: LotteryPosition, pick: SlotOption) -> Cost<N> {
        let mut cost = padded(self.base.model.level_costs(pick.cost).iter().copied());
        if pick.slot != self.base.taken[student].slot {
            // Through a hub the slot is not known yet, so hubs go without lots.
            let lot = if self.base.model.hubs.len() == 0 {
                self.base.model.move_lot(student, pick.slot)
            } else {
                0
            };
            (cost[N - 2], cost[N - 1]) = (1, lot);
        }
        cost
    }

    /// Where a step leads from and to, and its cost, if it can be taken.
    fn follow(&self, step: Step) -> Option<(u32, u32, Cost<N>)> {
        match step {
            Step::Fill(node) | Step::Drain(node) => {
                let entry = self.network.tree.nodes.get(node as usize).filter(|_| node != ROOT)?;
                let max = entry.bounds.max.saturating_add(u32::from(self.widened.contains(&node)));
                match step {
                    Step::Fill(_) => (self.load(node) < max).then_some((node, entry.parent, [0; N])),
                    _ => (self.load(node) > entry.bounds.min).then_some((entry.parent, node, [0; N])),
                }
            }
            Step::Take(arc) => {
                let link = self.network.links[arc as usize];
                let Some(student) = self.network.student_of(arc as usize) else {
                    return Some((link.from, link.to, [0; N]));
                };
                let now = self.pick(student);
                if self.pinned == Some(student)
                    || now.slot == link.slot
                    || self.base.restrictions.pins.contains_key(&student)
                {
                    return None;
                }
                let cost = minus(
                    self.cost(student, SlotOption { slot: link.slot, cost: link.cost }),
                    self.cost(student, now),
                );
                Some((self.leaf(now), link.to, cost))
            }
        }
    }

    fn incoming(&self, node: u32) -> &'a [u32] {
        let arcs = (0..).zip(&self.network.links).skip(1).map(|(arc, link)| (link.to, arc));
        &self.known.incoming.get_or_init(|| Lists::grouped(self.network.first_student as usize, arcs))[node]
    }

    /// Every step that might leave `node` (or enter it, going `backward`).
    fn steps(&self, node: u32, backward: bool) -> Vec<Step> {
        let quotas = self.network.tree.nodes.len() as u32;
        let arcs = self.incoming(node).iter().copied();
        if backward {
            let entering = arcs.map(|arc| if arc < quotas { Step::Fill(arc) } else { Step::Take(arc) });
            return entering.chain([Step::Drain(node)]).collect();
        }
        if node >= quotas {
            return self.network.arcs_from(node).map(|arc| Step::Take(arc as u32)).collect();
        }
        let seated = self.base.taken.iter_enumerated().map(|(student, &pick)| (self.leaf(pick), student));
        let holders = &self.known.holders.get_or_init(|| Lists::grouped(quotas as usize, seated))[node];
        let students = holders.iter().copied().chain(self.moved.iter().map(|moved| moved.0));
        let options = students
            .flat_map(|student| self.network.arcs_from(self.network.first_student + student.get() as u32));
        let below = arcs.take_while(|&arc| arc < quotas).map(Step::Drain);
        below.chain([Step::Fill(node)]).chain(options.map(|arc| Step::Take(arc as u32))).collect()
    }

    /// Sends one unit by the shortest path from a surplus to a lack, and returns those two nodes.
    fn send_one(&mut self) -> Option<(u32, u32)> {
        let mut fronts = [Front::at(&self.surplus), Front::at(&self.lack)];
        let mut best = self.surplus.iter().find(|node| self.lack.contains(node)).map(|&node| ([0; N], node));
        let radius = loop {
            let tops = [fronts[0].next(), fronts[1].next()];
            let [Some(ahead), Some(behind)] = tops else {
                break if tops[0].is_none() { best?.0 } else { [0; N] };
            };
            if let Some((length, _)) = best.filter(|best| plus(ahead.0, behind.0) >= best.0) {
                break ahead.0.min(length);
            }
            let effort = |side: usize, node| {
                fronts[side].work + self.incoming(node).len() + self.network.arcs_from(node).len()
            };
            let backward = effort(1, behind.1) < effort(0, ahead.1);
            let (distance, node) = if backward { behind } else { ahead };
            let [forward_front, backward_front] = &mut fronts;
            let (front, other) =
                if backward { (backward_front, &*forward_front) } else { (forward_front, &*backward_front) };
            front.queue.pop();
            for step in self.steps(node, backward) {
                front.work += 1;
                let Some((from, to, cost)) = self.follow(step) else { continue };
                let (here, next) = if backward { (to, from) } else { (from, to) };
                let distance = plus(distance, minus(plus(cost, self.price(to)), self.price(from)));
                if here != node || front.reached.get(&next).is_some_and(|known| known.0 <= distance) {
                    continue;
                }
                front.reached.insert(next, (distance, Some((node, step))));
                front.queue.push(Reverse((distance, next)));
                if let Some(length) = other.reached.get(&next).map(|rest| plus(distance, rest.0))
                    && best.is_none_or(|best| length < best.0)
                {
                    best = Some((length, next));
                }
            }
        };
        let (length, middle) = best?;
        let ((mut path, from), (rest, to)) = (fronts[0].trail(middle), fronts[1].trail(middle));
        path.reverse();
        path.extend(rest);
        self.walk(&path);
        // Prices rise around the surplus and fall around the lack, until the path costs nothing.
        for (front, radius, sign) in [(&fronts[0], radius, 1), (&fronts[1], minus(length, radius), -1)] {
            for (&node, &(distance, _)) in front.reached.iter().filter(|(_, known)| known.0 < radius) {
                let raise = self.raised.entry(node).or_insert([0; N]);
                *raise = plus(*raise, minus(radius, distance).map(|part| sign * part));
            }
        }
        Some((from, to))
    }

    fn walk(&mut self, path: &[Step]) {
        for &step in path {
            match step {
                Step::Fill(node) => drop(self.loads.insert(node, self.load(node) + 1)),
                Step::Drain(node) => drop(self.loads.insert(node, self.load(node) - 1)),
                Step::Take(arc) => {
                    let link = self.network.links[arc as usize];
                    if let Some(student) = self.network.student_of(arc as usize) {
                        self.moved.retain(|moved| moved.0 != student);
                        self.moved.push((student, SlotOption { slot: link.slot, cost: link.cost }));
                    } else if let Some((_, pick)) =
                        self.moved.last_mut().filter(|moved| moved.1.slot == VIA_HUB)
                    {
                        pick.slot = link.slot;
                    }
                }
            }
        }
    }
}
