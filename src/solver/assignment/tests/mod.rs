//! The solver against brute force and against microlp. A failure names the seed of its case.

pub(super) mod cases;
mod questions;

use std::time::Duration;

use self::cases::{Case, budget, plain, small_cases};
use super::*;
use crate::base::lottery;

#[test]
fn every_level_and_tie_break_matches_brute_force() {
    for mut case in small_cases(4000) {
        let previous = case.dice.one_in(2).then(|| case.any_previous());
        let rank = |picks: &[Pick]| case.rank(picks, previous.as_deref().unwrap_or_default());
        let best = case.all_valid().iter().map(|picks| rank(picks)).min();
        let result = solve(&case.model, case.limits.clone(), previous.as_deref(), &budget());
        assert!(
            result.as_ref().map_or_else(Failure::is_infeasible, Allocation::is_optimal),
            "seed {}",
            case.seed
        );
        assert_eq!(result.ok().map(|result| rank(&result.picks)), best, "seed {}", case.seed);
    }
}

#[test]
fn the_solver_agrees_with_microlp_on_the_whole_model() {
    let larger =
        (0..300).map(|seed| Case::random(seed, 24, 12, seed % 3 > 0)).filter(|case| case.model.levels < 4);
    for case in small_cases(400).filter(|case| case.model.students() > 0).chain(larger) {
        let result = case.solved();
        assert!(result.iter().all(Allocation::is_optimal), "seed {}", case.seed);
        assert_eq!(result.map(|result| result.totals), case.milp_totals(), "seed {}", case.seed);
    }
}

#[test]
fn fine_costs_are_scaled_without_losing_the_optimum() {
    for seed in 0..60 {
        let mut case = Case::random(seed, 40, 12, seed % 3 == 0);
        let mut model =
            Model { levels: 1, even: Vec::new(), options: Default::default(), ..(*case.model).clone() };
        model.costs = (0..200).map(|_| vec![i64::from(case.dice.below(9000)) - 3000]).collect();
        for offers in case.model.options.iter() {
            model.options.push(offers.iter().map(|&offer| Offer { cost: case.dice.below(200), ..offer }));
        }
        case.model = model.into();
        assert_eq!(case.solved().map(|result| result.totals), case.milp_totals(), "seed {seed}");
    }
}

#[test]
fn a_re_solve_that_moves_many_moves_no_more_than_it_must() {
    let model = plain(&[(0, 150), (0, 1000)], &[&[0], &[1]], &[&[1, 2][..]; 400]);
    let result = solve(&model, Limits::default(), Some(&[Some(1); 400]), &budget()).unwrap();
    assert_eq!(result.loads, [150, 250]);
    let previous: Vec<_> = (0..400).map(|student| Some(1 + student % 4 / 3)).collect();
    let result = solve(&model, Limits::default(), Some(&previous), &budget()).unwrap();
    assert_eq!(result.slots().iter().zip(&previous).filter(|(now, before)| now != before).count(), 150);
}

#[test]
fn an_impossible_problem_says_what_is_wrong() {
    let (mut overfull, mut short) = (0, 0);
    for case in small_cases(6000) {
        match solve(&case.model, case.limits.clone(), None, &budget()) {
            Err(Failure::Overfull { quota, students }) => {
                let inside =
                    |student: &u32| case.model.slots[case.limits.pins[student].slot].contains(&quota);
                assert_eq!(students, case.limits.pins.keys().copied().filter(inside).collect::<Vec<_>>());
                assert!(students.len() > case.model.quotas[quota as usize].max as usize);
                overfull += 1;
            }
            Err(Failure::Minimums(shortfalls)) => {
                let least = case.all_within_caps().iter().filter_map(|picks| case.missing(picks)).min();
                let missing = shortfalls.iter().map(|shortfall| u64::from(shortfall.missing)).sum();
                assert_eq!(Some(missing), least, "seed {}", case.seed);
                assert!(shortfalls.iter().all(|s| s.missing <= case.model.quotas[s.quota as usize].min));
                short += 1;
            }
            _ => {}
        }
    }
    assert!(overfull > 20 && short > 100);
}

#[test]
fn without_time_a_result_is_still_valid_and_its_bound_true() {
    let hurried = Budget { time_limit: Duration::ZERO, ..budget() };
    let mut unproven = 0;
    for case in (0..600).map(|seed| Case::random(seed, 20, 10, true)) {
        let Some(best) = case.solved() else { continue };
        match solve(&case.model, case.limits.clone(), None, &hurried) {
            Ok(result) => {
                assert_eq!(case.missing(&result.picks), Some(0));
                assert!(!result.bounds.is_empty() && result.bounds <= best.totals, "seed {}", case.seed);
                unproven += usize::from(!result.is_optimal());
            }
            Err(failure) => {
                assert_eq!(failure, Failure::OutOfTime, "seed {}", case.seed);
                assert!(case.model.quotas.iter().any(|quota| quota.min > 0), "seed {}", case.seed);
            }
        }
    }
    assert!(unproven > 50);
}

