//! What if, who is tied, and what comes next: each against a fresh solve or brute force.

use super::cases::{Case, budget, small_cases};
use crate::solver::assignment::*;

fn solved_cases() -> impl Iterator<Item = (Case, Allocation)> {
    let larger = (0..500).map(|seed| Case::random(seed, 30, 14, seed % 2 == 1));
    let cases = small_cases(2500).chain(larger).filter(|case| case.model.students() > 0);
    cases.filter_map(|case| case.solved().map(|result| (case, result)))
}

/// `case.limits` already holds the change.
fn check_what_if(case: &Case, base: &Allocation, change: &Change) -> Option<Allocation> {
    let previous = base.slots();
    let fresh = solve(&case.model, case.limits.clone(), Some(&previous), &budget()).ok();
    let effect = base.what_if(change, &budget()).unwrap();
    assert_eq!(effect.is_some(), fresh.is_some(), "seed {}", case.seed);
    let (effect, fresh) = effect.zip(fresh)?;
    let after = base.picks_after(&effect.moves);
    assert_eq!(case.missing(&after), Some(0), "seed {}", case.seed);
    assert!(
        (0..)
            .zip(&after)
            .all(|(student, pick)| case.open_to(student).iter().any(|open| open.slot == pick.slot))
    );
    let delta = fresh.totals.iter().zip(&base.totals).map(|(after, before)| after - before);
    let moved = fresh.slots().iter().zip(&previous).filter(|(after, before)| after != before).count();
    assert_eq!(
        (effect.delta, effect.moves.len(), effect.exact),
        (delta.collect(), moved, true),
        "seed {}",
        case.seed
    );
    assert_eq!(case.model.totals(&after), fresh.totals, "seed {}", case.seed);
    Some(fresh)
}

#[test]
fn a_chain_of_pins_equals_fresh_solves() {
    for (mut case, mut base) in solved_cases() {
        for _ in 0..4 {
            let student = case.dice.below(case.model.students());
            let pick = case.any_pick(student);
            case.limits = base.limits.clone();
            case.limits.pins.insert(student, pick);
            case.limits.forbids.remove(&(student, pick.slot));
            let fresh = check_what_if(&case, &base, &Change::Pin(student, pick));
            let quick = base.with_pin(student, pick, &budget()).ok();
            let summary = |result: &Allocation| (result.picks.clone(), result.bounds.clone());
            assert_eq!(quick.as_ref().map(summary), fresh.as_ref().map(summary), "seed {}", case.seed);
            base = quick.unwrap_or(base);
        }
    }
}

#[test]
fn one_more_seat_equals_a_fresh_solve() {
    for (mut case, base) in solved_cases() {
        for odds in [1, 2, 3] {
            let quotas: Vec<u32> =
                (0..case.model.quotas.len() as u32).filter(|_| case.dice.one_in(odds)).collect();
            case.limits = base.limits.clone();
            for &quota in &quotas {
                let Quota { min, max } = case.model.quotas[quota as usize];
                case.limits.quotas.insert(quota, Quota { min, max: max.saturating_add(1) });
            }
            assert!(check_what_if(&case, &base, &Change::Widen(quotas)).is_some());
        }
    }
}

#[test]
fn tied_students_are_those_who_differ_in_some_optimum() {
    for case in small_cases(3000) {
        let Some(result) = case.solved() else { continue };
        let mut optima = case.all_valid();
        optima.retain(|picks| case.model.totals(picks) == result.totals);
        let differs =
            |(student, pick): (usize, &Pick)| optima.iter().any(|picks| picks[student].slot != pick.slot);
        let tied = result.picks.iter().enumerate().map(differs).collect();
        assert_eq!(tied_students(&result, &budget()), Ok(Some(tied)), "seed {}", case.seed);
    }
}

/// Whether one student alone could move to a seat that costs less.
fn wastes_a_seat(case: &Case, picks: &[Pick]) -> bool {
    (0..picks.len()).any(|student| {
        case.open_to(student as u32).into_iter().any(|better| {
            let mut moved = picks.to_vec();
            moved[student] = better;
            better.slot != UNMATCHED
                && case.model.cost(better.cost) < case.model.cost(picks[student].cost)
                && case.missing(&moved) == Some(0)
        })
    })
}

#[test]
fn alternatives_are_the_best_that_waste_no_seat() {
    for mut case in small_cases(1500) {
        let Some(best) = case.solved() else { continue };
        let count = 1 + case.dice.below(12) as usize;
        let mut all = case.all_valid();
        all.retain(|picks| !wastes_a_seat(&case, picks));
        all.sort_by_cached_key(|picks| case.model.totals(picks));
        let found = alternatives(&best, count, &budget()).unwrap();
        let totals = |results: &[Vec<Pick>]| -> Vec<_> {
            results.iter().take(count).map(|r| case.model.totals(r)).collect()
        };
        assert_eq!(totals(&found.results), totals(&all), "seed {}", case.seed);
        assert!(found.complete && found.results.len() <= count && found.results[0] == best.picks);
        let slots = |picks: &[Pick]| -> Vec<u32> { picks.iter().map(|pick| pick.slot).collect() };
        for (index, result) in found.results.iter().enumerate() {
            assert!(all.iter().any(|picks| slots(picks) == slots(result)), "seed {}", case.seed);
            assert!(
                found.results[..index].iter().all(|picks| slots(picks) != slots(result)),
                "seed {}",
                case.seed
            );
        }
    }
}
