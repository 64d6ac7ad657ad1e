//! A small difference in the problem that can be tried on a result, and what repairing the result gives.

use super::indexes::{LotteryPosition, QuotaIndex};
use super::model::{AssignmentModel, SlotOption, TakenOptions};
use super::restrictions::Restrictions;

/// A small difference in the problem.
#[derive(Clone, Debug)]
pub enum WhatIf {
    /// This student takes this option, even if it was forbidden to them.
    Pin(LotteryPosition, SlotOption),
    /// Each of these quotas takes one more student, in each of its copies.
    OneMoreSeat(Vec<QuotaIndex>),
}

/// A student, and the option that they take instead of their present one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reassignment {
    pub position: LotteryPosition,
    pub option: SlotOption,
}

/// The result that a repair starts from. A repair finds the optimum under a `WhatIf` from the optimum
/// without it.
#[derive(Clone, Copy)]
pub struct RepairBase<'a> {
    pub model: &'a AssignmentModel,
    pub restrictions: &'a Restrictions,
    pub taken: &'a TakenOptions,
}

/// Whether a repair should also return what the next one can start from, which takes longer.
#[derive(Clone, Copy, PartialEq)]
pub enum KeepProof {
    Yes,
    No,
}

/// How a repair ended.
pub enum RepairOutcome<Proof> {
    Infeasible,
    Repaired {
        moves: Vec<Reassignment>,
        /// What the next repair can start from, if it was asked for and is at hand.
        proof: Option<Proof>,
    },
}

impl<Proof> RepairOutcome<Proof> {
    pub fn map_proof<Other>(self, convert: impl FnOnce(Proof) -> Other) -> RepairOutcome<Other> {
        match self {
            Self::Infeasible => RepairOutcome::Infeasible,
            Self::Repaired { moves, proof } => RepairOutcome::Repaired { moves, proof: proof.map(convert) },
        }
    }
}
