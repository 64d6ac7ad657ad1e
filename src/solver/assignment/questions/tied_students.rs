//! Who has another place in some equally good result.

use std::time::Instant;

use crate::base::index::IndexVec;
use crate::base::lists::Lists;
use crate::solver::assignment::network::{Flows, Network};
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, LotteryPosition, SlotIndex, VIA_HUB,
};
use crate::solver::assignment::solving::Allocation;
use crate::solver::assignment::{crossing, levels};

/// One mark per student, or `None` if the time limit left the question open.
pub fn tied_students(
    allocation: &Allocation,
    budget: &AssignmentBudget,
) -> Result<Option<IndexVec<LotteryPosition, bool>>, AssignmentFailure> {
    let network = Network::new(&allocation.model, &allocation.restrictions, None);
    let budget = budget.quiet();
    if network.tree.sides.is_empty() {
        let mut flows = network.empty_flows()?;
        network.minimise_levels(&mut flows, &levels::of_job(&allocation.model, &network), &budget.control)?;
        return Ok(Some(on_cycles(&network, &flows, allocation)));
    }
    // Cycles may break a crossing quota, so ask for the optimum that moves the most, until none does.
    let deadline = budget.deadline(Instant::now());
    let mut tied: IndexVec<LotteryPosition, bool> = vec![false; allocation.taken.len()].into();
    loop {
        let before = tied.clone();
        let mut levels = levels::of_job(&allocation.model, &network);
        levels.push(Box::new(|arc| {
            let stays =
                |s: LotteryPosition| !before[s] && network.links[arc].slot == allocation.taken[s].slot;
            i64::from(network.student_of(arc).is_some_and(stays))
        }));
        let left = AssignmentBudget {
            time_limit: deadline.saturating_duration_since(Instant::now()),
            ..budget.quiet()
        };
        let picks = match crossing::minimise(&network, &levels, levels.len(), &left) {
            Ok(outcome) if outcome.proven => outcome.picks,
            Ok(_) | Err(AssignmentFailure::OutOfTime) => return Ok(None),
            Err(failure) => return Err(failure),
        };
        for (student, pick) in picks.into_iter_enumerated() {
            tied[student] |= pick.slot != allocation.taken[student].slot;
        }
        if tied == before {
            return Ok(Some(tied));
        }
    }
}

/// An idle arc is used by some optimum exactly if it lies on a cycle of arcs that are still free.
fn on_cycles(network: &Network, flows: &Flows, allocation: &Allocation) -> IndexVec<LotteryPosition, bool> {
    let residual = flows.free.iter().flat_map(|&arc| {
        let (link, flow) = (network.links[arc as usize], flows.arcs[arc as usize]);
        let forward = (flow.now < flow.high).then_some((link.from, link.to));
        forward.into_iter().chain((flow.now > flow.low).then_some((link.to, link.from)))
    });
    let component = components(network.node_count(), residual);
    let usable = |node: u32| {
        let in_some_optimum = |arc: &usize| {
            let (link, flow) = (network.links[*arc], flows.arcs[*arc]);
            flow.now > 0 || (flow.high > 0 && component[link.from as usize] == component[link.to as usize])
        };
        network.arcs_from(node).filter(in_some_optimum).map(|arc| network.links[arc])
    };
    // Two slots of a hub are enough to differ from any one.
    let hubs = network.tree.nodes.len() as u32..network.first_student;
    let exits: Vec<Vec<SlotIndex>> =
        hubs.clone().map(|hub| usable(hub).take(2).map(|link| link.slot).collect()).collect();
    (network.students().zip(&allocation.taken))
        .map(|(node, pick)| {
            usable(node).any(|link| match link.slot {
                VIA_HUB => exits[(link.to - hubs.start) as usize].iter().any(|&slot| slot != pick.slot),
                slot => slot != pick.slot,
            })
        })
        .collect()
}

/// Strongly connected components by Kosaraju's method, without recursion: paths can be very long.
fn components(count: usize, edges: impl Iterator<Item = (u32, u32)> + Clone) -> Vec<u32> {
    let forward = Lists::grouped(count, edges.clone());
    let backward = Lists::grouped(count, edges.map(|(from, to)| (to, from)));
    let (mut seen, mut finished) = (vec![false; count], Vec::with_capacity(count));
    let mut stack: Vec<(u32, bool)> = (0..count as u32).map(|node| (node, false)).collect();
    while let Some((node, leaving)) = stack.pop() {
        if leaving {
            finished.push(node);
        } else if !std::mem::replace(&mut seen[node as usize], true) {
            stack.push((node, true));
            stack.extend(forward[node].iter().map(|&next| (next, false)));
        }
    }
    let mut component = vec![u32::MAX; count];
    let mut stack: Vec<(u32, u32)> = finished.into_iter().map(|node| (node, node)).collect();
    while let Some((node, leader)) = stack.pop() {
        if component[node as usize] == u32::MAX {
            component[node as usize] = leader;
            stack.extend(backward[node].iter().map(|&next| (next, leader)));
        }
    }
    component
}
