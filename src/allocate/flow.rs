//! Min-cost flow by the primal-dual method.
//!
//! Every node has a price p, and an arc u→v the reduced cost `cost + p(v) − p(u)`. The invariant
//! is that no arc with room left has a negative reduced cost; a flow that also balances every node
//! is then optimal, and the prices prove it. Until then, two steps alternate:
//!
//! 1. Dijkstra runs backwards from all nodes that lack flow, and each price rises by the node's
//!    distance. Now *every* surplus has a path of zero reduced cost, however dear that path is, so
//!    the number of rounds does not grow with the number of distinct costs.
//! 2. Push-relabel moves surplus along arcs of zero reduced cost, guided by the hop counts of
//!    step 1. It stops after a fixed amount of work; what is stuck waits for the next round.
//!
//! Each round brings at least one unit home, because a surplus is blocked only by another that
//! went ahead on its path.

use std::collections::VecDeque;

use crate::control::Control;
use crate::lists::Lists;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub to: u32,
    pub flow: u32,
    /// Above 0, so that an edge with a positive reduced cost, being empty, has room.
    pub capacity: u32,
    /// The caller's name for it.
    pub owner: u32,
    pub cost: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Infeasible,
    Cancelled,
}

/// An edge seen from its head. It repeats the cost, to spare the backward search a cache miss.
#[derive(Clone, Copy, Default)]
struct Entry {
    from: u32,
    edge: u32,
    cost: i64,
}

#[derive(Clone, Copy)]
struct Node {
    price: i64,
    distance: i64,
    hops: u32,
    surplus: i32,
}

const FAR: i64 = i64::MAX;
const NO_PATH: u32 = u32::MAX / 2;

struct Graph<'a> {
    nodes: Vec<Node>,
    leaving: &'a mut Lists<Edge>,
    entering: Lists<Entry>,
    /// The nodes with a surplus.
    active: VecDeque<u32>,
}

/// Moves each node's `surplus` (negative for a lack) at the least cost, along the edges `leaving`
/// each. Any flows and prices may be passed in; the closer to optimal they are, the less there is to do.
pub fn balance(
    leaving: &mut Lists<Edge>,
    surplus: impl Iterator<Item = i32>,
    prices: &mut [i64],
    control: &Control,
) -> Result<(), Stop> {
    let mut nodes: Vec<Node> = (surplus.zip(prices.iter()))
        .map(|(surplus, &price)| Node { price, distance: FAR, hops: NO_PATH, surplus })
        .collect();
    for from in 0..nodes.len() {
        let span = leaving.span(from as u32);
        for edge in &mut leaving.items_mut()[span] {
            let flow = match edge.cost + prices[edge.to as usize] - prices[from] {
                0 => edge.flow,
                ..0 => edge.capacity,
                _ => 0,
            };
            if flow != edge.flow {
                let more = flow as i32 - std::mem::replace(&mut edge.flow, flow) as i32;
                nodes[from].surplus -= more;
                nodes[edge.to as usize].surplus += more;
            }
        }
    }
    let active: VecDeque<u32> = (0..nodes.len() as u32).filter(|&n| nodes[n as usize].surplus > 0).collect();
    let at_first = active.len();
    if at_first == 0 {
        return Ok(());
    }
    let edges = &*leaving;
    let entries = (0..nodes.len() as u32).flat_map(|from| {
        let numbered = (edges.span(from).start as u32..).zip(&edges[from]);
        numbered.map(move |(edge, &Edge { to, cost, .. })| (to, Entry { from, edge, cost }))
    });
    let mut graph = Graph { entering: Lists::grouped(nodes.len(), entries), nodes, leaving, active };
    let mut frontier = Frontier::default();
    while !graph.active.is_empty() {
        control.step("matching", at_first.saturating_sub(graph.active.len()), at_first);
        graph.raise_prices(&mut frontier, control)?;
        graph.push_surplus(control)?;
    }
    prices.iter_mut().zip(&graph.nodes).for_each(|(price, node)| *price = node.price);
    Ok(())
}

/// The nodes that Dijkstra has yet to scan, as a radix heap: those at the present distance in a
/// queue, the others by the highest bit in which their distance differs from it.
#[derive(Default)]
struct Frontier {
    reach: i64,
    now: VecDeque<u32>,
    later: Vec<Vec<(i64, u32)>>,
}

impl Frontier {
    fn restart(&mut self) {
        self.reach = 0;
        self.later.resize(64, Vec::new());
        self.later.iter_mut().for_each(Vec::clear);
    }

    fn add(&mut self, distance: i64, node: u32) {
        match (distance ^ self.reach).checked_ilog2() {
            None => self.now.push_back(node),
            Some(bit) => self.later[bit as usize].push((distance, node)),
        }
    }

    /// Goes on to the next distance, if there is one.
    fn advance(&mut self, nodes: &[Node]) -> Option<()> {
        let bit = self.later.iter_mut().position(|bucket| {
            bucket.retain(|&(distance, node)| nodes[node as usize].distance == distance);
            !bucket.is_empty()
        })?;
        let mut bucket = std::mem::take(&mut self.later[bit]);
        self.reach = bucket.iter().map(|entry| entry.0).min()?;
        bucket.drain(..).for_each(|(distance, node)| self.add(distance, node));
        self.later[bit] = bucket;
        Some(())
    }
}

