//! Works out which minimums fail when they cannot all be met.

use std::sync::Arc;

use super::optimum::find_optimum;
use super::verify::count_loads;
use crate::base::index::{IndexVec, TypedIndex};
use crate::solver::assignment::flow::{Network, fill_required_seats};
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, AssignmentModel, NO_CAP, OptionTarget, Quota, QuotaIndex,
    Restrictions, Shortfall, StudentOption, TakenOptions, UNMATCHED,
};

/// Fills as many required seats as can be, and reports the rest by quota.
pub fn find_shortfalls(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    budget: &AssignmentBudget,
) -> Result<Vec<Shortfall>, AssignmentFailure> {
    let network = Network::new(model, restrictions, None);
    let taken = if network.tree.is_nested() {
        fill_required_seats(network, &budget.control)?
    } else {
        fill_with_dummy_students(model, restrictions, budget)?
    };

    let mut shortfalls = Vec::new();
    for (quota, &load) in count_loads(model, &taken).iter_enumerated() {
        let missing = restrictions.quota(model, quota).min.saturating_sub(load);
        if missing > 0 {
            shortfalls.push(Shortfall { quota, missing });
        }
    }
    Ok(shortfalls)
}

/// As `fill_required_seats`, for crossing quotas.
fn fill_with_dummy_students(
    model: &AssignmentModel,
    restrictions: &Restrictions,
    budget: &AssignmentBudget,
) -> Result<TakenOptions, AssignmentFailure> {
    let padded = Arc::new(with_dummy_students(model, restrictions));
    // The padded model already holds the changed quotas.
    let restrictions = Restrictions { quotas: Default::default(), ..restrictions.clone() };
    let mut taken = find_optimum(&padded, restrictions, None, budget)?.taken;
    taken.truncate(model.options.len());
    Ok(taken)
}

/// A model whose minimums can always be met. Each minimum moves to a second quota over the same
/// slots, in which dummy students may fill seats at a cost of 1. Real students cost nothing.
fn with_dummy_students(model: &AssignmentModel, restrictions: &Restrictions) -> AssignmentModel {
    let minimum_of = |quota: QuotaIndex| QuotaIndex::new(model.quotas.len() + quota.get());

    let mut padded = AssignmentModel::new(IndexVec::new(), 1, model.seed);
    for quota in model.quotas.keys() {
        padded.quotas.push(Quota { min: 0, max: restrictions.quota(model, quota).max });
    }
    for quota in model.quotas.keys() {
        let min = restrictions.quota(model, quota).min.min(model.student_count());
        padded.quotas.push(Quota { min, max: NO_CAP });
    }

    // A new model already has the first slot, `UNMATCHED`.
    for quotas in model.slots.iter().skip(1) {
        padded.slots.push(quotas.iter().copied().chain(quotas.iter().copied().map(minimum_of)));
    }
    padded.hubs = model.hubs.clone();
    padded.options = model.options.clone();
    padded.costs = vec![vec![0]; model.costs.len()].into();

    let unused_cost = padded.costs.push_and_get_key(vec![0]);
    let used_cost = padded.costs.push_and_get_key(vec![1]);
    for minimum in model.quotas.keys().map(minimum_of) {
        let slot = padded.slots.push([minimum]);
        for _ in 0..padded.quotas[minimum].min {
            padded.options.push([
                StudentOption { target: OptionTarget::Slot(UNMATCHED), cost: unused_cost },
                StudentOption { target: OptionTarget::Slot(slot), cost: used_cost },
            ]);
        }
    }
    padded
}
