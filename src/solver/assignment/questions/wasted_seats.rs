//! Finds a seat that a result wastes, and narrows the problem so that it cannot be wasted again.
//!
//! A seat is wasted if one student could move to it, at a lower cost, while everyone else stays.
//! In a result without that waste, either the student has another slot than now, or one of the
//! quotas that the move enters or leaves is at the bound that stops it.

use crate::solver::assignment::problem::{
    AssignmentModel, HEAVIEST, LotteryPosition, Quota, QuotaIndex, Restrictions, SlotIndex, UNMATCHED,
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
    /// With what it adds to the load.
    Enters(QuotaIndex, u32),
    Leaves(QuotaIndex),
}

fn load_changes(model: &AssignmentModel, from: SlotIndex, to: SlotIndex) -> impl Iterator<Item = LoadChange> {
    let entered = model.weighted_quotas(to).filter_map(move |(quota, weight)| {
        let added = weight.saturating_sub(model.weight(from, quota));
        (added > 0).then_some(LoadChange::Enters(quota, added))
    });
    let left = model.slots[from].iter().copied().filter(move |quota| !model.slots[to].contains(quota));
    entered.chain(left.map(LoadChange::Leaves))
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
    // Whether a place could spare or take a student under a closure rule is not a matter of its quotas alone.
    let closures = &model.closures;
    let mut quotas = model.slots[slot].iter().chain(&model.slots[result.taken[position].slot]);
    if quotas.any(|quota| closures.copies.contains_key(quota) || closures.most_running.contains_key(quota))
        || closures.teams.iter().any(|team| team.contains(&position))
    {
        return false;
    }
    load_changes(model, result.taken[position].slot, slot).all(|change| match change {
        LoadChange::Enters(quota, added) => {
            result.loads[quota] + added <= restrictions.quota(model, quota).max
        }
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
        let (LoadChange::Enters(quota, _) | LoadChange::Leaves(quota)) = change;
        let bounds = staying.quota(model, quota);
        let Quota { min, max } = model.quotas[quota];
        let (stopping, not_stopping) = match change {
            LoadChange::Enters(_, added) => {
                let highest_with_room = max.saturating_sub(added);
                let stopping = Quota { min: bounds.min.max(highest_with_room + 1), ..bounds };
                (stopping, Quota { max: bounds.max.min(highest_with_room), ..bounds })
            }
            // No load can fall below 0, so a minimum of 0 stops nobody.
            LoadChange::Leaves(_) if min == 0 => continue,
            LoadChange::Leaves(_) => (Quota { max: min, ..bounds }, Quota { min: min + 1, ..bounds }),
        };
        if stopping.min > stopping.max || stopping.min > HEAVIEST * model.student_count() {
            continue;
        }

        let mut stopped = staying.clone();
        stopped.quotas.insert(quota, stopping);
        parts.push(stopped);
        staying.quotas.insert(quota, not_stopping);
    }
    parts
}
