//! The loads of the quotas while students are being placed one by one.

use crate::base::index::IndexVec;
use crate::solver::assignment::problem::{AssignmentModel, QuotaIndex, Restrictions, SlotIndex};

pub struct RunningLoads<'a> {
    model: &'a AssignmentModel,
    /// What is left of each quota's maximum.
    room: IndexVec<QuotaIndex, u32>,
}

impl<'a> RunningLoads<'a> {
    /// Starts with the pinned students, who must fit.
    pub fn of_pins(model: &'a AssignmentModel, restrictions: &Restrictions) -> Self {
        let room = model.quotas.keys().map(|quota| restrictions.quota(model, quota).max).collect();
        let mut loads = Self { model, room };
        for pin in restrictions.pins.values() {
            loads.add(pin.slot);
        }
        loads
    }

    /// How many more students a slot can take.
    pub fn free_seats(&self, slot: SlotIndex) -> u32 {
        let quotas = self.model.weighted_quotas(slot);
        quotas.map(|(quota, weight)| self.room[quota] / weight).min().unwrap_or(u32::MAX)
    }

    /// The slot must have a free seat.
    pub fn add(&mut self, slot: SlotIndex) {
        for &quota in &self.model.slots[slot] {
            self.room[quota] -= 1;
        }
    }

    pub fn remove(&mut self, slot: SlotIndex) {
        for &quota in &self.model.slots[slot] {
            self.room[quota] += 1;
        }
    }
}
