//! What must hold for exchange and projects alike.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::case::{Case, Matching, cost, placed, totals};
use super::files::{folder_with, shuffled};
use super::random::{Random, seeds};
use super::{exchange, projects};
use crate::support::{TestFolder, assert_includes, items, places, text};

/// The place of each student, by their IDs.
type PlacesById<'a> = BTreeMap<&'a str, &'a str>;

/// Prints a case if a check of it panics.
struct PrintOnFailure<'a> {
    seed: u64,
    case: &'a Case,
}

impl Drop for PrintOnFailure<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            return;
        }
        for (name, lines) in &self.case.files {
            eprintln!("{name}\n{}", lines.join("\n"));
        }
        eprintln!("seed {}: {}", self.seed, self.case.flags());
    }
}

/// Checks `count` random cases of each of the two jobs.
fn for_cases(count: u64, mut check: impl FnMut(&Case, &mut Random)) {
    for seed in seeds(count) {
        for make_case in [exchange::case, projects::case] {
            let random = &mut Random::new(seed);
            let case = make_case(random);
            let _print_on_failure = PrintOnFailure { seed, case: &case };
            check(&case, random);
        }
    }
}

/// Carries out a chain of moves from the JSON, and asserts that each starts where its student is.
fn after_moves<'a>(mut places: PlacesById<'a>, moves: &'a Value) -> PlacesById<'a> {
    for step in items(moves) {
        assert_eq!(places.insert(text(&step["student"]), text(&step["to"])), Some(text(&step["from"])));
    }
    places
}

/// Asserts that the places keep every rule of the case, and are as good as `best`.
#[track_caller]
fn assert_as_good(case: &Case, places: &PlacesById, best: &Matching) {
    let matching = case.matching(places);
    assert!(case.holds(&matching), "{places:?}");
    assert_eq!(totals(&matching), totals(best), "{places:?}");
}

#[test]
fn the_result_is_the_best_of_all_matchings_or_there_is_none() {
    let mut infeasible = 0;
    for_cases(250, |case, _| {
        let run = folder_with(&case.files).run(&format!("solve in --json {}", case.flags()));
        let matchings = case.every_matching().into_iter();
        let Some(best) = matchings.min_by_key(|matching| (totals(matching), case.tie_breaks(matching)))
        else {
            infeasible += 1;
            run.fails(3, &[]);
            return;
        };

        let result = run.json();
        let matching = case.matching(&places(&result));
        assert_as_good(case, &places(&result), &best);
        assert_eq!(case.tie_breaks(&matching), case.tie_breaks(&best));

        let objective = case.sign * cost(&best);
        let expected = json!({
            "status": "optimal",
            "objective": objective,
            "bound": objective,
            "placed": placed(&best),
            "assignments": matching.iter().map(|option| json!({"rank": option.rank})).collect::<Value>(),
        });
        assert_includes(&result, expected);
    });
    assert!(infeasible > 10);
}

#[test]
fn the_order_of_rows_changes_nothing() {
    for_cases(80, |case, random| {
        if case.best().is_some() {
            let in_order = folder_with(&case.files).solve(&case.flags());
            let reordered = folder_with(&shuffled(&case.files, random)).solve(&case.flags());
            assert_eq!(places(&in_order), places(&reordered));
        }
    });
}

/// A case in which the program has explained every student.
struct ExplainedCase<'a> {
    case: &'a Case,
    best: Matching<'a>,
    folder: &'a TestFolder,
    /// One for each student, in their order.
    explanations: &'a [Value],
}

impl ExplainedCase<'_> {
    fn places(&self) -> PlacesById<'_> {
        self.explanations.iter().map(|one| (text(&one["student"]), text(&one["place"]))).collect()
    }

    /// Checks that exactly those better choices have a price that a pin can give. It returns their number.
    fn check_prices(&self, position: usize) -> usize {
        let student = &self.case.students[position];
        let explanation = &self.explanations[position];
        let own_rank = student.at(text(&explanation["place"])).rank.unwrap_or(usize::MAX);
        let choices = items(&explanation["choices"]);

        let mut priced = 0;
        for better in student.options.iter().filter(|option| option.rank.is_some_and(|rank| rank < own_rank))
        {
            let mut pinned = self.case.clone();
            pinned.students[position].pin = Some(better.place);
            let Some(best_with_pin) = pinned.best() else { continue };

            let choice = choices.iter().find(|choice| choice["place"] == better.place).unwrap();
            let price = cost(&best_with_pin) - cost(&self.best);
            let more_placed = placed(&best_with_pin) - placed(&self.best);
            let own_move = json!([{"student": student.id}]);
            assert_includes(choice, json!({"price": price, "more_placed": more_placed, "moves": own_move}));
            assert_as_good(&pinned, &after_moves(self.places(), &choice["moves"]), &best_with_pin);

            let objective = self.case.sign * (cost(&self.best) + price);
            assert_includes(&self.folder.solve(&pinned.flags())["objective"], json!(objective));
            priced += 1;
        }

        assert_eq!(choices.iter().filter(|choice| !choice["price"].is_null()).count(), priced);
        priced
    }
}

