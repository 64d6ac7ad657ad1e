//! What if, who is tied, and what comes next: each against a fresh solve or brute force.

use super::random_cases::{RandomCase, ample_budget, small_cases};
use crate::base::index::TypedIndex;
use crate::solver::assignment::*;

fn solved_cases() -> impl Iterator<Item = (RandomCase, Allocation)> {
    let larger = (0..500).map(|seed| RandomCase::new(seed, 30, 14, seed % 2 == 1));
    let cases = small_cases(2500).chain(larger).filter(|case| case.model.student_count() > 0);
    cases.filter_map(|case| case.optimum().map(|result| (case, result)))
}

/// Compares the effect of `what_if` on `base` with a fresh solve of `case`, whose restrictions must
/// already include it. Returns the fresh result.
fn check_what_if(case: &RandomCase, base: &Allocation, what_if: &WhatIf) -> Option<Allocation> {
    let seed = case.seed;
    let fresh = case.solve(Some(&base.to_previous_slots())).ok();
    let effect = base.what_if(what_if, &ample_budget()).unwrap();
    assert_eq!(effect.is_some(), fresh.is_some(), "seed {seed}");
    let (effect, fresh) = effect.zip(fresh)?;

    let after = base.taken_after(&effect.moves);
    assert_eq!(case.missing_seats(&after), Some(0), "seed {seed}");
    for (position, taken) in after.iter_enumerated() {
        assert!(case.open_options(position).iter().any(|open| open.slot == taken.slot), "seed {seed}");
    }
    assert_eq!(case.model.totals(&after), fresh.totals, "seed {seed}");

    let extra_costs: Vec<i128> = fresh.totals.iter().zip(&base.totals).map(|(new, old)| new - old).collect();
    let move_count = fresh.taken.iter().zip(&base.taken).filter(|(new, old)| new.slot != old.slot).count();
    assert_eq!(effect.extra_costs, extra_costs, "seed {seed}");
    assert_eq!(effect.moves.len(), move_count, "seed {seed}");
    assert!(effect.is_exact, "seed {seed}");
    Some(fresh)
}

#[test]
fn a_chain_of_pins_equals_fresh_solves() {
    for (mut case, mut base) in solved_cases() {
        for _ in 0..4 {
            let position = case.random.index(case.model.options.len());
            let option = case.any_option(position);
            case.restrictions = base.restrictions.clone();
            case.restrictions.pins.insert(position, option);
            case.restrictions.forbids.remove(&(position, option.slot));

            let fresh = check_what_if(&case, &base, &WhatIf::Pin(position, option));
            let quick = base.with_pin(position, option, &ample_budget()).ok();
            assert_eq!(
                quick.as_ref().map(|result| (&result.taken, &result.bounds)),
                fresh.as_ref().map(|result| (&result.taken, &result.bounds)),
                "seed {}",
                case.seed
            );
            base = quick.unwrap_or(base);
        }
    }
}

#[test]
fn one_more_seat_equals_a_fresh_solve() {
    for (mut case, base) in solved_cases() {
        for odds in [1, 2, 3] {
            let quotas: Vec<QuotaIndex> =
                case.model.quotas.keys().filter(|_| case.random.one_in(odds)).collect();
            case.restrictions = base.restrictions.clone();
            for &quota in &quotas {
                let Quota { min, max } = case.model.quotas[quota];
                case.restrictions.quotas.insert(quota, Quota { min, max: max.saturating_add(1) });
            }
            assert!(check_what_if(&case, &base, &WhatIf::OneMoreSeat(quotas)).is_some());
        }
    }
}

#[test]
fn tied_students_are_those_who_differ_in_some_optimum() {
    for case in small_cases(3000) {
        let Some(result) = case.optimum() else { continue };
        let mut optima = case.all_valid();
        optima.retain(|taken| case.model.totals(taken) == result.totals);

        let is_tied = result
            .taken
            .iter_enumerated()
            .map(|(position, option)| optima.iter().any(|other| other[position].slot != option.slot))
            .collect();
        assert_eq!(tied_students(&result, &ample_budget()), Ok(Some(is_tied)), "seed {}", case.seed);
    }
}

/// Whether one student alone could move to a seat that costs less.
fn wastes_a_seat(case: &RandomCase, taken: &TakenOptions) -> bool {
    for position in case.model.positions() {
        for option in case.open_options(position) {
            let is_cheaper =
                case.model.level_costs(option.cost) < case.model.level_costs(taken[position].cost);
            let mut moved = taken.clone();
            moved[position] = option;
            if option.slot != UNMATCHED && is_cheaper && case.missing_seats(&moved) == Some(0) {
                return true;
            }
        }
    }
    false
}

fn have_same_slots(one: &TakenOptions, other: &TakenOptions) -> bool {
    one.iter().map(|option| option.slot).eq(other.iter().map(|option| option.slot))
}

#[test]
fn alternatives_are_the_best_that_waste_no_seat() {
    for mut case in small_cases(1500) {
        let Some(best) = case.optimum() else { continue };
        let seed = case.seed;
        let count = 1 + case.random.below(12).get();
        let mut all = case.all_valid();
        all.retain(|taken| !wastes_a_seat(&case, taken));
        all.sort_by_cached_key(|taken| case.model.totals(taken));

        let found = next_best_allocations(&best, count, &ample_budget()).unwrap();
        let found_totals: Vec<_> = found.results.iter().map(|taken| case.model.totals(taken)).collect();
        let best_totals: Vec<_> = all.iter().take(count).map(|taken| case.model.totals(taken)).collect();
        assert_eq!(found_totals, best_totals, "seed {seed}");
        assert!(found.is_complete && found.results.len() <= count && found.results[0] == best.taken);

        for (index, result) in found.results.iter().enumerate() {
            assert!(all.iter().any(|valid| have_same_slots(valid, result)), "seed {seed}");
            assert!(
                !found.results[..index].iter().any(|earlier| have_same_slots(earlier, result)),
                "seed {seed}"
            );
        }
    }
}
