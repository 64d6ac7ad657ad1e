//! What `merit`, `stable` and `merit-placed` promise, against every seating of small inputs.

use serde_json::Value;

use super::files::folder_with;
use super::office::{self, Office, Seating, order};
use super::random::{Random, seeds};
use crate::support::{items, text};

const MERIT: &str = "--set solve.method=merit";
const STABLE: &str = "--set solve.method=stable";
const MERIT_PLACED: &str = "--set solve.objective=merit-placed";
const OPTIMUM: &str = "";

/// The result, after a check that it keeps every cap, pin and requirement, and counts the passed over rightly.
/// It is `None` if the pins cannot all hold.
#[track_caller]
fn solved<'a>(office: &'a Office, flags: &str) -> Option<Seating<'a>> {
    let flags = format!("{flags}{}", office.pin_flags());
    let run = folder_with(&office.files).run(&format!("solve in --json {flags}"));
    let context = format!("{flags}\n{:#?}\n{}", office.files, run.stderr);
    if run.status == 3 {
        assert!(office.every_seating().is_empty(), "{context}");
        return None;
    }
    assert_eq!(run.status, 0, "{context}");
    let result = run.json();

    let seat_in = |student: usize, given: &Value| {
        let place = given["place"].as_str()?;
        let mut seats = office.applicants[student].seats.iter();
        let seat = seats.find(|seat| seat.place == place && seat.semester == given["semester"].as_u64());
        Some(seat.unwrap_or_else(|| panic!("{} may not take {place}: {context}", text(&given["student"]))))
    };
    let seating: Seating = items(&result["assignments"])
        .iter()
        .enumerate()
        .map(|(student, given)| seat_in(student, given))
        .collect();
    assert!(office.keeps_caps(&seating), "{context}");
    assert!(office.applicants.iter().zip(&seating).all(|(one, seat)| one.pin.is_none() || seat.is_some()));
    assert_eq!(result["passed_over"], office.passed_over(&seating), "{context}");
    Some(seating)
}

fn unmatched(seating: &Seating) -> usize {
    seating.iter().filter(|seat| seat.is_none()).count()
}

fn sum_of_ranks(seating: &Seating) -> usize {
    seating.iter().flatten().filter_map(|seat| seat.rank).sum()
}

#[test]
fn with_one_order_for_all_places_neither_method_passes_anyone_over() {
    for seed in seeds(120) {
        let office = office::exchange(&mut Random::new(seed), seed % 2 == 0);
        for method in [MERIT, STABLE] {
            if let Some(seating) = solved(&office, method) {
                assert_eq!(office.passed_over(&seating), 0, "seed {seed}, {method}");
            }
        }
    }
}

#[test]
fn stable_gives_every_student_their_best_of_all_stable_results() {
    let mut with_several = 0;
    for seed in seeds(200) {
        let office = office::projects(&mut Random::new(seed), false);
        let seating = solved(&office, STABLE).unwrap();
        let mut stable = office.every_seating();
        stable.retain(|other| office.passed_over(other) == 0);
        assert!(stable.contains(&seating), "seed {seed}");
        for other in &stable {
            assert!(
                seating.iter().zip(other).all(|(&own, &other)| order(own) <= order(other)),
                "seed {seed}"
            );
        }
        with_several += usize::from(stable.len() > 1);
    }
    assert!(with_several > 5, "{with_several}");
}

#[test]
fn by_merit_no_student_gains_by_reordering_their_list() {
    for seed in seeds(40) {
        let random = &mut Random::new(seed);
        let office = office::exchange(random, true);
        let Some(honest) = solved(&office, MERIT) else { continue };
        // The student who fared worst has the most to gain.
        let student = (0..honest.len()).max_by_key(|&student| order(honest[student])).unwrap();
        let list = &office.applicants[student].list;

        for [first, second, third] in [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            let mut files = office.files.clone();
            let row = &mut files[0].1[student + 1];
            *row = row.replace(&list.join(","), &[list[first], list[second], list[third]].join(","));
            let result = folder_with(&files).solve(&format!("{MERIT}{}", office.pin_flags()));
            let place = text(&result["assignments"][student]["place"]);
            let true_rank =
                list.iter().position(|&listed| listed == place).map_or(usize::MAX, |index| index + 1);
            assert!(true_rank >= order(honest[student]), "seed {seed}");
        }
    }
}

#[test]
fn the_optimum_and_merit_placed_are_the_best_of_all_seatings() {
    let mut differing = 0;
    for seed in seeds(150) {
        let office = office::exchange(&mut Random::new(seed), seed % 2 == 0);
        let sum_of_positions = |seating: &Seating| -> usize {
            office
                .applicants
                .iter()
                .zip(seating)
                .filter(|(_, seat)| seat.is_some())
                .map(|(one, _)| one.position)
                .sum()
        };
        let plain = |seating: &Seating| (unmatched(seating), sum_of_ranks(seating));
        let with_merit =
            |seating: &Seating| (unmatched(seating), sum_of_positions(seating), sum_of_ranks(seating));

        let (Some(optimum), Some(merit_placed)) = (solved(&office, OPTIMUM), solved(&office, MERIT_PLACED))
        else {
            continue;
        };
        let all = office.every_seating();
        assert_eq!(Some(plain(&optimum)), all.iter().map(plain).min(), "seed {seed}");
        assert_eq!(Some(with_merit(&merit_placed)), all.iter().map(with_merit).min(), "seed {seed}");
        differing += usize::from(with_merit(&optimum) != with_merit(&merit_placed));
    }
    assert!(differing > 5, "{differing}");
}

#[test]
fn no_method_breaks_a_requirement_off_the_list() {
    let mut off_list = 0;
    for seed in seeds(60) {
        let office = office::projects(&mut Random::new(seed), true);
        let fewest_unmatched = office.every_seating().iter().map(unmatched).min();
        for method in [MERIT, STABLE, MERIT_PLACED, OPTIMUM] {
            let seating = solved(&office, method).unwrap();
            if [MERIT_PLACED, OPTIMUM].contains(&method) {
                assert_eq!(Some(unmatched(&seating)), fewest_unmatched, "seed {seed}, {method}");
            }
            off_list += seating.iter().flatten().filter(|seat| seat.rank.is_none()).count();
        }
    }
    assert!(off_list > 50, "{off_list}");
}
