//! The independent check of every result. It reads the model alone, and shares no code with the solvers.

use crate::base::index::IndexVec;
use crate::solver::assignment::problem::{
    AssignmentFailure, AssignmentModel, LotteryPosition, QuotaIndex, Restrictions, SlotOption, TakenOptions,
};

/// Whether a result must meet the minimums of quotas. A baseline may miss them.
#[derive(Clone, Copy, PartialEq)]
pub enum MinimumCheck {
    Enforce,
    Skip,
}

/// How many of these options count against each quota.
pub fn count_loads<'a>(
    model: &AssignmentModel,
    taken: impl IntoIterator<Item = &'a SlotOption>,
) -> IndexVec<QuotaIndex, u32> {
    let mut loads: IndexVec<QuotaIndex, u32> = vec![0; model.quotas.len()].into();
    for option in taken {
        for &quota in &model.slots[option.slot] {
            loads[quota] += 1;
        }
    }
    loads
}

/// Returns the load of each quota, or what is wrong with the result.
pub fn verify(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    taken: &TakenOptions,
    minimums: MinimumCheck,
) -> Result<IndexVec<QuotaIndex, u32>, String> {
    if taken.len() != model.options.len() {
        return Err(format!("{} of {} students have an outcome", taken.len(), model.options.len()));
    }
    for (position, &option) in taken.iter_enumerated() {
        if !may_take(model, restrictions, position, option) {
            return Err("a student has a place that is not open to them".into());
        }
    }

    if model
        .closures
        .teams
        .iter()
        .any(|team| team.iter().any(|&member| taken[member].slot != taken[team[0]].slot))
    {
        return Err("a team is parted".into());
    }

    let loads = count_loads(model, taken);
    for (quota, &load) in loads.iter_enumerated() {
        let bounds = restrictions.quota(model, quota);
        if load > bounds.max || (minimums == MinimumCheck::Enforce && load < bounds.min) {
            return Err(format!("a quota of {} to {} holds {load}", bounds.min, bounds.max));
        }
    }
    Ok(loads)
}

fn may_take(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    position: LotteryPosition,
    taken: SlotOption,
) -> bool {
    if restrictions.is_forbidden(position, taken.slot) {
        return false;
    }
    if let Some(&pin) = restrictions.pins.get(&position) {
        return pin == taken;
    }
    model.options[position].iter().any(|option| {
        option.cost == taken.cost && model.slots_of(&option.target).binary_search(&taken.slot).is_ok()
    })
}

/// Fails if the pins alone put more students in some quota than it allows.
pub fn check_pins(model: &AssignmentModel, restrictions: &Restrictions) -> Result<(), AssignmentFailure> {
    if restrictions.pins.is_empty() {
        return Ok(());
    }
    for (quota, &load) in count_loads(model, restrictions.pins.values()).iter_enumerated() {
        if load > restrictions.quota(model, quota).max {
            let inside = restrictions.pins.iter().filter(|(_, pin)| model.slots[pin.slot].contains(&quota));
            let pinned = inside.map(|(&position, _)| position).collect();
            return Err(AssignmentFailure::Overfull { quota, pinned });
        }
    }
    Ok(())
}
