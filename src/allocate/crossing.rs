//! Quotas that cross. The flow without the side rules gives a bound; an integer program over the
//! arcs that its reduced costs leave open closes the gap.

use std::time::Instant;

use super::flow::Stop;
use super::milp::{Program, Row, Verdict};
use super::network::{Flows, Network};
use super::solve::Failure;
use crate::control::Control;

#[derive(Clone)]
pub struct Crossing {
    deadline: Instant,
    /// The side rules, then the cost of earlier levels.
    rows: Vec<Row>,
    has_result: bool,
    /// A proven bound for each level, up to the one that was cut short.
    pub bounds: Vec<i128>,
    pub cut_short: bool,
}

impl Crossing {
    pub fn new(network: &Network, deadline: Instant) -> Self {
        let rows = network.tree.sides.iter().map(|side| Row {
            terms: side.pieces.iter().map(|&piece| (piece, 1)).collect(),
            low: side.bounds.min.into(),
            high: side.bounds.max.into(),
        });
        Self { deadline, rows: rows.collect(), has_result: false, bounds: Vec::new(), cut_short: false }
    }

    pub fn minimise(
        &mut self,
        network: &Network,
        flows: &mut Flows,
        costs: &[i64],
        control: &Control,
    ) -> Result<(), Failure> {
        let unit = costs.iter().fold(0, |unit, &cost| gcd(unit, cost.abs())).max(1);
        let cost = |arc: usize| costs[arc] / unit;
        let total = |flows: &Flows| -> i128 {
            flows.arcs.iter().enumerate().map(|(arc, f)| i128::from(f.now) * i128::from(cost(arc))).sum()
        };
        let mut prices = vec![0; network.node_count()];
        if self.cut_short {
            network.minimise(flows, &mut prices, cost, control)?;
            network.narrow(flows, &prices, cost, 0);
            return Ok(());
        }
        let mut relaxed = flows.clone();
        network.minimise(&mut relaxed, &mut prices, cost, control)?;
        let bound = total(&relaxed);
        let mut best = if self.allows(&relaxed) {
            Some(relaxed.clone())
        } else if self.has_result {
            Some(flows.clone())
        } else {
            split_caps(network, relaxed.clone(), prices.clone(), cost, control)?
                .filter(|found| self.allows(found))
        };
        let gap = |best: &Flows| i64::try_from(total(best) - bound).unwrap_or(i64::MAX);
        if best.as_ref().is_none_or(|best| gap(best) > 0) {
            let mut open = relaxed.clone();
            best.iter().for_each(|best| network.narrow(&mut open, &prices, cost, gap(best)));
            let reduced = |arc| network.reduced_cost(arc, cost(arc), &prices);
            let Verdict { found, proven } =
                Program::new(network, &open, &self.rows, reduced).solve(self.deadline, control)?;
            let found = found.map(|now| {
                open.arcs.iter_mut().zip(now).for_each(|(flow, now)| flow.now = now);
                open
            });
            self.cut_short = !proven || found.as_ref().map_or(best.is_some(), |found| !self.allows(found));
            best = best.into_iter().chain(found.filter(|found| self.allows(found))).min_by_key(total);
        }
        let best = best.ok_or(if self.cut_short { Failure::OutOfTime } else { Stop::Infeasible.into() })?;
        self.has_result = true;
        self.bounds.push(i128::from(unit) * if self.cut_short { bound } else { total(&best) });
        if !self.cut_short {
            network.narrow(flows, &prices, cost, gap(&best));
        }
        flows.arcs.iter_mut().zip(&best.arcs).for_each(|(flow, best)| flow.now = best.now);
        if self.cut_short {
            for &piece in network.tree.sides.iter().flat_map(|side| &side.pieces) {
                let flow = &mut flows.arcs[piece as usize];
                (flow.low, flow.high) = (flow.now, flow.now);
            }
            network.minimise(flows, &mut prices, cost, control)?;
            network.narrow(flows, &prices, cost, 0);
        } else if gap(&best) > 0 {
            let terms = flows
                .free
                .iter()
                .map(|&arc| (arc, network.reduced_cost(arc as usize, cost(arc as usize), &prices)));
            let mut row =
                Row { terms: terms.filter(|term| term.1 != 0).collect(), low: i128::MIN / 2, high: 0 };
            row.high = row.value(flows);
            self.rows.push(row);
        }
        Ok(())
    }

    fn allows(&self, flows: &Flows) -> bool {
        self.rows.iter().all(|row| (row.low..=row.high).contains(&row.value(flows)))
    }
}

/// Shares each broken cap out among its pieces and solves again, until none is broken.
fn split_caps(
    network: &Network,
    mut flows: Flows,
    mut prices: Vec<i64>,
    cost: impl Fn(usize) -> i64,
    control: &Control,
) -> Result<Option<Flows>, Failure> {
    let mut pinned = vec![0; network.tree.nodes.len()];
    for arcs in network.students().map(|node| network.arcs_from(node)).filter(|arcs| arcs.len() == 1) {
        network.tree.chain(network.links[arcs.start].to).for_each(|node| pinned[node as usize] += 1);
    }
    loop {
        let mut changed = false;
        for side in &network.tree.sides {
            let load: u32 = side.pieces.iter().map(|&piece| flows.arcs[piece as usize].now).sum();
            let Some(mut excess) = load.checked_sub(side.bounds.max).filter(|&excess| excess > 0) else {
                continue;
            };
            for &piece in &side.pieces {
                let flow = &mut flows.arcs[piece as usize];
                let cut = excess.min(flow.now.saturating_sub(pinned[piece as usize]));
                (flow.now, flow.high, excess) = (flow.now - cut, flow.now - cut, excess - cut);
            }
            if excess > 0 {
                return Ok(None);
            }
            changed = true;
        }
        if !changed {
            return Ok(Some(flows));
        }
        match network.minimise(&mut flows, &mut prices, &cost, control) {
            Err(Stop::Infeasible) => return Ok(None),
            other => other?,
        }
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if a == 0 { b } else { gcd(b % a, a) }
}
