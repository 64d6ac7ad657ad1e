//! Quotas that cross: a flow with side rules, which is an integer program.
//!
//! 1. The flow is solved without the side rules. Its prices are nearly the right multipliers.
//! 2. `simplex` mends the broken rules. Its optimum may hold fractions of students, but seldom does.
//! 3. `cuts` removes those. A whole optimum is proven on every level at once.
//! 4. Failing that, rounding gives a good result, or sharing each cap among its pieces a valid one,
//!    and `milp` searches what the reduced costs leave open until the time is up.

mod cuts;
mod inverse;
mod milp;
mod program;
mod ratio;
mod simplex;

use std::time::Instant;

use self::milp::Search;
use self::program::Program;
use self::ratio::Ratio;
use self::simplex::{Halt, Multipliers, Simplex};
use super::flow::Stop;
use super::network::{Flows, Level, Network};
use super::problem::{
    AssignmentBudget, AssignmentFailure, Reassignment, RepairOutcome, TakenOptions, UNMATCHED, WhatIf,
};
use super::tree::ROOT;
use crate::base::index::TypedIndex;

pub struct Outcome {
    pub picks: TakenOptions,
    /// A lower bound for each level, up to the first that is not proven.
    pub bounds: Vec<i128>,
    /// Whether every level is.
    pub proven: bool,
    pub relaxation: Relaxation,
}

/// The program without cuts, which a change may undo, and multipliers to start a repair from.
pub struct Relaxation {
    program: Program,
    multipliers: Multipliers,
}

/// Levels past the first `needed` are only worth having if they come without branching.
pub fn minimise(
    network: &Network,
    levels: &[Level],
    needed: usize,
    budget: &AssignmentBudget,
) -> Result<Outcome, AssignmentFailure> {
    let (control, started) = (&budget.control, Instant::now());
    let mut flows = network.empty_flows()?;
    let program = Program::new(network, &flows);
    if program.low.iter().zip(&program.high).any(|(low, high)| low > high) {
        return Err(Stop::Infeasible.into());
    }
    let prices = network.minimise_levels(&mut flows, levels, control)?;
    let multipliers = levels.iter().zip(prices).map(|(level, prices)| {
        let mut all: Vec<Ratio> = prices.iter().map(|price| (price - prices[ROOT as usize]).into()).collect();
        for arc in network.taken(&flows) {
            all.push(all[network.links[arc].to as usize] + level(arc).into());
        }
        all.resize(program.rows.len(), Ratio::ZERO);
        all
    });
    let mut simplex =
        Simplex::new(program.clone(), levels, multipliers.collect(), point_of(&program, &flows));

    control.step("mending crossing caps", 0, 0);
    // Each stage leaves time for those after it.
    let after = |tenths: u32| budget.after_tenths(started, tenths);
    let mended = simplex.optimise(after(7), control);
    let relaxation = Relaxation { program, multipliers: simplex.multipliers.clone() };
    let now = Instant::now();
    let cut_until = now + after(8).saturating_duration_since(now) * 2 / 3;
    let (point, bounds, proven) = match mended
        .and_then(|()| cuts::make_whole(&mut simplex, cut_until, control))
    {
        Ok(()) => {
            let point = simplex.point();
            let bounds = levels.iter().map(|level| simplex.program.total(level, &point)).collect();
            (point, bounds, true)
        }
        Err(Halt::Infeasible) => return Err(Stop::Infeasible.into()),
        Err(Halt::GaveUp) => {
            let (program, multipliers) = (simplex.program.clone(), simplex.multipliers.clone());
            let is_unmatched = |arc: usize| {
                network
                    .links
                    .get(arc)
                    .is_none_or(|link| link.from < network.first_student || link.slot == UNMATCHED)
            };
            let rounded =
                cuts::round_off(&mut simplex, is_unmatched, after(8), control).ok().map(|()| simplex.point());
            let best = match rounded.filter(|point| program.allows(point)) {
                None => share_caps(network, &levels[..needed], &simplex.point(), budget)?
                    .map(|flows| point_of(&program, &flows)),
                rounded => rounded,
            };
            let best = best.filter(|point| program.allows(point));
            let mut search = Search::new(program, best, after(10), control);
            let mut bounds = Vec::new();
            for (level, multipliers) in levels[..needed].iter().zip(&multipliers) {
                control.step("proving the optimum", bounds.len(), needed);
                bounds.push(search.minimise(level, multipliers));
                if !search.proven || search.best.is_none() {
                    break;
                }
            }
            if control.is_cancelled() {
                return Err(AssignmentFailure::Cancelled);
            }
            let none = if search.proven { Stop::Infeasible.into() } else { AssignmentFailure::OutOfTime };
            (search.best.ok_or(none)?, bounds, search.proven)
        }
    };
    let taken = (network.first_student_arc()..network.links.len()).filter(|&arc| point[arc] > 0);
    let picks = taken.map(|arc| network.links[arc].pick()).collect();
    Ok(Outcome { picks, bounds, proven, relaxation })
}

