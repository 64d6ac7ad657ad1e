//! Pins, forbids and changed quotas, which apply on top of a model without rebuilding it.

use std::collections::{BTreeMap, BTreeSet};

use super::indexes::{LotteryPosition, QuotaIndex, SlotIndex};
use super::model::{AssignmentModel, SlotOption};
use super::quota::Quota;

/// What a result must obey besides its model.
#[derive(Clone, Debug, Default)]
pub struct Restrictions {
    /// A pin need not be one of the student's options.
    pub pins: BTreeMap<LotteryPosition, SlotOption>,
    pub forbids: BTreeSet<(LotteryPosition, SlotIndex)>,
    /// Bounds that replace the model's.
    pub quotas: BTreeMap<QuotaIndex, Quota>,
}

impl Restrictions {
    /// The bounds that hold for a quota.
    pub fn quota(&self, model: &AssignmentModel, quota: QuotaIndex) -> Quota {
        self.quotas.get(&quota).copied().unwrap_or(model.quotas[quota])
    }

    pub fn is_pinned(&self, position: LotteryPosition) -> bool {
        self.pins.contains_key(&position)
    }

    pub fn is_forbidden(&self, position: LotteryPosition, slot: SlotIndex) -> bool {
        self.forbids.contains(&(position, slot))
    }
}
