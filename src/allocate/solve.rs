//! Runs the levels in order: the job's own, fewest moves, the job's tie-breaks, even loads.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::crossing::Crossing;
use super::flow::Stop;
use super::model::{Limits, Model, Pick, Quota};
use super::network::{Flow, Flows, Network};
use super::prices::Prices;
use super::verify::{loads, verify};
use crate::control::Control;

#[derive(Clone)]
pub struct Budget {
    /// Limits branch and bound only: a flow always runs to the end.
    pub time_limit: Duration,
    pub control: Control,
}

impl Budget {
    pub fn quiet(&self) -> Self {
        Self { time_limit: self.time_limit, control: self.control.quiet() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shortfall {
    pub quota: u32,
    pub missing: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// More students are pinned than this quota allows.
    Overfull {
        quota: u32,
        students: Vec<u32>,
    },
    /// The minimums that stay unmet when as many as possible are met.
    Minimums(Vec<Shortfall>),
    /// Time ran out before any result met the minimums of crossing quotas.
    OutOfTime,
    Cancelled,
    /// The independent check refused the result.
    Unsound(String),
}

impl Failure {
    pub fn is_infeasible(&self) -> bool {
        matches!(self, Self::Overfull { .. } | Self::Minimums(_))
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Infeasible => Self::Minimums(Vec::new()),
            Stop::Cancelled => Self::Cancelled,
        }
    }
}

/// A result that has passed the independent check.
#[derive(Clone)]
pub struct Allocation {
    pub model: Arc<Model>,
    pub limits: Limits,
    pub picks: Vec<Pick>,
    pub loads: Vec<u32>,
    pub totals: Vec<i128>,
    /// A proven lower bound for each level, as far as the search came.
    pub bounds: Vec<i128>,
    pub(super) prices: Option<Prices>,
}

impl Allocation {
    pub(super) fn checked(
        model: &Arc<Model>,
        limits: Limits,
        picks: Vec<Pick>,
        strict: bool,
    ) -> Result<Self, Failure> {
        verify(model, &limits, &picks, strict).map_err(Failure::Unsound)?;
        let (loads, totals) = (loads(model, &picks), model.totals(&picks));
        Ok(Self { model: Arc::clone(model), limits, picks, loads, totals, bounds: Vec::new(), prices: None })
    }

    pub fn is_optimal(&self) -> bool {
        self.bounds == self.totals
    }

    pub fn slots(&self) -> Vec<Option<u32>> {
        self.picks.iter().map(|pick| Some(pick.slot)).collect()
    }
}

/// `previous` holds the slot that each student had in the last result, if there was one.
pub fn solve(
    model: &Arc<Model>,
    limits: Limits,
    previous: Option<&[Option<u32>]>,
    budget: &Budget,
) -> Result<Allocation, Failure> {
    check_pins(model, &limits)?;
    let network = Arc::new(Network::new(model, &limits, previous));
    let mut solver = match Solver::through_job_levels(model, &network, budget) {
        Err(Failure::Minimums(_)) => return Err(Failure::Minimums(shortfalls(model, &limits, budget)?)),
        other => other?,
    };
    let moves = |arc: usize| {
        let before = previous?[network.student_of(arc)? as usize]?;
        (network.links[arc].slot != before).then_some(network.links[arc])
    };
    if previous.is_some() {
        solver.minimise(|arc| i64::from(moves(arc).is_some()))?;
    }
    for level in model.levels..model.costs.first().map_or(0, Vec::len) {
        solver.minimise(level_cost(model, &network, level))?;
    }
    if solver.crossing.is_none() {
        if !model.even.is_empty() {
            solver.even_out(model)?;
        } else if previous.is_some() {
            let lot = |arc| {
                moves(arc).map_or(0, |link| model.move_lot(link.from - network.first_student, link.slot))
            };
            solver.minimise(lot)?;
        }
    }
    let mut allocation = Allocation::checked(model, limits, network.picks(&solver.flows), true)?;
    if let Some(crossing) = &solver.crossing {
        allocation.bounds = crossing.bounds.iter().copied().take(model.levels).collect();
    } else {
        allocation.bounds = allocation.totals.clone();
        allocation.prices = Some(Prices::new(&network, &solver.flows, &solver.prices));
    }
    Ok(allocation)
}

pub(super) fn check_pins(model: &Model, limits: &Limits) -> Result<(), Failure> {
    let pinned: Vec<Pick> = limits.pins.values().copied().collect();
    let overfull =
        (0..).zip(loads(model, &pinned)).find(|&(quota, load)| load > limits.quota(model, quota).max);
    let Some((quota, _)) = overfull else { return Ok(()) };
    let inside = limits.pins.iter().filter(|(_, pin)| model.slots[pin.slot].contains(&quota));
    Err(Failure::Overfull { quota, students: inside.map(|(&student, _)| student).collect() })
}

fn level_cost<'a>(model: &Model, network: &'a Network, level: usize) -> impl Fn(usize) -> i64 + 'a {
    let costs: Vec<i64> = model.costs.iter().map(|cost| cost[level]).collect();
    move |arc| network.student_of(arc).map_or(0, |_| costs[network.links[arc].cost as usize])
}

