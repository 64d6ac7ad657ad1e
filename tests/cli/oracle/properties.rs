//! What must hold for exchange and projects alike.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::{Case, Dice, Matching, cost, desk, exchange, placed, projects, shuffled, totals};
use crate::desk::{assert_includes, items, places, text};

/// Prints the input when a check of it fails.
struct Witness<'a>(u64, &'a Case);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.1.files.iter().for_each(|(name, lines)| eprintln!("{name}\n{}", lines.join("\n")));
            eprintln!("seed {}: {}", self.0, self.1.flags());
        }
    }
}

/// `MATCHDESK_TEST_ROUNDS=20` tries twenty times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("MATCHDESK_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn for_cases(count: u64, mut check: impl FnMut(&Case, &mut Dice)) {
    for (seed, make) in
        seeds(count).flat_map(|seed| [exchange::case, projects::case].map(|make| (seed, make)))
    {
        let dice = &mut Dice::new(seed);
        let case = make(dice);
        let _witness = Witness(seed, &case);
        check(&case, dice);
    }
}

fn after_moves<'a>(mut places: BTreeMap<&'a str, &'a str>, moves: &'a Value) -> BTreeMap<&'a str, &'a str> {
    for step in items(moves) {
        assert_eq!(places.insert(text(&step["student"]), text(&step["to"])), Some(text(&step["from"])));
    }
    places
}

/// The matching keeps every rule of the case, and is as good as `best`.
#[track_caller]
fn assert_as_good(case: &Case, places: &BTreeMap<&str, &str>, best: &Matching) {
    let matching = case.matching(places);
    assert!(case.holds(&matching), "{places:?}");
    assert_eq!(totals(&matching), totals(best), "{places:?}");
}

#[test]
fn the_result_is_the_best_of_all_matchings_or_there_is_none() {
    let mut infeasible = 0;
    for_cases(250, |case, _| {
        let done = desk(&case.files).run(&format!("solve in --json {}", case.flags()));
        let Some(best) =
            case.every_matching().into_iter().min_by_key(|own| (totals(own), case.tie_breaks(own)))
        else {
            infeasible += 1;
            return done.fails(3, &[]);
        };
        let result = done.json();
        assert_as_good(case, &places(&result), &best);
        let (got, objective) = (case.matching(&places(&result)), case.sign * cost(&best));
        assert_eq!(case.tie_breaks(&got), case.tie_breaks(&best));
        let ranks: Value = got.iter().map(|fate| json!({"rank": fate.rank})).collect();
        let want = json!({"status": "optimal", "objective": objective, "bound": objective, "placed": placed(&best), "assignments": ranks});
        assert_includes(&result, want);
    });
    assert!(infeasible > 10);
}

#[test]
fn the_order_of_rows_changes_nothing() {
    for_cases(80, |case, dice| {
        if case.best().is_some() {
            let [first, second] =
                [&case.files, &shuffled(&case.files, dice)].map(|files| desk(files).solve(&case.flags()));
            assert_eq!(places(&first), places(&second));
        }
    });
}

#[test]
fn a_price_is_what_the_pin_costs_and_its_chain_keeps_every_quota() {
    let mut priced = 0;
    for_cases(100, |case, _| {
        let (Some(best), desk) = (case.best(), desk(&case.files)) else { return };
        let everyone =
            String::from_iter(case.students.iter().map(|student| format!(" --student {}", student.id)));
        let answer = desk.run(&format!("explain in --json {}{everyone}", case.flags())).json();
        let entries = items(&answer["students"]);
        let now =
            BTreeMap::from_iter(entries.iter().map(|entry| (text(&entry["student"]), text(&entry["place"]))));
        for (index, (student, entry)) in case.students.iter().zip(entries).enumerate() {
            let own_rank = student.at(text(&entry["place"])).rank.unwrap_or(usize::MAX);
            let better = student.fates.iter().filter(|fate| fate.rank.is_some_and(|rank| rank < own_rank));
            let (choices, priced_before) = (items(&entry["choices"]), priced);
            for fate in better {
                let mut pinned = case.clone();
                pinned.students[index].pin = Some(fate.place);
                let Some(then) = pinned.best() else { continue };
                let choice = choices.iter().find(|choice| choice["place"] == fate.place).unwrap();
                let (price, more_placed) = (cost(&then) - cost(&best), placed(&then) - placed(&best));
                let own_move = json!([{"student": student.id}]);
                assert_includes(
                    choice,
                    json!({"price": price, "more_placed": more_placed, "moves": own_move}),
                );
                assert_as_good(&pinned, &after_moves(now.clone(), &choice["moves"]), &then);
                assert_includes(
                    &desk.solve(&pinned.flags())["objective"],
                    json!(case.sign * (cost(&best) + price)),
                );
                priced += 1;
            }
            let with_price = choices.iter().filter(|choice| !choice["price"].is_null());
            assert_eq!(with_price.count(), priced - priced_before);
        }
    });
    assert!(priced > 100, "{priced}");
}

#[test]
fn a_gain_is_what_the_seat_brings_and_no_seat_that_helps_is_left_out() {
    let mut listed = 0;
    for_cases(100, |case, _| {
        let (Some(best), desk) = (case.best(), desk(&case.files)) else { return };
        let (answer, result) =
            (desk.run(&format!("seats in --json {}", case.flags())).json(), desk.solve(&case.flags()));
        let seats =
            case.quotas.values().flat_map(|quota| quota.places.iter().map(|&place| (place, quota.semester)));
        let mut helpful = Vec::new();
        for (place, semester) in BTreeSet::from_iter(seats) {
            let mut wider = case.clone();
            let raised = wider
                .quotas
                .values_mut()
                .filter(|quota| quota.places.contains(&place) && quota.semester == semester);
            raised.filter(|quota| quota.max > 0).for_each(|quota| quota.max += 1);
            let then = wider.best().unwrap();
            if totals(&then) < totals(&best) {
                let is_it = |seat: &Value| seat["place"] == place && seat["semester"].as_u64() == semester;
                let at = items(&answer["seats"]).iter().position(is_it).expect(place);
                let seat = &answer["seats"][at];
                assert_includes(
                    seat,
                    json!({"gain": cost(&best) - cost(&then), "more_placed": placed(&then) - placed(&best)}),
                );
                assert_as_good(&wider, &after_moves(places(&result), &seat["moves"]), &then);
                helpful.push((at, totals(&then)));
            }
        }
        helpful.sort();
        assert!(helpful.is_sorted_by_key(|seat| &seat.1));
        assert_eq!(helpful.len(), items(&answer["seats"]).len());
        listed += helpful.len();
    });
    assert!(listed > 100);
}

#[test]
fn the_alternatives_are_the_best_matchings_that_waste_no_seat() {
    const WANTED: usize = 6;
    for_cases(80, |case, _| {
        let thrifty = case.every_matching().into_iter().filter(|matching| !case.wastes_a_seat(matching));
        let mut expected = Vec::from_iter(thrifty.map(|matching| totals(&matching)));
        expected.sort();
        expected.truncate(WANTED);
        if expected.is_empty() {
            return;
        }
        let result = desk(&case.files).solve(&format!("--alternatives {WANTED} {}", case.flags()));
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
