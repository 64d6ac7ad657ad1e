//! What a pin or one more seat would do to a result: by a quick repair where the solver left a
//! proof, and else by solving again in the same way.

use std::sync::Arc;

use foldhash::HashMap;

use crate::solver::assignment::flow::{cost_levels, repair_nested};
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, KeepProof, LotteryPosition, Quota, QuotaIndex, Reassignment,
    RepairBase, RepairOutcome, Restrictions, SlotOption, WhatIf,
};
use crate::solver::assignment::solving::{
    Allocation, MOST_MOVES_BY_LOT, OptimalityProof, allocate_in_turn, find_optimum, solve,
};

/// How the best result under a `WhatIf` differs from the present one.
#[derive(Clone, Debug)]
pub struct WhatIfEffect {
    /// The students who would take another slot, as few as can be.
    pub moves: Vec<Reassignment>,
    /// How much the total of each cost level would rise.
    pub extra_costs: Vec<i128>,
    /// False if a time limit cut either result short. Then the moves are valid, but may not be the best.
    pub is_exact: bool,
}

impl Allocation {
    /// Returns `None` if no result exists under `what_if`.
    pub fn what_if(
        &self,
        what_if: &WhatIf,
        budget: &AssignmentBudget,
    ) -> Result<Option<WhatIfEffect>, AssignmentFailure> {
        let restrictions = self.restrictions_under(what_if);
        match self.repair(what_if, budget, KeepProof::No) {
            Some(RepairOutcome::Infeasible) => return Ok(None),
            Some(RepairOutcome::Repaired { moves, .. }) if self.keeps_quotas(&moves, &restrictions) => {
                return Ok(Some(self.effect_of(moves, self.is_optimal())));
            }
            _ => {}
        }
        self.effect_of_solving(restrictions, budget)
    }

    /// What it would do to raise the minimum of a quota. Returns `None` if no result meets it.
    pub fn what_if_at_least(
        &self,
        quota: QuotaIndex,
        min: u32,
        budget: &AssignmentBudget,
    ) -> Result<Option<WhatIfEffect>, AssignmentFailure> {
        let mut restrictions = self.restrictions.clone();
        restrictions.quotas.insert(quota, Quota { min, ..self.restrictions.quota(&self.model, quota) });
        self.effect_of_solving(restrictions, budget)
    }

