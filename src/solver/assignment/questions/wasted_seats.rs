//! Finds a seat that a result wastes, and narrows the problem so that it cannot be wasted again.
//!
//! A seat is wasted if one student could move to it, at a lower cost, while everyone else stays.
//! In a result without that waste, either the student has another slot than now, or one of the
//! quotas that the move enters or leaves is at the bound that stops it.

use crate::solver::assignment::problem::{
    AssignmentModel, LotteryPosition, Quota, QuotaIndex, Restrictions, SlotIndex, UNMATCHED,
};
use crate::solver::assignment::solving::Allocation;

/// A student, and a cheaper slot that has a seat for them.
#[derive(Clone, Copy)]
pub struct WastedSeat {
    position: LotteryPosition,
    slot: SlotIndex,
}

/// How a move between two slots changes the load of one quota.
#[derive(Clone, Copy)]
enum LoadChange {
    Enters(QuotaIndex),
    Leaves(QuotaIndex),
}

fn load_changes(model: &AssignmentModel, from: SlotIndex, to: SlotIndex) -> impl Iterator<Item = LoadChange> {
    let old = &model.slots[from];
    let new = &model.slots[to];
    let entered = new.iter().copied().filter(|quota| !old.contains(quota)).map(LoadChange::Enters);
    let left = old.iter().copied().filter(|quota| !new.contains(quota)).map(LoadChange::Leaves);
    entered.chain(left)
}

/// Judges by `restrictions`, which are the user's own, because those of `result` include the search's.
pub fn find_wasted_seat(result: &Allocation, restrictions: &Restrictions) -> Option<WastedSeat> {
    let model = &result.model;
    for (position, taken) in result.taken.iter_enumerated() {
        if restrictions.is_pinned(position) {
            continue;
        }
        for option in &model.options[position] {
            if model.level_costs(option.cost) >= model.level_costs(taken.cost) {
                continue;
            }
            for &slot in model.slots_of(&option.target) {
                if can_move_alone(result, restrictions, position, slot) {
                    return Some(WastedSeat { position, slot });
                }
            }
        }
    }
    None
}

fn can_move_alone(
    result: &Allocation,
    restrictions: &Restrictions,
    position: LotteryPosition,
    slot: SlotIndex,
) -> bool {
    if slot == UNMATCHED || restrictions.is_forbidden(position, slot) {
        return false;
    }
    let model = &result.model;
    load_changes(model, result.taken[position].slot, slot).all(|change| match change {
        LoadChange::Enters(quota) => result.loads[quota] < restrictions.quota(model, quota).max,
        LoadChange::Leaves(quota) => result.loads[quota] > restrictions.quota(model, quota).min,
    })
}

/// Splits the results that obey the restrictions of `result` and do not have this waste into parts
/// that do not overlap.
pub fn parts_without_waste(result: &Allocation, waste: WastedSeat) -> Vec<Restrictions> {
    let model = &result.model;
    let taken = result.taken[waste.position];

    let mut elsewhere = result.restrictions.clone();
    elsewhere.forbids.insert((waste.position, taken.slot));
    let mut parts = vec![elsewhere];

    // In each further part the student stays, and another quota is the first to stop the move.
    let mut staying = result.restrictions.clone();
    staying.pins.insert(waste.position, taken);
    for change in load_changes(model, taken.slot, waste.slot) {
        let (quota, stopping_load) = match change {
            LoadChange::Enters(quota) => (quota, model.quotas[quota].max),
            // No load can fall below 0, so a minimum of 0 stops nobody.
            LoadChange::Leaves(quota) if model.quotas[quota].min == 0 => continue,
            LoadChange::Leaves(quota) => (quota, model.quotas[quota].min),
        };
        let bounds = staying.quota(model, quota);
        if !bounds.allows(stopping_load) || stopping_load > model.student_count() {
            continue;
        }

        let mut stopped = staying.clone();
        stopped.quotas.insert(quota, Quota { min: stopping_load, max: stopping_load });
        parts.push(stopped);

        let not_stopping = match change {
            LoadChange::Enters(_) => Quota { max: stopping_load - 1, ..bounds },
            LoadChange::Leaves(_) => Quota { min: stopping_load + 1, ..bounds },
        };
        staying.quotas.insert(quota, not_stopping);
    }
    parts
}
