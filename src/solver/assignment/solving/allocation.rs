//! The solver's answer.

use std::sync::Arc;

use super::verify::{MinimumCheck, verify};
use crate::base::index::IndexVec;
use crate::solver::assignment::crossing::Relaxation;
use crate::solver::assignment::flow::{NestedProof, Network};
use crate::solver::assignment::problem::{
    AssignmentFailure, AssignmentModel, PreviousSlots, QuotaIndex, Reassignment, Restrictions, TakenOptions,
    Turns,
};

/// The option that each student takes, after the independent check.
#[derive(Clone)]
pub struct Allocation {
    pub model: Arc<AssignmentModel>,
    pub restrictions: Restrictions,
    pub taken: TakenOptions,
    /// How many students count against each quota.
    pub loads: IndexVec<QuotaIndex, u32>,
    /// The total cost on each cost level.
    pub totals: Vec<i128>,
    /// A proven lower bound for each cost level, as far as the search came.
    pub bounds: Vec<i128>,
    pub(in crate::solver::assignment) proof: Option<OptimalityProof>,
    /// How it was made, if it was made student by student.
    pub(in crate::solver::assignment) turns: Option<Arc<Turns>>,
}

/// What the solver knew at the end, from which a small difference in the problem can be repaired.
#[derive(Clone)]
pub enum OptimalityProof {
    Nested(NestedProof),
    Crossing(Arc<Network>, Arc<Relaxation>),
}

impl Allocation {
    /// Runs the independent check. The allocation has no bounds and no proof.
    pub(super) fn checked(
        model: &Arc<AssignmentModel>,
        restrictions: Restrictions,
        taken: TakenOptions,
        minimums: MinimumCheck,
    ) -> Result<Self, AssignmentFailure> {
        let loads = verify(model, &restrictions, &taken, minimums).map_err(AssignmentFailure::Unsound)?;
        let totals = model.totals(&taken);
        let model = Arc::clone(model);
        Ok(Self { model, restrictions, taken, loads, totals, bounds: Vec::new(), proof: None, turns: None })
    }

    /// Runs the independent check on options that `proof` shows to be optimal.
    pub(in crate::solver::assignment) fn proven(
        model: &Arc<AssignmentModel>,
        restrictions: Restrictions,
        taken: TakenOptions,
        proof: OptimalityProof,
    ) -> Result<Self, AssignmentFailure> {
        let checked = Self::checked(model, restrictions, taken, MinimumCheck::Enforce)?;
        Ok(Self { bounds: checked.totals.clone(), proof: Some(proof), ..checked })
    }

    pub fn is_optimal(&self) -> bool {
        self.bounds == self.totals
    }

    /// A total that the best allocation cannot be below on this level. Under crossing quotas there is one only once
    /// the levels before it are proven.
    pub fn bound(&self, level: usize) -> Option<i128> {
        let bound = *self.bounds.get(level)?;
        (!self.model.closures.is_empty() || self.bounds[..level] == self.totals[..level]).then_some(bound)
    }

    /// This allocation as the last result, for a re-solve to stay close to.
    pub fn to_previous_slots(&self) -> PreviousSlots {
        self.taken.iter().map(|option| Some(option.slot)).collect()
    }

    /// The option that each student would take after these moves.
    pub fn taken_after(&self, moves: &[Reassignment]) -> TakenOptions {
        let mut taken = self.taken.clone();
        for moved in moves {
            taken[moved.position] = moved.option;
        }
        taken
    }
}