/// Fills as many required seats as can be, and reports the rest. Crossing quotas are left out of it.
fn shortfalls(model: &Model, limits: &Limits, budget: &Budget) -> Result<Vec<Shortfall>, Failure> {
    let mut network = Network::new(model, limits, None);
    let wanted: Vec<u32> =
        network.tree.nodes.iter_mut().map(|node| std::mem::take(&mut node.bounds.min)).collect();
    let mut flows = network.empty_flows()?;
    let segments = |arc: usize, flow: Flow, add: &mut dyn FnMut(u32, i64)| {
        let required = wanted.get(arc).map_or(0, |&min| min.min(flow.high));
        add(required, -1);
        add(flow.high - required, 0);
    };
    network.minimise_convex(&mut flows, &mut vec![0; network.node_count()], segments, &budget.control)?;
    let unmet =
        network.tree.nodes.iter().zip(wanted).zip(flows.arcs).filter(|((_, min), flow)| flow.now < *min);
    Ok(unmet.map(|((node, min), flow)| Shortfall { quota: node.quota, missing: min - flow.now }).collect())
}

/// The flows that are optimal on the levels so far.
#[derive(Clone)]
pub(super) struct Solver<'a> {
    network: &'a Network,
    control: &'a Control,
    pub flows: Flows,
    pub crossing: Option<Crossing>,
    /// For each level of a nested problem, the prices of quotas and hubs.
    prices: Vec<Vec<i64>>,
}

impl<'a> Solver<'a> {
    pub fn through_job_levels(
        model: &Model,
        network: &'a Network,
        budget: &'a Budget,
    ) -> Result<Self, Failure> {
        let crossing = (!network.tree.sides.is_empty())
            .then(|| Crossing::new(network, Instant::now() + budget.time_limit));
        let mut solver = Self {
            network,
            control: &budget.control,
            flows: network.empty_flows()?,
            crossing,
            prices: Vec::new(),
        };
        for level in 0..model.levels {
            solver.minimise(level_cost(model, network, level))?;
        }
        Ok(solver)
    }

    pub fn minimise(&mut self, cost: impl Fn(usize) -> i64) -> Result<(), Failure> {
        if let Some(crossing) = &mut self.crossing {
            let costs: Vec<i64> = (0..self.network.links.len()).map(cost).collect();
            return crossing.minimise(self.network, &mut self.flows, &costs, self.control);
        }
        let mut prices = vec![0; self.network.node_count()];
        self.network.minimise(&mut self.flows, &mut prices, &cost, self.control)?;
        self.network.narrow(&mut self.flows, &prices, cost, 0);
        prices.truncate(self.network.first_student as usize);
        self.prices.push(prices);
        Ok(())
    }

    /// Minimises the sum of squared loads. The square is drawn exactly near each present load and
    /// in doubling steps beyond; a result that stays in the exact part is locally, so fully, optimal.
    fn even_out(&mut self, model: &Model) -> Result<(), Failure> {
        const EXACT: u32 = 4;
        let mut even = vec![false; model.quotas.len()];
        model.even.iter().for_each(|&quota| even[quota as usize] = true);
        let is_even =
            |arc: usize| arc > 0 && self.network.tree.nodes.get(arc).is_some_and(|n| even[n.quota as usize]);
        let segments = |arc: usize, flow: Flow, add: &mut dyn FnMut(u32, i64)| {
            if !is_even(arc) {
                return add(flow.high - flow.low, 0);
            }
            let mut from = flow.low;
            while from < flow.high {
                let width = match (flow.now.checked_sub(from), from.abs_diff(flow.now)) {
                    (_, ..=EXACT) => 1,
                    (Some(_), below) => (below - EXACT).div_ceil(2),
                    (None, above) => (above - EXACT).min(flow.high - from),
                };
                add(width, i64::from(2 * from + width));
                from += width;
            }
        };
        let mut prices = vec![0; self.network.node_count()];
        loop {
            let before: Vec<u32> =
                self.flows.arcs[..self.network.tree.nodes.len()].iter().map(|f| f.now).collect();
            self.network.minimise_convex(&mut self.flows, &mut prices, segments, self.control)?;
            let stayed = |(arc, &load): (usize, &u32)| {
                !is_even(arc) || self.flows.arcs[arc].now.abs_diff(load) < EXACT
            };
            if before.iter().enumerate().all(stayed) {
                return Ok(());
            }
        }
    }
}

impl Quota {
    pub(super) fn holds(self, load: u32) -> bool {
        (self.min..=self.max).contains(&load)
    }
}