impl Relaxation {
    /// Keeps only what a repair needs: the multipliers of the job's own levels.
    pub fn for_levels(mut self, levels: usize) -> Self {
        self.multipliers.truncate(levels);
        self
    }

    /// The optimum after a change to `picks`, or `None` if this quick way does not get there.
    pub fn repair(
        &self,
        network: &Network,
        levels: &[Level],
        picks: &TakenOptions,
        change: &WhatIf,
        budget: &AssignmentBudget,
        keep_proof: bool,
    ) -> Option<RepairOutcome<Self>> {
        let mut program = self.program.clone();
        let mut moves = Vec::new();
        // A pin without an arc leaves a program that later changes cannot build on.
        let mut is_lasting = keep_proof;
        match change {
            WhatIf::Pin(student, pick) => {
                let (node, leaf) =
                    (network.first_student + student.get() as u32, network.tree.leaf[pick.slot]);
                program.high[network.arcs_from(node)].fill(0);
                if let Some(arc) = network.arc_of(node, *pick) {
                    program.high[arc] = 1;
                } else {
                    program.targets[node as usize] = 0;
                    program.targets[leaf as usize] += i64::from(leaf != ROOT);
                    moves.push((*student, *pick));
                    is_lasting = false;
                }
            }
            WhatIf::OneMoreSeat(quotas) => {
                let nodes = network.tree.nodes.iter().map(|node| node.quota).enumerate();
                let sides = (program.arcs..).zip(network.tree.sides.iter().map(|side| side.quota));
                nodes
                    .chain(sides)
                    .for_each(|(at, quota)| program.high[at] += i64::from(quotas.contains(&quota)));
            }
        }
        let mut point = vec![0; program.arcs];
        for (node, pick) in network.students().zip(picks) {
            let above = network.tree.chain(network.tree.leaf[pick.slot]).map(|node| node as usize);
            above.chain(network.arc_of(node, *pick)).for_each(|arc| point[arc] += 1);
        }
        let point = program.complete(point);
        let mut simplex = Simplex::new(program, levels, self.multipliers.clone(), point);
        let (deadline, control) = (budget.deadline(Instant::now()), &budget.control);
        let mended = simplex.optimise(deadline, control);
        let relaxation = is_lasting.then(|| Self {
            program: simplex.program.clone(),
            multipliers: simplex.multipliers[..self.multipliers.len()].to_vec(),
        });
        match mended.and_then(|()| cuts::make_whole(&mut simplex, deadline, control)) {
            Ok(()) => {
                let point = simplex.point();
                let taken = (network.first_student_arc()..network.links.len()).filter(|&arc| point[arc] > 0);
                moves.extend(
                    taken.filter_map(|arc| Some((network.student_of(arc)?, network.links[arc].pick()))),
                );
                moves.retain(|&(student, pick)| pick != picks[student]);
                let moves =
                    moves.into_iter().map(|(position, option)| Reassignment { position, option }).collect();
                Some(RepairOutcome::Repaired { moves, proof: relaxation })
            }
            Err(Halt::Infeasible) => Some(RepairOutcome::Infeasible),
            Err(Halt::GaveUp) => None,
        }
    }
}

fn point_of(program: &Program, flows: &Flows) -> Vec<i64> {
    program.complete(flows.arcs.iter().map(|flow| flow.now.into()).collect())
}

/// Shares the bounds of each side rule out among its pieces, as near to `guide` as they allow. Any
/// flow then keeps the rules, and one exists unless there are minimums.
fn share_caps(
    network: &Network,
    levels: &[Level],
    guide: &[i64],
    budget: &AssignmentBudget,
) -> Result<Option<Flows>, AssignmentFailure> {
    let mut flows = network.empty_flows()?;
    let mut pinned = vec![0; network.tree.nodes.len()];
    for arcs in network.students().map(|node| network.arcs_from(node)).filter(|arcs| arcs.len() == 1) {
        network.tree.chain(network.links[arcs.start].to).for_each(|node| pinned[node as usize] += 1);
    }
    for side in &network.tree.sides {
        let pieces = || side.pieces.iter().map(|&piece| piece as usize);
        let mut spare = side.bounds.max.min(network.plenty());
        pieces().for_each(|piece| flows.arcs[piece].high = 0);
        let wishes: [&dyn Fn(usize) -> u32; 3] =
            [&|piece| pinned[piece], &|piece| u32::try_from(guide[piece]).unwrap_or(0), &|_| u32::MAX];
        for wish in wishes {
            for piece in pieces() {
                let more = wish(piece).saturating_sub(flows.arcs[piece].high).min(spare);
                (flows.arcs[piece].high, spare) = (flows.arcs[piece].high + more, spare - more);
            }
        }
        let mut required = side.bounds.min;
        for piece in pieces() {
            let flow = &mut flows.arcs[piece];
            flow.low = required.min(wishes[1](piece)).min(flow.high);
            (flow.now, required) = (flow.low, required - flow.low);
        }
    }
    match network.minimise_levels(&mut flows, levels, &budget.control) {
        Err(Stop::Infeasible) => Ok(None),
        other => Ok(other.map(|_| Some(flows))?),
    }
}
