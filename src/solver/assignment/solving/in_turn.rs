//! A result that is made student by student: each takes their best option that still has a seat.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::allocation::Allocation;
use super::deferred_acceptance::defer_acceptance;
use super::loads::RunningLoads;
use super::verify::{MinimumCheck, check_pins};
use crate::base::index::IndexVec;
use crate::solver::assignment::problem::{
    AssignmentFailure, AssignmentModel, HubIndex, LotteryPosition, OptionTarget, Restrictions, SlotIndex,
    SlotOption, TakenOptions, Turns,
};

/// Places the pinned students. If there are priorities, deferred acceptance follows. Then those who are left
/// choose in turn. A hub gives its slot with the most free seats, and of equal ones the first. The result may
/// miss minimums.
pub fn allocate_in_turn(
    model: &Arc<AssignmentModel>,
    restrictions: Restrictions,
    turns: &Arc<Turns>,
) -> Result<Allocation, AssignmentFailure> {
    check_pins(model, &restrictions)?;
    let mut loads = RunningLoads::of_pins(model, &restrictions);
    let mut slots: IndexVec<LotteryPosition, Option<SlotIndex>> = vec![None; model.options.len()].into();
    if let Some(priorities) = &turns.priorities {
        for kept in defer_acceptance(model, &restrictions, &turns.order, priorities, &mut loads) {
            slots[kept.position] = Some(kept.slot);
        }
    }

    let mut seats = FreeSeats::new(model, &restrictions, loads);
    let mut taken: TakenOptions = vec![SlotOption::default(); model.options.len()].into();
    for &position in &turns.order {
        taken[position] = match restrictions.pins.get(&position) {
            Some(&pin) => pin,
            None => {
                let slot = slots[position].or_else(|| seats.take_best(position));
                let option = slot.and_then(|slot| model.cheapest_option(position, slot));
                option.ok_or(AssignmentFailure::INFEASIBLE)?
            }
        };
    }

    let checked = Allocation::checked(model, restrictions, taken, MinimumCheck::Skip)?;
    Ok(Allocation { turns: Some(Arc::clone(turns)), ..checked })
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
    loads: RunningLoads<'a>,
    hub_slots: IndexVec<HubIndex, BinaryHeap<HubSlot>>,
}

impl<'a> FreeSeats<'a> {
    fn new(model: &'a AssignmentModel, restrictions: &'a Restrictions, loads: RunningLoads<'a>) -> Self {
        let mut hub_slots = IndexVec::new();
        for slots in model.hubs.iter() {
            let uncounted = slots.iter().map(|&slot| HubSlot { free_seats: u32::MAX, slot: Reverse(slot) });
            hub_slots.push(uncounted.collect());
        }
        Self { model, restrictions, loads, hub_slots }
    }

    /// Uses up a seat of the student's first option that has one, and returns its slot. There is none only if they
    /// may not stay unmatched.
    fn take_best(&mut self, position: LotteryPosition) -> Option<SlotIndex> {
        let model = self.model;
        let slot =
            model.options[position].iter().find_map(|option| self.open_slot(position, option.target))?;
        self.loads.add(slot);
        Some(slot)
    }

    fn open_slot(&mut self, position: LotteryPosition, target: OptionTarget) -> Option<SlotIndex> {
        match target {
            OptionTarget::Slot(slot) => {
                let is_open =
                    self.loads.free_seats(slot) > 0 && !self.restrictions.is_forbidden(position, slot);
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
            let free_seats = self.loads.free_seats(slot);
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
}
