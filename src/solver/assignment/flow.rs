//! Min-cost flow by the primal-dual method, for many students and fewer nodes.
//!
//! A student is not a node but a unit of flow that sits at one of their choices. Moving them is an
//! arc from the node where they sit to the other, at the difference in cost. Every node has a price
//! p, and an arc u→v the reduced cost `cost + p(v) − p(u)`. The invariant is that no arc with room
//! left has a negative reduced cost, so each student sits where cost plus price is least. A flow that
//! also balances every node is then optimal, and the prices prove it. Until then, two steps alternate:
//!
//! 1. Dijkstra runs backwards from all nodes that lack flow, and each price rises by the node's
//!    distance. Now *every* surplus has a path of zero reduced cost, however dear that path is.
//! 2. Push-relabel moves surplus along arcs of zero reduced cost, guided by the hop counts of
//!    step 1. It stops after a fixed amount of work; what is stuck waits for the next round.
//!
//! Each round brings at least one unit home, because a surplus is blocked only by another that
//! went ahead on its path. Ranks take about ten rounds, but fine costs such as ratings would take
//! thousands, since few paths tie. Those are *scaled*: solved on their leading bits first, then with
//! two more bits at a time, each from the prices of the last.

use std::collections::VecDeque;

use super::problem::AssignmentFailure;
use crate::base::control::Control;
use crate::base::lists::Lists;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub to: u32,
    pub flow: u32,
    pub capacity: u32,
    /// The caller's name for it.
    pub owner: u32,
    pub cost: i64,
}

/// A node where a student may sit.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub to: u32,
    /// The caller's name for it.
    pub owner: u32,
    pub cost: i64,
}

pub struct Problem {
    /// By node.
    pub leaving: Lists<Edge>,
    /// By node, and negative for a lack. It counts the students where they sit.
    pub surplus: Vec<i32>,
    /// By student.
    pub choices: Lists<Choice>,
    /// By student: a choice whose cost plus price is least.
    pub seats: Vec<Choice>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Infeasible,
    Cancelled,
}

impl From<Stop> for AssignmentFailure {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Infeasible => Self::INFEASIBLE,
            Stop::Cancelled => Self::Cancelled,
        }
    }
}

/// An edge seen from its head.
#[derive(Clone, Copy, Default)]
struct Entry {
    from: u32,
    edge: u32,
}

/// A choice seen from its node.
#[derive(Clone, Copy, Default)]
struct Bid {
    student: u32,
    cost: i64,
}

#[derive(Clone, Copy)]
struct Node {
    price: i64,
    /// The price plus the distance that Dijkstra has found so far.
    raised: i64,
    hops: u32,
    /// How many of its edges, entries and bids can take no more at this hop count.
    tried: u32,
}

impl Node {
    fn distance(&self) -> i64 {
        self.raised - self.price
    }
}

/// Costs are scaled if a sample of about this many has more than a few distinct ones.
const SAMPLE: usize = 256;
const FEW_COSTS: usize = 32;
const FAR: i64 = i64::MAX / 2;
const NO_PATH: u32 = u32::MAX / 2;

struct Graph<'a> {
    problem: &'a mut Problem,
    nodes: Vec<Node>,
    entering: Lists<Entry>,
    /// The last in the lottery come first, and so are the first to give way.
    bids: Lists<Bid>,
    /// The nodes with a surplus.
    active: VecDeque<u32>,
}

impl Problem {
    /// Moves every surplus at the least cost. Any flows and prices may be passed in; the closer to
    /// optimal they are, the less there is to do.
    pub fn balance(&mut self, prices: &mut [i64], control: &Control) -> Result<(), Stop> {
        let mut bits = self.bits_to_drop();
        if bits == 0 {
            return self.settle(prices, control);
        }
        let exact: Vec<i64> = self.choices.items().iter().map(|choice| choice.cost).collect();
        loop {
            let choices = self.choices.items_mut().iter_mut().zip(&exact);
            choices.for_each(|(choice, cost)| choice.cost = cost >> bits << bits);
            self.reseat(prices);
            self.settle(prices, control)?;
            if bits == 0 {
                return Ok(());
            }
            bits = bits.saturating_sub(2);
        }
    }