#[test]
fn half_students_are_not_a_result() {
    // Each pair of the three seats shares a cap of 1: half of each student would fit.
    let model = plain(&[(0, 1); 3], &[&[0, 1], &[1, 2], &[0, 2]], &[&[1], &[2], &[3]]);
    let result = solve(&model, Limits::default(), None, &budget()).unwrap();
    assert_eq!((result.totals, result.bounds), (vec![5], vec![5]));
}

#[test]
fn minimums_of_any_size_are_reported_in_full() {
    let model =
        plain(&[(u32::MAX, NO_CAP), (u32::MAX, NO_CAP), (3, 1)], &[&[0], &[1], &[2]], &[&[1], &[3], &[3]]);
    let missing =
        [(0, u32::MAX - 1), (1, u32::MAX), (2, 2)].map(|(quota, missing)| Shortfall { quota, missing });
    assert_eq!(
        solve(&model, Limits::default(), None, &budget()).err(),
        Some(Failure::Minimums(missing.into()))
    );
}

#[test]
fn a_student_with_nothing_left_makes_it_impossible() {
    let model = plain(&[(0, 1); 2], &[&[0], &[0, 1], &[1]], &[&[1], &[2], &[3], &[]]);
    for limits in [[(3, UNMATCHED), (3, 1)], [(0, UNMATCHED), (1, UNMATCHED)]] {
        let limits = Limits { forbids: limits.into(), ..Limits::default() };
        assert!(solve(&model, limits, None, &budget()).is_err_and(|failure| failure.is_infeasible()));
    }
}

#[test]
fn an_empty_model_has_an_empty_optimum() {
    let result =
        solve(&Model::new(Vec::new(), 2, 0).into(), Limits::default(), Some(&[]), &budget()).unwrap();
    assert!(result.picks.is_empty() && result.is_optimal());
}

#[test]
fn a_cancelled_solve_stops() {
    let budget = budget();
    budget.control.cancel();
    let model = plain(&[(0, 1)], &[&[0]], &[&[1], &[1]]);
    assert_eq!(solve(&model, Limits::default(), None, &budget).err(), Some(Failure::Cancelled));
}

#[test]
fn even_loads_hold_for_large_quotas() {
    let mut model = Model::new(
        vec![Quota { min: 0, max: 900 }, Quota { min: 0, max: NO_CAP }, Quota { min: 0, max: 100 }],
        1,
        0,
    );
    (model.costs, model.even) = (vec![vec![0]], vec![0, 1, 2]);
    let slots = [0, 1, 2].map(|quota| model.slots.push([quota]));
    let anywhere = Offer { target: Target::Hub(model.hubs.push(slots)), cost: 0 };
    for _ in 0..1000 {
        model.options.push([anywhere]);
    }
    assert_eq!(solve(&model.into(), Limits::default(), None, &budget()).unwrap().loads, [450, 450, 100]);
}

#[test]
fn equal_students_have_equal_chances() {
    let ids = ["anna", "annb", "1000001", "1000002"];
    let model = plain(&[(0, 1)], &[&[0]], &[&[1][..]; 4]);
    let result = solve(&model, Limits::default(), None, &budget()).unwrap();
    let winner = result.picks.iter().position(|pick| pick.slot == 1).unwrap();
    let mut wins = [0; 4];
    for seed in 0..4000 {
        let order = lottery::draw(seed, 0..4, |student| ids[student as usize]);
        assert_eq!(order, lottery::draw(seed, (0..4).rev(), |student| ids[student as usize]));
        wins[order[winner] as usize] += 1;
    }
    assert!(wins.iter().all(|count| (900..1100).contains(count)), "{wins:?}");
}

#[test]
fn in_turn_gives_each_their_first_option_with_a_seat() {
    for case in small_cases(1500) {
        let order: Vec<u32> = (0..case.model.students()).rev().collect();
        let Ok(result) = in_turn(&case.model, case.limits.clone(), &order, |slot| slot) else {
            assert!(case.all_within_caps().is_empty(), "seed {}", case.seed);
            continue;
        };
        let mut seated: Vec<Pick> = case.limits.pins.values().copied().collect();
        for &student in order.iter().filter(|student| !case.limits.pins.contains_key(student)) {
            let fits = |&slot: &u32| {
                !case.limits.forbids(student, slot)
                    && case.missing(&[&seated, &[Pick { slot, cost: 0 }][..]].concat()).is_some()
            };
            let mut offers =
                case.model.options[student].iter().map(|offer| case.model.slots_of(&offer.target));
            let pick = result.picks[student as usize];
            assert!(
                offers.find(|slots| slots.iter().any(fits)).unwrap().contains(&pick.slot),
                "seed {}",
                case.seed
            );
            seated.push(pick);
        }
    }
}
