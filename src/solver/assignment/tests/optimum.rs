//! The optimum, the reasons for having none, and the baseline, on random cases.

use std::sync::Arc;
use std::time::Duration;

use super::random_cases::{RandomCase, ample_budget, small_cases};
use crate::base::index::TypedIndex;
use crate::base::lists::Lists;
use crate::solver::assignment::*;

#[test]
fn every_level_and_tie_break_matches_brute_force() {
    for mut case in small_cases(4000) {
        let previous = case.random.one_in(2).then(|| case.any_previous_slots());
        let previous = previous.as_ref();
        let best = case.all_valid().iter().map(|taken| case.all_totals(taken, previous)).min();

        let result = case.solve(previous);
        match &result {
            Ok(allocation) => assert!(allocation.is_optimal(), "seed {}", case.seed),
            Err(failure) => assert!(failure.is_infeasible(), "seed {}", case.seed),
        }
        let totals = result.ok().map(|allocation| case.all_totals(&allocation.taken, previous));
        assert_eq!(totals, best, "seed {}", case.seed);
    }
}

#[test]
fn the_solver_agrees_with_microlp_on_the_whole_model() {
    let small = small_cases(400).filter(|case| case.model.student_count() > 0);
    let larger = (0..300).map(|seed| RandomCase::new(seed, 24, 12, seed % 3 > 0));
    for case in small.chain(larger.filter(|case| case.model.level_count < 4)) {
        let result = case.optimum();
        assert!(result.as_ref().is_none_or(Allocation::is_optimal), "seed {}", case.seed);
        assert_eq!(result.map(|result| result.totals), case.totals_by_microlp(), "seed {}", case.seed);
    }
}

#[test]
fn fine_costs_are_scaled_without_losing_the_optimum() {
    for seed in 0..60 {
        let mut case = RandomCase::new(seed, 40, 12, seed % 3 == 0);
        let mut model = AssignmentModel {
            level_count: 1,
            evened_quotas: Vec::new(),
            options: Lists::default(),
            costs: (0..200).map(|_| vec![i64::from(case.random.below(9000)) - 3000]).collect(),
            ..AssignmentModel::clone(&case.model)
        };
        for options in case.model.options.iter() {
            let with_fine_costs =
                options.iter().map(|&option| StudentOption { cost: case.random.index(200), ..option });
            model.options.push(with_fine_costs);
        }
        case.model = Arc::new(model);

        assert_eq!(case.optimum().map(|result| result.totals), case.totals_by_microlp(), "seed {seed}");
    }
}

#[test]
fn an_impossible_problem_says_what_is_wrong() {
    let mut overfull_cases = 0;
    let mut short_cases = 0;
    for case in small_cases(6000) {
        match case.solve(None) {
            Err(AssignmentFailure::Overfull { quota, pinned }) => {
                let mut inside = case.restrictions.pins.clone();
                inside.retain(|_, pin| case.model.slots[pin.slot].contains(&quota));
                let load: u32 = inside.values().map(|pin| case.model.weight(pin.slot, quota)).sum();
                assert_eq!(pinned, inside.into_keys().collect::<Vec<_>>());
                assert!(load > case.model.quotas[quota].max);
                overfull_cases += 1;
            }
            Err(AssignmentFailure::UnmetMinimums(shortfalls)) => {
                let least =
                    case.all_within_maximums().iter().filter_map(|taken| case.missing_seats(taken)).min();
                let missing = shortfalls.iter().map(|shortfall| u64::from(shortfall.missing)).sum();
                assert_eq!(Some(missing), least, "seed {}", case.seed);
                for shortfall in shortfalls {
                    assert!(shortfall.missing <= case.model.quotas[shortfall.quota].min);
                }
                short_cases += 1;
            }
            _ => {}
        }
    }
    assert!(overfull_cases > 20 && short_cases > 100);
}

#[test]
fn without_time_a_result_is_still_valid_and_its_bound_true() {
    let no_time = AssignmentBudget { time_limit: Duration::ZERO, ..ample_budget() };
    let mut unproven = 0;
    for case in (0..600).map(|seed| RandomCase::new(seed, 20, 10, true)) {
        let Some(best) = case.optimum() else { continue };
        match solve(&case.model, case.restrictions.clone(), None, &no_time) {
            Ok(result) => {
                assert_eq!(case.missing_seats(&result.taken), Some(0));
                assert!(!result.bounds.is_empty() && result.bounds <= best.totals, "seed {}", case.seed);
                unproven += usize::from(!result.is_optimal());
            }
            Err(failure) => {
                assert_eq!(failure, AssignmentFailure::OutOfTime, "seed {}", case.seed);
                assert!(case.model.quotas.iter().any(|quota| quota.min > 0), "seed {}", case.seed);
            }
        }
    }
    assert!(unproven > 50);
}