    /// How coarsely to round the costs at first: not at all, if a sample has few distinct ones.
    fn bits_to_drop(&self) -> u32 {
        let all = self.choices.items();
        // An odd stride, so that lists of a usual length are not always met at the same rank.
        let mut sample: Vec<i64> =
            all.iter().step_by((all.len() / SAMPLE) | 1).map(|choice| choice.cost).collect();
        sample.sort_unstable();
        sample.dedup();
        match sample.as_slice() {
            [least, .., most] if sample.len() > FEW_COSTS => (most - least).ilog2() - 2,
            _ => 0,
        }
    }

    /// Gives each student their best choice at these prices; of equal ones, the one that they have.
    fn reseat(&mut self, prices: &[i64]) {
        for (choices, seat) in self.choices.iter().zip(&mut self.seats) {
            let merit =
                |choice: &&Choice| (choice.cost + prices[choice.to as usize], choice.owner != seat.owner);
            let best = *choices.iter().min_by_key(merit).unwrap_or(seat);
            self.surplus[seat.to as usize] -= 1;
            self.surplus[best.to as usize] += 1;
            *seat = best;
        }
    }

    fn settle(&mut self, prices: &mut [i64], control: &Control) -> Result<(), Stop> {
        self.follow(prices);
        let count = prices.len();
        let active: VecDeque<u32> = (0..count as u32).filter(|&n| self.surplus[n as usize] > 0).collect();
        if active.is_empty() {
            return Ok(());
        }
        let (leaving, choices) = (&self.leaving, &self.choices);
        let entries = (0..count as u32).flat_map(|from| {
            let numbered = (leaving.span(from).start as u32..).zip(&leaving[from]);
            numbered.map(move |(edge, &Edge { to, .. })| (to, Entry { from, edge }))
        });
        let bids = (0..choices.len() as u32).rev().flat_map(|student| {
            choices[student].iter().map(move |&Choice { to, cost, .. }| (to, Bid { student, cost }))
        });
        let mut graph = Graph {
            nodes: prices.iter().map(|&price| Node { price, raised: FAR, hops: NO_PATH, tried: 0 }).collect(),
            entering: Lists::grouped(count, entries),
            bids: Lists::grouped(count, bids),
            active,
            problem: self,
        };
        let (mut frontier, at_first) = (Frontier::default(), graph.waiting());
        while !graph.active.is_empty() {
            control.step("matching", at_first - graph.waiting(), at_first);
            graph.raise_prices(&mut frontier, control)?;
            graph.push_surplus(control)?;
        }
        prices.iter_mut().zip(&graph.nodes).for_each(|(price, node)| *price = node.price);
        Ok(())
    }

    /// Fills the edges with a negative reduced cost, and empties those with a positive one.
    fn follow(&mut self, prices: &[i64]) {
        for (from, price) in prices.iter().enumerate() {
            let span = self.leaving.span(from as u32);
            for edge in &mut self.leaving.items_mut()[span] {
                let flow = match edge.cost + prices[edge.to as usize] - price {
                    0 => edge.flow,
                    ..0 => edge.capacity,
                    _ => 0,
                };
                let more = flow as i32 - std::mem::replace(&mut edge.flow, flow) as i32;
                self.surplus[from] -= more;
                self.surplus[edge.to as usize] += more;
            }
        }
    }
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
            bucket.retain(|&(distance, node)| nodes[node as usize].distance() == distance);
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
    /// The units that are not home yet.
    fn waiting(&self) -> usize {
        self.active.iter().map(|&node| self.problem.surplus[node as usize] as usize).sum()
    }