#[test]
fn a_price_is_what_the_pin_costs_and_its_chain_keeps_every_quota() {
    let mut priced = 0;
    for_cases(100, |case, _| {
        let Some(best) = case.best() else { return };
        let folder = folder_with(&case.files);
        let everyone =
            String::from_iter(case.students.iter().map(|student| format!(" --student {}", student.id)));
        let answer = folder.run(&format!("explain in --json {}{everyone}", case.flags())).json();

        let explained =
            ExplainedCase { case, best, folder: &folder, explanations: items(&answer["students"]) };
        for position in 0..case.students.len() {
            priced += explained.check_prices(position);
        }
    });
    assert!(priced > 100, "{priced}");
}

/// Every place, with each semester in which it could have one more seat.
fn possible_extra_seats(case: &Case) -> BTreeSet<(&'static str, Option<u64>)> {
    let mut seats = BTreeSet::new();
    for quota in case.quotas.values() {
        seats.extend(quota.places.iter().map(|&place| (place, quota.semester)));
    }
    seats
}

/// A quota of 0 shuts students out, and stays as it is.
fn with_extra_seat(case: &Case, place: &'static str, semester: Option<u64>) -> Case {
    let mut wider = case.clone();
    for quota in wider.quotas.values_mut() {
        if quota.places.contains(&place) && quota.semester == semester && quota.max > 0 {
            quota.max += 1;
        }
    }
    wider
}

#[test]
fn a_gain_is_what_the_seat_brings_and_no_seat_that_helps_is_left_out() {
    let mut listed = 0;
    for_cases(100, |case, _| {
        let Some(best) = case.best() else { return };
        let folder = folder_with(&case.files);
        let result = folder.solve(&case.flags());
        let answer = folder.run(&format!("seats in --json {}", case.flags())).json();
        let seats = items(&answer["seats"]);

        let mut totals_by_row = Vec::new();
        for (place, semester) in possible_extra_seats(case) {
            let wider = with_extra_seat(case, place, semester);
            let best_with_seat = wider.best().unwrap();
            if totals(&best_with_seat) >= totals(&best) {
                continue;
            }

            let row =
                seats.iter().position(|seat| seat["place"] == place && seat["semester"].as_u64() == semester);
            let row = row.expect(place);
            let gain = cost(&best) - cost(&best_with_seat);
            let more_placed = placed(&best_with_seat) - placed(&best);
            assert_includes(&seats[row], json!({"gain": gain, "more_placed": more_placed}));
            assert_as_good(&wider, &after_moves(places(&result), &seats[row]["moves"]), &best_with_seat);
            totals_by_row.push((row, totals(&best_with_seat)));
        }

        totals_by_row.sort();
        assert!(totals_by_row.is_sorted_by_key(|(_, totals)| totals));
        assert_eq!(totals_by_row.len(), seats.len());
        listed += seats.len();
    });
    assert!(listed > 100);
}

#[test]
fn the_alternatives_are_the_best_matchings_that_waste_no_seat() {
    const WANTED: usize = 6;
    for_cases(80, |case, _| {
        let without_waste =
            case.every_matching().into_iter().filter(|matching| !case.wastes_a_seat(matching));
        let mut expected = Vec::from_iter(without_waste.map(|matching| totals(&matching)));
        expected.sort();
        expected.truncate(WANTED);
        if expected.is_empty() {
            return;
        }

        let result = folder_with(&case.files).solve(&format!("--alternatives {WANTED} {}", case.flags()));
        let found = items(&result["alternatives"]);
        assert_eq!(BTreeSet::from_iter(found.iter().map(places)).len(), expected.len());
        for (alternative, expected) in found.iter().zip(expected) {
            let matching = case.matching(&places(alternative));
            assert!(case.holds(&matching) && !case.wastes_a_seat(&matching));
            assert_eq!(totals(&matching), expected);
            assert_includes(&alternative["objective"], json!(case.sign * cost(&matching)));
        }
    });
}