#[test]
fn in_turn_gives_each_their_first_option_with_a_seat() {
    for case in small_cases(1500) {
        let order: Vec<LotteryPosition> = case.model.positions().rev().collect();
        let turns = std::sync::Arc::new(Turns { order: order.clone(), priorities: None });
        let Ok(result) = allocate_in_turn(&case.model, case.restrictions.clone(), &turns) else {
            assert!(case.all_within_maximums().is_empty(), "seed {}", case.seed);
            continue;
        };

        let mut placed: Vec<SlotOption> = case.restrictions.pins.values().copied().collect();
        for position in order.into_iter().filter(|&position| !case.restrictions.is_pinned(position)) {
            let has_seat = |&slot: &SlotIndex| {
                let newcomer = SlotOption { slot, ..SlotOption::default() };
                !case.restrictions.is_forbidden(position, slot)
                    && case.missing_seats(placed.iter().chain([&newcomer])).is_some()
            };
            let first_with_seat = case.model.options[position]
                .iter()
                .map(|option| case.model.slots_of(&option.target))
                .find(|slots| slots.iter().any(has_seat));

            let taken = result.taken[position];
            assert!(first_with_seat.unwrap().contains(&taken.slot), "seed {}", case.seed);
            placed.push(taken);
        }
    }
}

#[test]
fn runs_of_levels_are_skipped_or_summed_without_losing_the_optimum() {
    for mut case in small_cases(1500) {
        let mut model =
            AssignmentModel { level_count: 40, evened_quotas: Vec::new(), ..(*case.model).clone() };
        for vector in &mut model.costs {
            *vector = vec![0; 40];
            // In half of the cases the costs lie close together, so that they share one sum.
            let levels = if case.seed % 2 == 0 { 40 } else { 6 };
            for _ in 0..=case.random.below(2) {
                vector[case.random.below(levels) as usize] = if case.random.one_in(40) { -1 } else { 1 };
            }
        }
        case.model = Arc::new(model);
        let best = case.all_valid().iter().map(|taken| case.all_totals(taken, None)).min();
        assert_eq!(
            case.optimum().map(|found| case.all_totals(&found.taken, None)),
            best,
            "seed {}",
            case.seed
        );
    }
}

#[test]
fn shortlists_of_very_many_options_reach_the_optimum() {
    for seed in 0..8 {
        let mut case = RandomCase::new(seed, 1, 1, false);
        let mut quotas = vec![Quota { min: 0, max: 1 }; 110];
        // A first fit of the unmatched count misses this minimum, and finds no room among too few seats.
        match seed {
            6 => quotas[109].min = 1,
            7 => quotas[60..].fill(Quota { min: 0, max: 0 }),
            _ => {}
        }
        let counts_unmatched = seed >= 4;
        let mut model = AssignmentModel::new(quotas.into(), 1 + usize::from(counts_unmatched), seed);
        let vector =
            |cost| if counts_unmatched { vec![i64::from(cost == 400), cost % 400] } else { vec![cost] };
        model.costs = (0..=400).map(vector).collect();
        let slots: Vec<SlotIndex> = model.quotas.keys().map(|quota| model.slots.push([quota])).collect();
        // Everyone prefers the same slots, so their best few are not enough.
        let noise = [3, 150][seed as usize % 2];
        for _ in 0..70 {
            let option = |slot, cost: u32| StudentOption {
                target: OptionTarget::Slot(slot),
                cost: TypedIndex::new(cost as usize),
            };
            let own = Vec::from_iter(
                slots.iter().zip(0..).map(|(&slot, fame)| option(slot, 2 * fame + case.random.below(noise))),
            );
            model.options.push(own.into_iter().chain([option(UNMATCHED, 400)]));
        }
        (case.model, case.restrictions) = (Arc::new(model), Restrictions::default());
        assert_eq!(case.optimum().map(|found| found.totals), case.totals_by_microlp(), "seed {seed}");
    }
}