    fn raise_prices(&mut self, frontier: &mut Frontier, control: &Control) -> Result<(), Stop> {
        let (Problem { leaving, surplus, seats, .. }, nodes) = (&*self.problem, self.nodes.as_mut_slice());
        frontier.restart();
        for ((index, node), &surplus) in (0..).zip(nodes.iter_mut()).zip(surplus) {
            (node.raised, node.hops) = if surplus < 0 { (node.price, 0) } else { (FAR, NO_PATH) };
            frontier.now.extend((surplus < 0).then_some(index));
        }
        let mut unreached = self.active.len();
        loop {
            while let Some(index) = frontier.now.pop_front() {
                check(control)?;
                let Node { raised, hops, .. } = nodes[index as usize];
                unreached -= usize::from(surplus[index as usize] > 0);
                let mut reach = |from: u32, cost: i64| {
                    let tail = &mut nodes[from as usize];
                    if raised + cost < tail.raised {
                        (tail.raised, tail.hops) = (raised + cost, hops + 1);
                        frontier.add(tail.distance(), from);
                    }
                };
                for entry in &self.entering[index] {
                    let edge = &leaving.items()[entry.edge as usize];
                    if edge.flow < edge.capacity {
                        reach(entry.from, edge.cost);
                    }
                }
                for edge in leaving[index].iter().filter(|edge| edge.flow > 0) {
                    reach(edge.to, -edge.cost);
                }
                for bid in &self.bids[index] {
                    let seat = seats[bid.student as usize];
                    reach(seat.to, bid.cost - seat.cost);
                }
            }
            if unreached == 0 {
                break;
            }
            frontier.advance(nodes).ok_or(Stop::Infeasible)?;
        }
        for node in nodes {
            let distance = node.distance();
            node.price += distance.min(frontier.reach);
            node.hops = if distance > frontier.reach { NO_PATH } else { node.hops };
            node.tried = 0;
        }
        Ok(())
    }

    fn push_surplus(&mut self, control: &Control) -> Result<(), Stop> {
        let mut relabel_work = (self.entering.items().len() + self.bids.items().len()) as i64 / 2;
        let mut stuck = VecDeque::new();
        while let Some(index) = self.active.pop_front() {
            check(control)?;
            let is_whole_scan = self.nodes[index as usize].tried == 0;
            let Some(least) = self.discharge(index) else { continue };
            let node = &mut self.nodes[index as usize];
            relabel_work -= i64::from(std::mem::take(&mut node.tried)) + 4;
            if relabel_work <= 0 || (is_whole_scan && least >= NO_PATH) {
                node.hops = NO_PATH;
                stuck.push_back(index);
            } else if is_whole_scan {
                node.hops = least + 1;
                self.active.push_back(index);
            } else {
                self.active.push_front(index);
            }
        }
        self.active = stuck;
        Ok(())
    }

    /// Pushes along arcs of zero reduced cost towards fewer hops: the edges that leave, back along
    /// those that enter, then by moving students. If some surplus stays, it returns the fewest hops
    /// behind the other such arcs that it saw.
    fn discharge(&mut self, index: u32) -> Option<u32> {
        let Problem { leaving, surplus, choices, seats } = &mut *self.problem;
        let (node, own, entries) = (self.nodes[index as usize], leaving.span(index), &self.entering[index]);
        let (edges, bids) = (leaving.items_mut(), &self.bids[index]);
        let (mut left, mut least) = (surplus[index as usize] as u32, NO_PATH);
        let mut send = |to: u32, cost: i64, most: u32| {
            let next = &self.nodes[to as usize];
            if cost + next.price != node.price || most == 0 || to == index {
                return 0;
            }
            if next.hops >= node.hops {
                least = least.min(next.hops);
                return 0;
            }
            let before = surplus[to as usize];
            surplus[to as usize] += most as i32;
            self.active.extend((before <= 0 && surplus[to as usize] > 0).then_some(to));
            most
        };
        let (mut at, first_bid) = (node.tried as usize, own.len() + entries.len());
        while left > 0 && at < first_bid {
            if let Some(entry) = at.checked_sub(own.len()).map(|at| entries[at]) {
                let edge = &mut edges[entry.edge as usize];
                let sent = send(entry.from, -edge.cost, left.min(edge.flow));
                (edge.flow, left) = (edge.flow - sent, left - sent);
            } else {
                let edge = &mut edges[own.start + at];
                let sent = send(edge.to, edge.cost, left.min(edge.capacity - edge.flow));
                (edge.flow, left) = (edge.flow + sent, left - sent);
            }
            at += usize::from(left > 0);
        }
        while left > 0 && at < first_bid + bids.len() {
            let student = bids[at - first_bid].student;
            let seat = &mut seats[student as usize];
            if seat.to == index
                && let Some(&other) =
                    choices[student].iter().find(|other| send(other.to, other.cost - seat.cost, 1) > 0)
            {
                (*seat, left) = (other, left - 1);
            }
            at += 1;
        }
        (surplus[index as usize], self.nodes[index as usize].tried) = (left as i32, at as u32);
        (left > 0).then_some(least)
    }
}
