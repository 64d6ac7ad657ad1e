//! The way it is done by hand: each student in turn takes their best option that still has a seat.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::allocation::Allocation;
use super::verify::{MinimumCheck, check_pins, count_loads};
use crate::base::index::IndexVec;
use crate::solver::assignment::problem::{
    AssignmentFailure, AssignmentModel, HubIndex, LotteryPosition, OptionTarget, QuotaIndex, Restrictions,
    SlotIndex, SlotOption, TakenOptions, UNMATCHED,
};

/// Places the pinned students, and then the others in this order. A hub gives its slot with the
/// most free seats, and of equal ones the first. The result may miss minimums.
pub fn allocate_in_turn(
    model: &Arc<AssignmentModel>,
    restrictions: Restrictions,
    order: &[LotteryPosition],
) -> Result<Allocation, AssignmentFailure> {
    check_pins(model, &restrictions)?;
    let mut taken: TakenOptions = vec![SlotOption::default(); model.options.len()].into();
    for (&position, &pin) in &restrictions.pins {
        taken[position] = pin;
    }

    let mut seats = FreeSeats::new(model, &restrictions);
    for &position in order {
        if !restrictions.is_pinned(position) {
            let slot = seats.take_best(position);
            taken[position] = model.cheapest_option(position, slot).unwrap_or_default();
        }
    }
    Allocation::checked(model, restrictions, taken, MinimumCheck::Skip)
}

/// A slot of a hub. The greatest is the one that the hub gives next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HubSlot {
    /// The free seats when they were last counted. There may be fewer by now.
    free_seats: u32,
    slot: Reverse<SlotIndex>,
}

/// The seats that the pins and the students so far have left.
struct FreeSeats<'a> {
    model: &'a AssignmentModel,
    restrictions: &'a Restrictions,
    loads: IndexVec<QuotaIndex, u32>,
    hub_slots: IndexVec<HubIndex, BinaryHeap<HubSlot>>,
}

impl<'a> FreeSeats<'a> {
    fn new(model: &'a AssignmentModel, restrictions: &'a Restrictions) -> Self {
        let mut hub_slots = IndexVec::new();
        for slots in model.hubs.iter() {
            let uncounted = slots.iter().map(|&slot| HubSlot { free_seats: u32::MAX, slot: Reverse(slot) });
            hub_slots.push(uncounted.collect());
        }
        Self { model, restrictions, loads: count_loads(model, restrictions.pins.values()), hub_slots }
    }

    /// Uses up a seat of the student's first option that has one, and returns its slot.
    fn take_best(&mut self, position: LotteryPosition) -> SlotIndex {
        let model = self.model;
        let open = model.options[position].iter().find_map(|option| self.open_slot(position, option.target));
        let slot = open.unwrap_or(UNMATCHED);
        for &quota in &model.slots[slot] {
            self.loads[quota] += 1;
        }
        slot
    }

    fn open_slot(&mut self, position: LotteryPosition, target: OptionTarget) -> Option<SlotIndex> {
        match target {
            OptionTarget::Slot(slot) => {
                let is_open = self.count(slot) > 0 && !self.restrictions.is_forbidden(position, slot);
                is_open.then_some(slot)
            }
            OptionTarget::Hub(hub) => self.emptiest_open_slot(position, hub),
        }
    }

    fn emptiest_open_slot(&mut self, position: LotteryPosition, hub: HubIndex) -> Option<SlotIndex> {
        let mut looked_at = Vec::new();
        let mut found = None;
        while let Some(top) = self.hub_slots[hub].pop() {
            if top.free_seats == 0 {
                break;
            }

            // Free seats only fall, so a count at the top of the heap that is still true is the largest.
            let Reverse(slot) = top.slot;
            let free_seats = self.count(slot);
            if free_seats != top.free_seats {
                self.hub_slots[hub].push(HubSlot { free_seats, ..top });
                continue;
            }

            looked_at.push(top);
            if !self.restrictions.is_forbidden(position, slot) {
                found = Some(slot);
                break;
            }
        }
        self.hub_slots[hub].extend(looked_at);
        found
    }

    /// How many more students a slot can take.
    fn count(&self, slot: SlotIndex) -> u32 {
        self.model.slots[slot]
            .iter()
            .map(|&quota| self.restrictions.quota(self.model, quota).max - self.loads[quota])
            .min()
            .unwrap_or(u32::MAX)
    }
}
