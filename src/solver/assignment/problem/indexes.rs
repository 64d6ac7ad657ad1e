//! The index types of a model.

use crate::base::index::index_type;

index_type!(
    /// A student of the model, by their turn in the lottery.
    pub LotteryPosition
);
index_type!(
    /// A quota: the least and the most students that some slots take together.
    pub QuotaIndex
);
index_type!(
    /// A slot: one place, together with the quotas that a student there counts against.
    pub SlotIndex
);
index_type!(
    /// A hub: a set of slots that many students may take.
    pub HubIndex
);
index_type!(
    /// One of the model's distinct cost vectors.
    pub CostIndex
);

/// The slot of those who get no place. It counts against no quota.
pub const UNMATCHED: SlotIndex = SlotIndex(0);

/// Inside the solver, the slot of an option that leads to a hub, until the hub gives it a real one.
pub const VIA_HUB: SlotIndex = SlotIndex(u32::MAX);

/// Inside the solver, the quota of the node that lies above all real ones.
pub const NO_QUOTA: QuotaIndex = QuotaIndex(u32::MAX);
