//! Deferred acceptance: students apply down their lists, and a better applicant can take a seat from a worse one.
//!
//! The slots that share quotas form a *pool*, such as all of a supervisor's projects. A pool goes through its
//! applicants by priority, and keeps each who still fits. Those whom it holds fit together, so a new applicant
//! can only push out the worst of them. Only these are looked at again.

use std::collections::BinaryHeap;

use super::loads::RunningLoads;
use crate::base::index::{IndexVec, TypedIndex};
use crate::solver::assignment::problem::{
    AssignmentModel, LotteryPosition, OptionTarget, Priority, QuotaIndex, Restrictions, SlotIndex,
};

/// The greatest is the one that a pool gives up first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Application {
    priority: Priority,
    pub position: LotteryPosition,
    pub slot: SlotIndex,
}

/// Lets the students who are not pinned enter in this order. Returns the applications that are kept.
pub fn defer_acceptance(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    order: &[LotteryPosition],
    priorities: &[Option<Priority>],
    loads: &mut RunningLoads,
) -> Vec<Application> {
    let pool_of = pools(model);
    let mut held: IndexVec<SlotIndex, BinaryHeap<Application>> =
        vec![BinaryHeap::new(); model.slots.len()].into();
    let mut untried: IndexVec<LotteryPosition, _> =
        model.positions().map(|position| model.options.span(position)).collect();

    let mut applying = Vec::new();
    for &entering in order.iter().filter(|&&position| !restrictions.is_pinned(position)) {
        applying.push(entering);
        while let Some(position) = applying.pop() {
            let next = untried[position].find_map(|option| {
                let OptionTarget::Slot(slot) = model.options.items()[option].target else { return None };
                let priority = priorities[option].filter(|_| !restrictions.is_forbidden(position, slot))?;
                Some(Application { priority, position, slot })
            });
            if let Some(application) = next {
                consider(application, &mut held[pool_of[application.slot]], loads, &mut applying);
            }
        }
    }
    held.into_iter().flatten().collect()
}

/// Lets a pool decide on one more application. Whoever it turns away is added to `rejected`, the best last.
fn consider(
    application: Application,
    held: &mut BinaryHeap<Application>,
    loads: &mut RunningLoads,
    rejected: &mut Vec<LotteryPosition>,
) {
    let mut in_question = Vec::new();
    while loads.free_seats(application.slot) == 0
        && let Some(&worst) = held.peek().filter(|&&worst| worst > application)
    {
        held.pop();
        loads.remove(worst.slot);
        in_question.push(worst);
    }

    let first_rejected = rejected.len();
    for applicant in std::iter::once(application).chain(in_question.into_iter().rev()) {
        if loads.free_seats(applicant.slot) > 0 {
            loads.add(applicant.slot);
            held.push(applicant);
        } else {
            rejected.push(applicant.position);
        }
    }
    rejected[first_rejected..].reverse();
}

/// For each slot, one slot that stands for its pool.
fn pools(model: &AssignmentModel) -> IndexVec<SlotIndex, SlotIndex> {
    let mut joined_to: IndexVec<SlotIndex, SlotIndex> = SlotIndex::range(model.slots.len()).collect();
    let mut first_slots: IndexVec<QuotaIndex, Option<SlotIndex>> = vec![None; model.quotas.len()].into();
    for slot in SlotIndex::range(model.slots.len()) {
        for &quota in &model.slots[slot] {
            let one = pool_of(&joined_to, slot);
            let other = pool_of(&joined_to, *first_slots[quota].get_or_insert(slot));
            joined_to[one.max(other)] = one.min(other);
        }
    }
    joined_to.keys().map(|slot| pool_of(&joined_to, slot)).collect()
}

fn pool_of(joined_to: &IndexVec<SlotIndex, SlotIndex>, mut slot: SlotIndex) -> SlotIndex {
    while joined_to[slot] != slot {
        slot = joined_to[slot];
    }
    slot
}
