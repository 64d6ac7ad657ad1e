//! Repairs an optimum under crossing quotas after a pin or one more seat. The simplex method starts
//! from the old result and its multipliers, so its work stays near the difference.

use std::time::Instant;

use super::cuts::cut_until_whole;
use super::program::{CrossingProgram, EquationIndex, VariableIndex, VariableValues, taken_arcs};
use super::simplex::{DualSimplex, Multipliers, SimplexFailure};
use crate::base::index::TypedIndex;
use crate::solver::assignment::flow::{ArcCosts, Network, ROOT};
use crate::solver::assignment::problem::{
    AssignmentBudget, KeepProof, LotteryPosition, QuotaIndex, Reassignment, RepairOutcome, SlotOption,
    TakenOptions, WhatIf,
};

/// The program, and the multipliers of its optimum in fractions. It has no cuts, because they may
/// not hold under a `WhatIf`.
pub struct Relaxation {
    program: CrossingProgram,
    /// For each cost level.
    multipliers: Vec<Multipliers>,
}

impl Relaxation {
    pub(super) fn new(program: CrossingProgram, multipliers: Vec<Multipliers>) -> Self {
        Self { program, multipliers }
    }

    /// Drops the multipliers of later levels. A repair needs only those of the model's own.
    pub fn with_first_levels(mut self, level_count: usize) -> Self {
        self.multipliers.truncate(level_count);
        self
    }

    /// The optimum under `what_if`, from the optimum `taken` without it. Returns `None` if this quick
    /// way does not get there.
    pub fn repair(
        &self,
        network: &Network,
        levels: &[ArcCosts],
        taken: &TakenOptions,
        what_if: &WhatIf,
        budget: &AssignmentBudget,
        keep_proof: KeepProof,
    ) -> Option<RepairOutcome<Self>> {
        let mut program = self.program.clone();
        let mut pin_without_arc = None;
        match what_if {
            WhatIf::Pin(position, option) => pin_without_arc = pin(&mut program, network, *position, *option),
            WhatIf::OneMoreSeat(quotas) => add_seats(&mut program, network, quotas),
        }

        let start = program.with_slacks(arc_values(network, taken));
        let mut simplex = DualSimplex::new(program, levels, self.multipliers.clone(), start);
        let deadline = budget.deadline(Instant::now());
        let optimised = simplex.optimise(deadline, &budget.control);

        // A pin without an arc leaves a program that later repairs cannot build on.
        let proof = (keep_proof == KeepProof::Yes && pin_without_arc.is_none()).then(|| {
            Self::new(simplex.program.clone(), simplex.multipliers[..self.multipliers.len()].to_vec())
        });

        match optimised.and_then(|()| cut_until_whole(&mut simplex, deadline, &budget.control)) {
            Ok(()) => {
                let mut moves = Vec::from_iter(pin_without_arc);
                moves.extend(reassignments(network, &simplex.values()));
                moves.retain(|moved| moved.option != taken[moved.position]);
                Some(RepairOutcome::Repaired { moves, proof })
            }
            Err(SimplexFailure::Infeasible) => Some(RepairOutcome::Infeasible),
            Err(SimplexFailure::GaveUp) => None,
        }
    }
}

/// Closes the student's other arcs. If they have none for this option, their unit starts at the
/// slot's node instead. No variable then shows the move, so it is returned.
fn pin(
    program: &mut CrossingProgram,
    network: &Network,
    position: LotteryPosition,
    option: SlotOption,
) -> Option<Reassignment> {
    let node = network.node_of(position);
    for arc in network.arcs_from(node) {
        program.upper[VariableIndex::of_arc(arc)] = 0;
    }
    if let Some(arc) = network.arc_of(position, option) {
        program.upper[VariableIndex::of_arc(arc)] = 1;
        return None;
    }

    program.targets[EquationIndex::of_node(node)] = 0;
    let leaf = network.tree.leaves[option.slot];
    if leaf != ROOT {
        program.targets[EquationIndex::of_node(leaf)] += 1;
    }
    Some(Reassignment { position, option })
}

/// Raises the maximum of each of these quotas, and of each piece of them, by one.
fn add_seats(program: &mut CrossingProgram, network: &Network, quotas: &[QuotaIndex]) {
    for (index, node) in network.tree.nodes.iter_enumerated() {
        if quotas.contains(&node.quota) {
            program.upper[VariableIndex::of_arc(index.arc_to_parent())] += 1;
        }
    }

    let loads = (program.arc_count..).map(VariableIndex::new);
    for (load, crossing) in loads.zip(&network.tree.crossing_quotas) {
        if quotas.contains(&crossing.quota) {
            program.upper[load] += 1;
        }
    }
}

/// The flow on each arc when the students take these options.
fn arc_values(network: &Network, taken: &TakenOptions) -> VariableValues {
    let mut values: VariableValues = vec![0; network.arcs.len()].into();
    for (position, &option) in taken.iter_enumerated() {
        if let Some(arc) = network.arc_of(position, option) {
            values[VariableIndex::of_arc(arc)] += 1;
        }
        for node in network.tree.nodes_above(option.slot) {
            values[VariableIndex::of_arc(node.arc_to_parent())] += 1;
        }
    }
    values
}

/// Every student who takes an arc in these values, whether or not they move.
fn reassignments(network: &Network, values: &VariableValues) -> impl Iterator<Item = Reassignment> {
    taken_arcs(network, values).filter_map(|arc| {
        Some(Reassignment { position: network.student_of(arc)?, option: network.arcs[arc].option })
    })
}