    fn effect_of_solving(
        &self,
        restrictions: Restrictions,
        budget: &AssignmentBudget,
    ) -> Result<Option<WhatIfEffect>, AssignmentFailure> {
        let solved = match &self.turns {
            Some(turns) => allocate_in_turn(&self.model, restrictions, turns),
            None => find_optimum(&self.model, restrictions, Some(&self.to_previous_slots()), &budget.quiet()),
        };
        match solved {
            Ok(after) => {
                let is_exact = self.turns.is_some() || (self.is_optimal() && after.is_optimal());
                let everyone = after.taken.into_iter_enumerated();
                let changed = everyone.filter(|&(position, option)| option != self.taken[position]);
                let moves = changed.map(|(position, option)| Reassignment { position, option }).collect();
                Ok(Some(self.effect_of(moves, is_exact)))
            }
            Err(failure) if failure.is_infeasible() => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    /// The same result as solving again with this pin and `self` as the last result, only faster.
    pub fn with_pin(
        &self,
        position: LotteryPosition,
        option: SlotOption,
        budget: &AssignmentBudget,
    ) -> Result<Self, AssignmentFailure> {
        let pin = WhatIf::Pin(position, option);
        let restrictions = self.restrictions_under(&pin);
        if self.repair_equals_fresh_solve(position, option)
            && let Some(RepairOutcome::Repaired { moves, proof: Some(proof) }) =
                self.repair(&pin, budget, KeepProof::Yes)
            && moves.len() <= MOST_MOVES_BY_LOT
            && self.keeps_quotas(&moves, &restrictions)
        {
            return Self::proven(&self.model, restrictions, self.taken_after(&moves), proof);
        }
        solve(&self.model, restrictions, Some(&self.to_previous_slots()), budget)
    }

    /// Whether repairing this pin settles ties as a fresh solve does. A repair settles them by the
    /// number of moves and their lots alone, and it has no lots for moves through a hub.
    fn repair_equals_fresh_solve(&self, position: LotteryPosition, option: SlotOption) -> bool {
        let model = &self.model;
        let has_own_tie_breaks = !model.evened_quotas.is_empty()
            || model.costs.iter().any(|costs| costs.len() != model.level_count);
        let is_own_option = model.cheapest_option(position, option.slot) == Some(option);
        self.is_optimal() && is_own_option && !model.has_hubs() && !has_own_tie_breaks
    }

    /// Returns `None` if there is no quick way.
    fn repair(
        &self,
        what_if: &WhatIf,
        budget: &AssignmentBudget,
        keep_proof: KeepProof,
    ) -> Option<RepairOutcome<OptimalityProof>> {
        match self.proof.as_ref()? {
            OptimalityProof::Nested(proof) => {
                let base =
                    RepairBase { model: &self.model, restrictions: &self.restrictions, taken: &self.taken };
                Some(repair_nested(base, proof, what_if, keep_proof)?.map_proof(OptimalityProof::Nested))
            }
            OptimalityProof::Crossing(network, relaxation) => {
                let previous = self.to_previous_slots();
                let mut levels = cost_levels::with_tie_breaks(&self.model, network, Some(&previous));
                levels.push(cost_levels::move_lots(&self.model, network, &previous));
                let repair = relaxation.repair(network, &levels, &self.taken, what_if, budget, keep_proof)?;
                Some(repair.map_proof(|next| OptimalityProof::Crossing(Arc::clone(network), Arc::new(next))))
            }
        }
    }

    fn restrictions_under(&self, what_if: &WhatIf) -> Restrictions {
        let mut restrictions = self.restrictions.clone();
        match what_if {
            WhatIf::Pin(position, option) => {
                restrictions.pins.insert(*position, *option);
                restrictions.forbids.remove(&(*position, option.slot));
            }
            WhatIf::OneMoreSeat(quotas) => {
                for &quota in quotas {
                    let Quota { min, max } = restrictions.quota(&self.model, quota);
                    let copies = self.model.closures.copies_of(quota).count;
                    restrictions.quotas.insert(quota, Quota { min, max: max.saturating_add(copies) });
                }
            }
        }
        restrictions
    }

    /// Whether every quota holds after these moves. A repair can break one, because its network
    /// leaves out the quotas that could not be broken before.
    fn keeps_quotas(&self, moves: &[Reassignment], restrictions: &Restrictions) -> bool {
        let mut extra_loads = HashMap::<QuotaIndex, i32>::default();
        for moved in moves {
            for &quota in &self.model.slots[moved.option.slot] {
                *extra_loads.entry(quota).or_default() += 1;
            }
            for &quota in &self.model.slots[self.taken[moved.position].slot] {
                *extra_loads.entry(quota).or_default() -= 1;
            }
        }
        extra_loads.into_iter().all(|(quota, extra)| {
            restrictions.quota(&self.model, quota).allows(self.loads[quota].saturating_add_signed(extra))
        })
    }

    /// `moves` may include students who stay in their slot.
    fn effect_of(&self, mut moves: Vec<Reassignment>, is_exact: bool) -> WhatIfEffect {
        let mut extra_costs = vec![0; self.model.level_count];
        for moved in &moves {
            let before = self.model.level_costs(self.taken[moved.position].cost);
            let after = self.model.level_costs(moved.option.cost);
            for (level, extra) in extra_costs.iter_mut().enumerate() {
                *extra += i128::from(after[level] - before[level]);
            }
        }

        moves.retain(|moved| moved.option.slot != self.taken[moved.position].slot);
        WhatIfEffect { moves, extra_costs, is_exact }
    }
}
