//! What one change would do to a result: by a quick repair where prices are known, else by solving.

use std::sync::Arc;

use super::levels;
use super::model::{Limits, Pick, Quota};
use super::solve::{Allocation, Budget, Failure, LONGEST_REPAIR, Proof, attempt, solve};

#[derive(Clone, Debug)]
pub enum Change {
    Pin(u32, Pick),
    /// One more seat in each of these quotas.
    Widen(Vec<u32>),
}

#[derive(Clone, Debug)]
pub struct Effect {
    /// Who would sit elsewhere, as few as can be.
    pub moves: Vec<(u32, Pick)>,
    /// The change in each level's total.
    pub delta: Vec<i128>,
    /// False if a time limit cut either result short: then the moves are valid, but may not be the best.
    pub exact: bool,
}

pub(super) enum Repair<P> {
    Impossible,
    /// Who goes where, and if asked for and at hand, what proves that optimal.
    Done(Vec<(u32, Pick)>, Option<P>),
}

impl<P> Repair<P> {
    fn map(self, wrap: impl FnOnce(P) -> Proof) -> Repair<Proof> {
        match self {
            Self::Impossible => Repair::Impossible,
            Self::Done(moves, proof) => Repair::Done(moves, proof.map(wrap)),
        }
    }
}

impl Allocation {
    /// `None` if the change cannot hold.
    pub fn what_if(&self, change: &Change, budget: &Budget) -> Result<Option<Effect>, Failure> {
        let limits = self.limits_with(change);
        match self.repair(change, budget, false) {
            Some(Repair::Impossible) => return Ok(None),
            // The network leaves out caps that could not bind before the change, so check them now.
            Some(Repair::Done(moves, _)) if self.keeps_quotas(&moves, &limits) => {
                return Ok(Some(self.effect(moves, self.is_optimal())));
            }
            _ => {}
        }
        match attempt(&self.model, limits, Some(&self.slots()), &budget.quiet()) {
            Ok(after) => {
                let exact = self.is_optimal() && after.is_optimal();
                Ok(Some(self.effect((0..).zip(after.picks).collect(), exact)))
            }
            Err(failure) if failure.is_infeasible() => Ok(None),
            Err(failure) => Err(failure),
        }
    }

    /// The same result as solving again with this pin and `self` as the last result, only faster.
    pub fn with_pin(&self, student: u32, pick: Pick, budget: &Budget) -> Result<Self, Failure> {
        let change = Change::Pin(student, pick);
        let limits = self.limits_with(&change);
        let plain = self.model.hubs.len() == 0
            && self.model.even.is_empty()
            && self.model.costs.iter().all(|cost| cost.len() == self.model.levels)
            && self.model.pick(student, pick.slot) == Some(pick);
        if plain
            && self.is_optimal()
            && let Some(Repair::Done(moves, Some(proof))) = self.repair(&change, budget, true)
            && moves.len() <= LONGEST_REPAIR
            && self.keeps_quotas(&moves, &limits)
        {
            return Ok(Self::checked(&self.model, limits, self.picks_after(&moves), true)?.proven_by(proof));
        }
        solve(&self.model, limits, Some(&self.slots()), budget)
    }

    pub fn picks_after(&self, moves: &[(u32, Pick)]) -> Vec<Pick> {
        let mut picks = self.picks.clone();
        moves.iter().for_each(|&(student, pick)| picks[student as usize] = pick);
        picks
    }

    /// `None` if there is no quick way.
    fn repair(&self, change: &Change, budget: &Budget, keep_proof: bool) -> Option<Repair<Proof>> {
        match &self.proof {
            Proof::None => None,
            Proof::Nested(prices) => Some(prices.repair(self, change, keep_proof)?.map(Proof::Nested)),
            Proof::Crossing(network, relaxation) => {
                let previous = self.slots();
                let mut levels = levels::with_tie_breaks(&self.model, network, Some(&previous));
                levels.push(levels::of_lots(&self.model, network, &previous));
                let repair = relaxation.repair(network, &levels, &self.picks, change, budget, keep_proof)?;
                Some(repair.map(|relaxation| Proof::Crossing(Arc::clone(network), Arc::new(relaxation))))
            }
        }
    }

    fn limits_with(&self, change: &Change) -> Limits {
        let mut limits = self.limits.clone();
        match change {
            Change::Pin(student, pick) => {
                limits.pins.insert(*student, *pick);
                limits.forbids.remove(&(*student, pick.slot));
            }
            Change::Widen(quotas) => {
                for &quota in quotas {
                    let Quota { min, max } = limits.quota(&self.model, quota);
                    limits.quotas.insert(quota, Quota { min, max: max.saturating_add(1) });
                }
            }
        }
        limits
    }

    fn keeps_quotas(&self, moves: &[(u32, Pick)], limits: &Limits) -> bool {
        let mut changes = foldhash::HashMap::<u32, i32>::default();
        for &(student, pick) in moves {
            for (slot, change) in [(pick.slot, 1), (self.picks[student as usize].slot, -1)] {
                self.model.slots[slot].iter().for_each(|&quota| *changes.entry(quota).or_default() += change);
            }
        }
        changes.into_iter().all(|(quota, change)| {
            limits.quota(&self.model, quota).holds(self.loads[quota as usize].saturating_add_signed(change))
        })
    }

    fn effect(&self, mut moves: Vec<(u32, Pick)>, exact: bool) -> Effect {
        let mut delta = vec![0; self.model.levels];
        for &(student, pick) in &moves {
            let (after, before) =
                (self.model.cost(pick.cost), self.model.cost(self.picks[student as usize].cost));
            (0..delta.len()).for_each(|level| delta[level] += i128::from(after[level] - before[level]));
        }
        moves.retain(|&(student, pick)| pick.slot != self.picks[student as usize].slot);
        Effect { moves, delta, exact }
    }
}
