//! The model as a flow network: student → (hub →) innermost quota → … → root.
//!
//! Levels are minimised one at a time. After each, every arc with a reduced cost is fixed where it
//! is, which leaves exactly the optimal flows for the next level. So no level outweighs another by
//! a big number, and nothing overflows however many levels there are.

use std::ops::Range;

use super::flow::{Choice, Edge, Problem, Stop};
use super::problem::{
    AssignmentModel, CostIndex, LotteryPosition, OptionTarget, PreviousSlots, Restrictions, SlotIndex,
    SlotOption, TakenOptions, UNMATCHED, VIA_HUB,
};
use super::tree::{ROOT, Tree};
use crate::base::control::Control;
use crate::base::index::TypedIndex;
use crate::base::lists::Lists;

/// The cost of each arc on one level. Only those of students cost anything.
pub type Level<'a> = Box<dyn Fn(usize) -> i64 + 'a>;

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: u32,
    pub to: u32,
    pub slot: SlotIndex,
    /// The cost class, on a student's arc.
    pub cost: CostIndex,
}

impl Link {
    pub fn pick(self) -> SlotOption {
        SlotOption { slot: self.slot, cost: self.cost }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Flow {
    pub low: u32,
    pub now: u32,
    pub high: u32,
}

/// Nodes are the tree's, then hubs, then students. Arc `n` leads from tree node `n` to its parent;
/// then come the arcs of hubs, then those of students.
#[derive(Debug)]
pub struct Network {
    pub tree: Tree,
    pub links: Vec<Link>,
    /// The first arc of each node, and one past the last.
    first: Vec<u32>,
    pub first_student: u32,
}

/// The flow on each arc, and how far it may still change.
#[derive(Clone, Debug)]
pub struct Flows {
    pub arcs: Vec<Flow>,
    /// The arcs that are not fixed yet, ascending.
    pub free: Vec<u32>,
    /// By quota or hub, the students whose arc into it is fixed.
    seated: Vec<i32>,
}

impl Flows {
    fn adopt(&mut self, solved: &Problem) {
        solved.leaving.items().iter().for_each(|edge| self.arcs[edge.owner as usize].now += edge.flow);
        solved.seats.iter().for_each(|seat| self.arcs[seat.owner as usize].now = 1);
    }

    /// Fixes every arc that has a reduced cost, and every student who has one arc left.
    fn keep_optimal(&mut self, solved: &Problem, prices: &[i64]) {
        self.free.clear();
        for (edges, &price) in solved.leaving.iter().zip(prices) {
            for edge in edges {
                let flow = &mut self.arcs[edge.owner as usize];
                if edge.cost + prices[edge.to as usize] == price {
                    self.free.push(edge.owner);
                } else {
                    (flow.low, flow.high) = (flow.now, flow.now);
                }
            }
        }
        let outlay = |choice: &Choice| choice.cost + prices[choice.to as usize];
        for (choices, seat) in solved.choices.iter().zip(&solved.seats) {
            let (least, start) = (outlay(seat), self.free.len());
            // Written without a branch per choice, which no processor could predict.
            self.free.resize(start + choices.len(), 0);
            let mut end = start;
            for choice in choices {
                let is_tied = outlay(choice) == least;
                self.arcs[choice.owner as usize].high *= u32::from(is_tied);
                self.free[end] = choice.owner;
                end += usize::from(is_tied);
            }
            if end == start + 1 {
                self.arcs[seat.owner as usize] = Flow { low: 1, now: 1, high: 1 };
                self.seated[seat.to as usize] += 1;
                end = start;
            }
            self.free.truncate(end);
        }
    }
}

impl Network {
    /// A student's `previous` slot gets an arc of its own, so that staying can be told from moving.
    pub fn new(model: &AssignmentModel, limits: &Restrictions, previous: Option<&PreviousSlots>) -> Self {
        let tree = Tree::new(model, limits);
        let mut links = Vec::with_capacity(tree.nodes.len() + model.options.items().len());
        let mut first = Vec::with_capacity(tree.nodes.len() + model.options.len() + 1);
        for (index, node) in tree.nodes.iter().enumerate() {
            first.push(index as u32);
            links.push(Link {
                from: index as u32,
                to: node.parent,
                slot: UNMATCHED,
                cost: CostIndex::new(0),
            });
        }
        let into = |from, pick: SlotOption| Link {
            from,
            to: tree.leaf[pick.slot],
            slot: pick.slot,
            cost: pick.cost,
        };
        let mut add_hub = |slots: &mut dyn Iterator<Item = &SlotIndex>| {
            let node = first.len() as u32;
            first.push(links.len() as u32);
            links.extend(slots.map(|&slot| into(node, SlotOption { slot, cost: CostIndex::new(0) })));
            node
        };
        // The integer program wants one variable per student and slot, so it gets no hubs.
        let use_hubs = tree.sides.is_empty();
        let shared: Vec<u32> =
            model.hubs.iter().filter(|_| use_hubs).map(|h| add_hub(&mut h.iter())).collect();
        let mut private = foldhash::HashMap::default();
        for &(student, forbidden) in limits.forbids.iter().filter(|_| use_hubs) {
            for offer in &model.options[student] {
                if let OptionTarget::Hub(hub) = offer.target
                    && model.hubs[hub].binary_search(&forbidden).is_ok()
                {
                    let mut allowed =
                        model.hubs[hub].iter().filter(|&&slot| !limits.is_forbidden(student, slot));
                    private.entry((student, hub)).or_insert_with(|| add_hub(&mut allowed));
                }
            }
        }

        let first_student = first.len() as u32;
        for student in model.positions() {
            let from = first_student + student.get() as u32;
            let start = links.len();
            first.push(start as u32);
            if let Some(&pin) = limits.pins.get(&student) {
                links.extend((!limits.is_forbidden(student, pin.slot)).then(|| into(from, pin)));
                continue;
            }
            let mut has_hub = false;
            for offer in &model.options[student] {
                match offer.target {
                    OptionTarget::Hub(hub) if use_hubs => {
                        has_hub = true;
                        let to = private.get(&(student, hub)).copied().unwrap_or(shared[hub.get()]);
                        links.push(Link { from, to, slot: VIA_HUB, cost: offer.cost });
                    }
                    _ => {
                        let open = model
                            .slots_of(&offer.target)
                            .iter()
                            .filter(|&&s| !limits.is_forbidden(student, s));
                        links.extend(open.map(|&slot| into(from, SlotOption { slot, cost: offer.cost })));
                    }
                }
            }
            if let Some(slot) = previous.filter(|_| has_hub).and_then(|slots| slots[student])
                && !limits.is_forbidden(student, slot)
            {
                links.extend(model.cheapest_option(student, slot).map(|pick| into(from, pick)));
            }
        }
        first.push(links.len() as u32);
        Self { tree, links, first, first_student }
    }

    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    pub fn students(&self) -> Range<u32> {
        self.first_student..self.node_count() as u32
    }

    pub fn arcs_from(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    /// The arc by which a student's node takes this pick, if it has one.
    pub fn arc_of(&self, node: u32, pick: SlotOption) -> Option<usize> {
        self.arcs_from(node).find(|&arc| self.links[arc].pick() == pick)
    }

    pub fn first_student_arc(&self) -> usize {
        self.first[self.first_student as usize] as usize
    }

    /// The cap of arcs that have none. It is never reached, so their reduced cost is never negative.
    pub fn plenty(&self) -> u32 {
        self.students().len() as u32 + 1
    }

    /// The student that an arc leaves, if any.
    pub fn student_of(&self, arc: usize) -> Option<LotteryPosition> {
        self.links[arc].from.checked_sub(self.first_student).map(|n| LotteryPosition::new(n.get()))
    }

    /// A flow that does not balance yet: nobody is placed, and each quota is at its minimum.
    pub fn empty_flows(&self) -> Result<Flows, Stop> {
        let plenty = self.plenty();
        let mut arcs = vec![Flow { low: 0, now: 0, high: plenty }; self.links.len()];
        for (arc, node) in arcs.iter_mut().zip(&self.tree.nodes) {
            *arc = Flow { low: node.bounds.min, now: node.bounds.min, high: node.bounds.max.min(plenty) };
            if arc.low > arc.high {
                return Err(Stop::Infeasible);
            }
        }
        let required: u64 = arcs.iter().take(self.tree.nodes.len()).map(|arc| u64::from(arc.low)).sum();
        if required > i32::MAX as u64 / 2 || self.students().any(|node| self.arcs_from(node).is_empty()) {
            return Err(Stop::Infeasible);
        }
        Ok(Flows {
            free: (1..arcs.len() as u32).collect(),
            arcs,
            seated: vec![0; self.first_student as usize],
        })
    }

    /// Leaves in `flows` exactly the optimal ones. Returns each level's prices of quotas and hubs.
    pub fn minimise_levels(
        &self,
        flows: &mut Flows,
        levels: &[Level],
        control: &Control,
    ) -> Result<Vec<Vec<i64>>, Stop> {
        let minimise = |cost: &Level| {
            let mut prices = vec![0; self.first_student as usize];
            let mut problem = self.problem(flows, &prices, |_, flow| [(flow.high - flow.low, 0)], cost);
            problem.balance(&mut prices, control)?;
            flows.adopt(&problem);
            flows.keep_optimal(&problem, &prices);
            Ok(prices)
        };
        levels.iter().map(minimise).collect()
    }

    /// Makes `flows` the cheapest within their limits, where only quotas and hubs cost anything.
    /// `segments` gives an arc's range as `(width, cost per unit)`, cheapest first. `prices` seeds the
    /// search and returns the proof.
    pub fn minimise_convex<Segments: IntoIterator<Item = (u32, i64)>>(
        &self,
        flows: &mut Flows,
        prices: &mut [i64],
        segments: impl Fn(usize, Flow) -> Segments,
        control: &Control,
    ) -> Result<(), Stop> {
        let mut problem = self.problem(flows, prices, segments, |_| 0);
        problem.balance(prices, control)?;
        flows.adopt(&problem);
        Ok(())
    }

    /// Moves what is free out of `flows`, until they `adopt` it again.
    fn problem<Segments: IntoIterator<Item = (u32, i64)>>(
        &self,
        flows: &mut Flows,
        prices: &[i64],
        segments: impl Fn(usize, Flow) -> Segments,
        cost: impl Fn(usize) -> i64,
    ) -> Problem {
        let (Flows { arcs, free, seated }, first) = (flows, self.first_student_arc());
        let (of_nodes, of_students) = free.split_at(free.partition_point(|&arc| (arc as usize) < first));
        let mut surplus = seated.clone();
        surplus[ROOT as usize] -= self.students().len() as i32;
        for (link, flow) in self.links[..first].iter().zip(arcs.iter()) {
            surplus[link.from as usize] -= flow.now as i32;
            surplus[link.to as usize] += flow.now as i32;
        }

        let mut leaving = Lists::with_capacity(prices.len(), of_nodes.len());
        let (mut of_nodes, mut edges) = (of_nodes.iter().map(|&arc| arc as usize).peekable(), Vec::new());
        for node in 0..self.first_student {
            while let Some(arc) = of_nodes.next_if(|&arc| arc < self.arcs_from(node).end) {
                let (to, flow) = (self.links[arc].to, &mut arcs[arc]);
                let mut rest = flow.now - flow.low;
                for (capacity, cost) in segments(arc, *flow).into_iter().filter(|segment| segment.0 > 0) {
                    edges.push(Edge { to, flow: rest.min(capacity), capacity, owner: arc as u32, cost });
                    rest -= rest.min(capacity);
                }
                flow.now = flow.low;
            }
            leaving.push(edges.drain(..));
        }

        let most = self.students().len().min(of_students.len());
        let (mut choices, mut seats) =
            (Lists::<_, u32>::with_capacity(most, of_students.len()), Vec::with_capacity(most));
        for own in of_students.chunk_by(|&a, &b| self.links[a as usize].from == self.links[b as usize].from) {
            let choice = |&owner: &u32| Choice {
                to: self.links[owner as usize].to,
                owner,
                cost: cost(owner as usize),
            };
            let student = choices.push(own.iter().map(choice));
            // Of equally good choices, the present one unbalances nothing.
            let merit = |choice: &&Choice| {
                let is_new = std::mem::take(&mut arcs[choice.owner as usize].now) == 0;
                (choice.cost + prices[choice.to as usize], is_new)
            };
            seats.extend(choices[student].iter().min_by_key(merit));
        }
        seats.iter().for_each(|seat: &Choice| surplus[seat.to as usize] += 1);
        Problem { leaving, surplus, choices, seats }
    }

    /// The arc that each student uses.
    pub fn taken(&self, flows: &Flows) -> impl Iterator<Item = usize> {
        (self.first_student_arc()..self.links.len()).filter(|&arc| flows.arcs[arc].now > 0)
    }

    /// Who sits where. A hub hands out its seats in lottery order.
    pub fn picks(&self, flows: &Flows) -> TakenOptions {
        let mut left: Vec<u32> = flows.arcs[..self.first_student_arc()].iter().map(|flow| flow.now).collect();
        let mut next = self.first[..self.first_student as usize].to_vec();
        self.taken(flows)
            .map(|arc| {
                let Link { to, mut slot, cost, .. } = self.links[arc];
                if slot == VIA_HUB
                    && let Some(exit) =
                        (next[to as usize] as usize..self.arcs_from(to).end).find(|&a| left[a] > 0)
                {
                    (next[to as usize], slot) = (exit as u32, self.links[exit].slot);
                    left[exit] -= 1;
                }
                SlotOption { slot, cost }
            })
            .collect()
    }
}
