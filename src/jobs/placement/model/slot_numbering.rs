//! Which stay each slot stands for, and which cap each quota.

use foldhash::HashMap;

use crate::base::index::IndexVec;
use crate::jobs::placement::rules::{CapIndex, CapList, Caps, Stay};
use crate::solver::assignment::{AssignmentModel, Quota, QuotaIndex, SlotIndex};

pub struct SlotNumbering {
    /// The slot of the students who count against exactly these caps.
    slots: HashMap<CapList, SlotIndex>,
    slot_stays: IndexVec<SlotIndex, Option<Stay>>,
    quota_caps: IndexVec<QuotaIndex, CapIndex>,
    /// A cap that no option counts against has no quota.
    cap_quotas: IndexVec<CapIndex, Option<QuotaIndex>>,
    keeps_minimums: bool,
}

impl SlotNumbering {
    /// The numbering of a new model, whose only slot is that of the unmatched.
    pub fn new(caps: &Caps, keeps_minimums: bool) -> Self {
        Self {
            slots: HashMap::default(),
            slot_stays: vec![None].into(),
            quota_caps: IndexVec::new(),
            cap_quotas: vec![None; caps.all.len()].into(),
            keeps_minimums,
        }
    }

    /// The slot for a student who counts against the caps in `counted`. It is added to the model if it is new.
    pub fn find_or_add(
        &mut self,
        model: &mut AssignmentModel,
        caps: &Caps,
        stay: Stay,
        counted: CapList,
    ) -> SlotIndex {
        if let Some(slot) = self.find(&counted) {
            return slot;
        }

        let quotas = counted.iter().map(|&cap| self.find_or_add_quota(&mut model.quotas, caps, cap));
        let slot = model.slots.push(quotas);
        self.slot_stays.push(Some(stay));
        self.slots.insert(counted, slot);
        slot
    }

    fn find_or_add_quota(
        &mut self,
        quotas: &mut IndexVec<QuotaIndex, Quota>,
        caps: &Caps,
        cap: CapIndex,
    ) -> QuotaIndex {
        if let Some(quota) = self.cap_quotas[cap] {
            return quota;
        }

        let min = if self.keeps_minimums { caps.all[cap].min } else { 0 };
        let quota = quotas.push_and_get_key(Quota { min, max: caps.all[cap].max / caps.all[cap].step() });
        self.quota_caps.push(cap);
        self.cap_quotas[cap] = Some(quota);
        quota
    }

    pub fn find(&self, counted: &CapList) -> Option<SlotIndex> {
        self.slots.get(counted).copied()
    }

    /// `None` for the slot of the unmatched.
    pub fn stay_of(&self, slot: SlotIndex) -> Option<Stay> {
        self.slot_stays[slot]
    }

    pub fn cap_of(&self, quota: QuotaIndex) -> CapIndex {
        self.quota_caps[quota]
    }

    pub fn quota_of(&self, cap: CapIndex) -> Option<QuotaIndex> {
        self.cap_quotas[cap]
    }
}