fn check(control: &Control) -> Result<(), Stop> {
    if control.is_cancelled() { Err(Stop::Cancelled) } else { Ok(()) }
}

impl Graph<'_> {
    fn raise_prices(&mut self, frontier: &mut Frontier, control: &Control) -> Result<(), Stop> {
        frontier.restart();
        for (index, node) in (0..).zip(&mut self.nodes) {
            (node.distance, node.hops) = if node.surplus < 0 { (0, 0) } else { (FAR, NO_PATH) };
            frontier.now.extend((node.surplus < 0).then_some(index));
        }
        let mut unreached = self.active.len();
        loop {
            while let Some(index) = frontier.now.pop_front() {
                check(control)?;
                let node = self.nodes[index as usize];
                let base = node.distance + node.price;
                unreached -= usize::from(node.surplus > 0);
                for entry in &self.entering[index] {
                    let tail = &mut self.nodes[entry.from as usize];
                    let (distance, edge) =
                        (base + entry.cost - tail.price, &self.leaving.items()[entry.edge as usize]);
                    if distance < tail.distance && (distance > node.distance || edge.flow < edge.capacity) {
                        (tail.distance, tail.hops) = (distance, node.hops + 1);
                        frontier.add(distance, entry.from);
                    }
                }
                for edge in self.leaving[index].iter().filter(|edge| edge.flow > 0) {
                    let head = &mut self.nodes[edge.to as usize];
                    let distance = base - edge.cost - head.price;
                    if distance < head.distance {
                        (head.distance, head.hops) = (distance, node.hops + 1);
                        frontier.add(distance, edge.to);
                    }
                }
            }
            if unreached == 0 {
                break;
            }
            frontier.advance(&self.nodes).ok_or(Stop::Infeasible)?;
        }
        for node in &mut self.nodes {
            node.price += node.distance.min(frontier.reach);
            if node.distance > frontier.reach {
                node.hops = NO_PATH;
            }
        }
        Ok(())
    }

    fn push_surplus(&mut self, control: &Control) -> Result<(), Stop> {
        let mut tried = vec![0; self.nodes.len()];
        let mut relabel_work = self.leaving.items().len() as i64 / 2;
        let mut stuck = VecDeque::new();
        while let Some(index) = self.active.pop_front() {
            check(control)?;
            if self.discharge(index, &mut tried[index as usize]) {
                continue;
            }
            relabel_work -= i64::from(tried[index as usize]) + 4;
            if relabel_work > 0 && self.relabel(index) {
                tried[index as usize] = 0;
                self.active.push_back(index);
            } else {
                stuck.push_back(index);
            }
        }
        self.active = stuck;
        Ok(())
    }

    /// Pushes towards fewer hops, along the edges that leave and then back along those that enter;
    /// true if the whole surplus went. `tried` counts those that can take no more.
    fn discharge(&mut self, index: u32, tried: &mut u32) -> bool {
        let (node, own) = (self.nodes[index as usize], self.leaving.span(index));
        let (edges, entries) = (self.leaving.items_mut(), &self.entering[index]);
        let mut surplus = node.surplus as u32;
        let mut send = |to: u32, cost: i64, edge: &mut Edge, forward: bool| {
            let next = &mut self.nodes[to as usize];
            if cost + next.price == node.price && next.hops < node.hops {
                let amount = surplus.min(if forward { edge.capacity - edge.flow } else { edge.flow });
                edge.flow = if forward { edge.flow + amount } else { edge.flow - amount };
                if next.surplus <= 0 && next.surplus + amount as i32 > 0 {
                    self.active.push_back(to);
                }
                next.surplus += amount as i32;
                surplus -= amount;
            }
            surplus == 0
        };
        let from = *tried as usize;
        let last = (from..own.len())
            .find(|at| {
                let edge = &mut edges[own.start + at];
                send(edge.to, edge.cost, edge, true)
            })
            .or_else(|| {
                (from.max(own.len())..own.len() + entries.len()).find(|at| {
                    let entry = entries[at - own.len()];
                    send(entry.from, -entry.cost, &mut edges[entry.edge as usize], false)
                })
            });
        *tried = last.unwrap_or(own.len() + entries.len()) as u32;
        self.nodes[index as usize].surplus = surplus as i32;
        surplus == 0
    }

    fn relabel(&mut self, index: u32) -> bool {
        let (price, mut least) = (self.nodes[index as usize].price, NO_PATH);
        for edge in &self.leaving[index] {
            let head = &self.nodes[edge.to as usize];
            if edge.cost + head.price == price && edge.flow < edge.capacity {
                least = least.min(head.hops + 1);
            }
        }
        for entry in &self.entering[index] {
            let tail = &self.nodes[entry.from as usize];
            if entry.cost + price == tail.price && self.leaving.items()[entry.edge as usize].flow > 0 {
                least = least.min(tail.hops + 1);
            }
        }
        self.nodes[index as usize].hops = least;
        least < NO_PATH
    }
}
