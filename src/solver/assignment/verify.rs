//! The last word on every result. It reads the model alone, and shares no code with the solvers.

use super::model::{Limits, Model, Pick};

/// How many students count against each quota.
pub fn loads(model: &Model, picks: &[Pick]) -> Vec<u32> {
    let mut loads = vec![0; model.quotas.len()];
    for pick in picks {
        model.slots[pick.slot].iter().for_each(|&quota| loads[quota as usize] += 1);
    }
    loads
}

/// Returns the loads. Baselines may miss a minimum, so they pass `with_minimums = false`.
pub fn verify(
    model: &Model,
    limits: &Limits,
    picks: &[Pick],
    with_minimums: bool,
) -> Result<Vec<u32>, String> {
    if picks.len() != model.options.len() {
        return Err(format!("{} of {} students have an outcome", picks.len(), model.options.len()));
    }
    for (student, pick) in (0..).zip(picks) {
        let allowed = match limits.pins.get(&student) {
            Some(pin) => pin == pick,
            None => model.options[student].iter().any(|offer| {
                offer.cost == pick.cost && model.slots_of(&offer.target).binary_search(&pick.slot).is_ok()
            }),
        };
        if !allowed || limits.forbids(student, pick.slot) {
            return Err("a student has a place that is not open to them".into());
        }
    }
    let loads = loads(model, picks);
    for (quota, &load) in (0..).zip(&loads) {
        let bounds = limits.quota(model, quota);
        if load > bounds.max || (with_minimums && load < bounds.min) {
            return Err(format!("a quota of {} to {} holds {load}", bounds.min, bounds.max));
        }
    }
    Ok(loads)
}
