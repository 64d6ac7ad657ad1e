//! Small models that each show one thing.

use std::sync::Arc;

use super::random_cases::ample_budget;
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lottery;
use crate::solver::assignment::*;

fn at_most(max: u32) -> Quota {
    Quota { min: 0, max }
}

/// A model with one cost level, in which an option costs its rank. `slots` holds the quotas of each
/// slot from slot 1 on, and `lists` the slots that each student chose.
fn ranked_model(quotas: &[Quota], slots: &[&[usize]], lists: &[&[usize]]) -> Arc<AssignmentModel> {
    let mut model = AssignmentModel::new(quotas.to_vec().into(), 1, 0);
    model.costs = (1..=9).map(|rank| vec![rank]).collect();
    for quotas in slots {
        model.slots.push(quotas.iter().copied().map(QuotaIndex::new));
    }
    for list in lists {
        let targets = list.iter().copied().map(SlotIndex::new).chain([UNMATCHED]).map(OptionTarget::Slot);
        model
            .options
            .push(targets.zip(model.costs.keys()).map(|(target, cost)| StudentOption { target, cost }));
    }
    Arc::new(model)
}

fn solve_unrestricted(
    model: &Arc<AssignmentModel>,
    previous: Option<&PreviousSlots>,
) -> Result<Allocation, AssignmentFailure> {
    solve(model, Restrictions::default(), previous, &ample_budget())
}

#[test]
fn a_re_solve_that_moves_many_moves_no_more_than_it_must() {
    let model = ranked_model(&[at_most(150), at_most(1000)], &[&[0], &[1]], &[&[1, 2][..]; 400]);
    let all_in_first: PreviousSlots = vec![Some(SlotIndex::new(1)); 400].into();
    assert_eq!(solve_unrestricted(&model, Some(&all_in_first)).unwrap().loads.raw, [150, 250]);

    let most_in_first: PreviousSlots = (0..400).map(|turn| Some(SlotIndex::new(1 + turn % 4 / 3))).collect();
    let slots = solve_unrestricted(&model, Some(&most_in_first)).unwrap().to_previous_slots();
    assert_eq!(slots.iter().zip(&most_in_first).filter(|(now, before)| now != before).count(), 150);
}

#[test]
fn half_students_are_not_a_result() {
    // Each pair of the three slots shares a cap of 1, so half of each student would fit.
    let model = ranked_model(&[at_most(1); 3], &[&[0, 1], &[1, 2], &[0, 2]], &[&[1], &[2], &[3]]);
    let result = solve_unrestricted(&model, None).unwrap();
    assert_eq!(result.totals, [5]);
    assert_eq!(result.bounds, [5]);
}

#[test]
fn minimums_of_any_size_are_reported_in_full() {
    let huge = Quota { min: u32::MAX, max: NO_CAP };
    let contradictory = Quota { min: 3, max: 1 };
    let model = ranked_model(&[huge, huge, contradictory], &[&[0], &[1], &[2]], &[&[1], &[3], &[3]]);

    let shortfalls = vec![
        Shortfall { quota: QuotaIndex::new(0), missing: u32::MAX - 1 },
        Shortfall { quota: QuotaIndex::new(1), missing: u32::MAX },
        Shortfall { quota: QuotaIndex::new(2), missing: 2 },
    ];
    assert_eq!(solve_unrestricted(&model, None).err(), Some(AssignmentFailure::UnmetMinimums(shortfalls)));
}

#[test]
fn a_student_with_nothing_left_makes_it_impossible() {
    let model = ranked_model(&[at_most(1); 2], &[&[0], &[0, 1], &[1]], &[&[1], &[2], &[3], &[]]);
    let [first, second, last] = [0, 1, 3].map(LotteryPosition::new);
    let no_option_left = [(last, UNMATCHED), (last, SlotIndex::new(1))];
    let two_for_one_seat = [(first, UNMATCHED), (second, UNMATCHED)];
    for forbids in [no_option_left, two_for_one_seat] {
        let restrictions = Restrictions { forbids: forbids.into(), ..Restrictions::default() };
        let result = solve(&model, restrictions, None, &ample_budget());
        assert!(result.is_err_and(|failure| failure.is_infeasible()));
    }
}

#[test]
fn an_empty_model_has_an_empty_optimum() {
    let model = Arc::new(AssignmentModel::new(IndexVec::new(), 2, 0));
    let result = solve_unrestricted(&model, Some(&PreviousSlots::new())).unwrap();
    assert!(result.taken.is_empty() && result.is_optimal());
}

#[test]
fn a_cancelled_solve_stops() {
    let budget = ample_budget();
    budget.control.cancel();
    let model = ranked_model(&[at_most(1)], &[&[0]], &[&[1], &[1]]);
    assert_eq!(
        solve(&model, Restrictions::default(), None, &budget).err(),
        Some(AssignmentFailure::Cancelled)
    );
}

#[test]
fn even_loads_hold_for_large_quotas() {
    let mut model = AssignmentModel::new(vec![at_most(900), at_most(NO_CAP), at_most(100)].into(), 1, 0);
    model.evened_quotas = model.quotas.keys().collect();
    let hub = model.hubs.push(model.quotas.keys().map(|quota| model.slots.push([quota])));
    let cost = model.costs.push_and_get_key(vec![0]);
    for _ in 0..1000 {
        model.options.push([StudentOption { target: OptionTarget::Hub(hub), cost }]);
    }
    assert_eq!(solve_unrestricted(&Arc::new(model), None).unwrap().loads.raw, [450, 450, 100]);
}

#[test]
fn equal_students_have_equal_chances() {
    let ids = ["anna", "annb", "1000001", "1000002"];
    let model = ranked_model(&[at_most(1)], &[&[0]], &[&[1][..]; 4]);
    let result = solve_unrestricted(&model, None).unwrap();
    let winner = result.taken.position(|option| option.slot == SlotIndex::new(1)).unwrap();

    let mut wins = [0; 4];
    for seed in 0..4000 {
        let order = lottery::draw(seed, 0..ids.len(), |student| ids[student]);
        assert_eq!(order, lottery::draw(seed, (0..ids.len()).rev(), |student| ids[student]));
        wins[order[winner.get()]] += 1;
    }
    assert!(wins.iter().all(|count| (900..1100).contains(count)), "{wins:?}");
}
