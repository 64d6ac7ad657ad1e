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

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::control::Control;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub flow: u32,
    pub capacity: u32,
    pub cost: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Infeasible,
    Cancelled,
}

/// One direction of an edge. `back` repeats the twin's `room`, to spare the backward search a
/// cache miss.
#[derive(Clone, Copy, Default)]
struct Arc {
    to: u32,
    twin: u32,
    room: u32,
    back: u32,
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

struct Graph {
    nodes: Vec<Node>,
    first: Vec<u32>,
    arcs: Vec<Arc>,
    /// The nodes with a surplus.
    active: VecDeque<u32>,
}

/// Moves each node's `surplus` (negative for a lack) at the least cost. Any flows and prices may
/// be passed in; the closer to optimal they are, the less there is to do.
pub fn balance(
    edges: &mut [Edge],
    surplus: &[i32],
    prices: &mut [i64],
    control: &Control,
) -> Result<(), Stop> {
    let mut nodes: Vec<Node> = (surplus.iter().zip(prices.iter()))
        .map(|(&surplus, &price)| Node { price, distance: FAR, hops: NO_PATH, surplus })
        .collect();
    for edge in edges.iter_mut() {
        let flow = match edge.cost + prices[edge.to as usize] - prices[edge.from as usize] {
            0 => continue,
            ..0 => edge.capacity,
            _ => 0,
        };
        let more = flow as i32 - edge.flow as i32;
        nodes[edge.from as usize].surplus -= more;
        nodes[edge.to as usize].surplus += more;
        edge.flow = flow;
    }
    let active: VecDeque<u32> = (0..nodes.len() as u32).filter(|&n| nodes[n as usize].surplus > 0).collect();
    if active.is_empty() {
        return Ok(());
    }
    let (mut graph, forward) = Graph::new(nodes, active, edges);
    let at_first = graph.active.len();
    while !graph.active.is_empty() {
        if control.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        control.step("matching", at_first.saturating_sub(graph.active.len()), at_first);
        graph.raise_prices()?;
        graph.push_surplus();
    }
    for (edge, arc) in edges.iter_mut().zip(forward) {
        edge.flow = graph.arcs[arc as usize].back;
    }
    prices.iter_mut().zip(&graph.nodes).for_each(|(price, node)| *price = node.price);
    Ok(())
}

impl Graph {
    /// Also returns where each edge's forward arc lies.
    fn new(nodes: Vec<Node>, active: VecDeque<u32>, edges: &[Edge]) -> (Self, Vec<u32>) {
        let mut first = vec![0u32; nodes.len() + 1];
        for edge in edges {
            first[edge.from as usize + 1] += 1;
            first[edge.to as usize + 1] += 1;
        }
        for node in 1..first.len() {
            first[node] += first[node - 1];
        }
        let mut next = first.clone();
        let mut take = |node: u32| {
            next[node as usize] += 1;
            next[node as usize] - 1
        };
        let mut arcs = vec![Arc::default(); 2 * edges.len()];
        let forward = (edges.iter())
            .map(|edge| {
                let (out, home) = (take(edge.from), take(edge.to));
                let (room, back) = (edge.capacity - edge.flow, edge.flow);
                arcs[out as usize] = Arc { to: edge.to, twin: home, room, back, cost: edge.cost };
                arcs[home as usize] =
                    Arc { to: edge.from, twin: out, room: back, back: room, cost: -edge.cost };
                out
            })
            .collect();
        (Self { nodes, first, arcs, active }, forward)
    }

    fn span(&self, node: u32) -> std::ops::Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    fn raise_prices(&mut self) -> Result<(), Stop> {
        // Most arcs in use have no reduced cost, so a plain queue spares the heap most of the work.
        let mut level = VecDeque::new();
        let mut later = BinaryHeap::new();
        for (index, node) in self.nodes.iter_mut().enumerate() {
            (node.distance, node.hops) = if node.surplus < 0 { (0, 0) } else { (FAR, NO_PATH) };
            if node.surplus < 0 {
                level.push_back(index as u32);
            }
        }
        let (mut reach, mut unreached) = (0, self.active.len());
        loop {
            while let Some(index) = level.pop_front() {
                let node = self.nodes[index as usize];
                unreached -= usize::from(node.surplus > 0);
                for arc in &self.arcs[self.span(index)] {
                    if arc.back == 0 {
                        continue;
                    }
                    let tail = &mut self.nodes[arc.to as usize];
                    let distance = reach + node.price - arc.cost - tail.price;
                    if distance < tail.distance {
                        (tail.distance, tail.hops) = (distance, node.hops + 1);
                        if distance == reach {
                            level.push_back(arc.to);
                        } else {
                            later.push(Reverse((distance, arc.to)));
                        }
                    }
                }
            }
            if unreached == 0 {
                break;
            }
            reach = later.peek().ok_or(Stop::Infeasible)?.0.0;
            while let Some(Reverse((distance, index))) =
                later.peek().copied().filter(|next| next.0.0 == reach)
            {
                later.pop();
                if self.nodes[index as usize].distance == distance {
                    level.push_back(index);
                }
            }
        }
        for node in &mut self.nodes {
            node.price += node.distance.min(reach);
            if node.distance > reach {
                node.hops = NO_PATH;
            }
        }
        Ok(())
    }

    fn push_surplus(&mut self) {
        let mut next_arc = self.first.clone();
        let mut relabel_work = self.arcs.len() as i64 / 4;
        let mut stuck = VecDeque::new();
        while let Some(index) = self.active.pop_front() {
            if self.discharge(index, &mut next_arc[index as usize]) {
                continue;
            }
            let span = self.span(index);
            relabel_work -= span.len() as i64 + 4;
            if relabel_work > 0 && self.relabel(index) {
                next_arc[index as usize] = span.start as u32;
                self.active.push_back(index);
            } else {
                stuck.push_back(index);
            }
        }
        self.active = stuck;
    }

    /// Pushes towards fewer hops; true if the whole surplus went.
    fn discharge(&mut self, index: u32, next_arc: &mut u32) -> bool {
        let node = self.nodes[index as usize];
        let mut surplus = node.surplus as u32;
        while *next_arc < self.first[index as usize + 1] {
            let arc = &mut self.arcs[*next_arc as usize];
            if arc.room > 0 {
                let head = &mut self.nodes[arc.to as usize];
                if head.hops < node.hops && arc.cost + head.price == node.price {
                    let amount = surplus.min(arc.room);
                    if head.surplus <= 0 && head.surplus + amount as i32 > 0 {
                        self.active.push_back(arc.to);
                    }
                    head.surplus += amount as i32;
                    (arc.room, arc.back) = (arc.room - amount, arc.back + amount);
                    let arc = *arc;
                    let twin = &mut self.arcs[arc.twin as usize];
                    (twin.room, twin.back) = (arc.back, arc.room);
                    surplus -= amount;
                    if surplus == 0 {
                        break;
                    }
                }
            }
            *next_arc += 1;
        }
        self.nodes[index as usize].surplus = surplus as i32;
        surplus == 0
    }

    fn relabel(&mut self, index: u32) -> bool {
        let price = self.nodes[index as usize].price;
        let open = self.arcs[self.span(index)].iter().filter(|arc| arc.room > 0).filter_map(|arc| {
            let head = &self.nodes[arc.to as usize];
            (arc.cost + head.price == price).then_some(head.hops)
        });
        let hops = open.min().map_or(NO_PATH, |hops| (hops + 1).min(NO_PATH));
        self.nodes[index as usize].hops = hops;
        hops < NO_PATH
    }
}
