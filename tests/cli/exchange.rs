//! Corners of the exchange rules.

use serde_json::json;

use crate::support::{
    TestFolder, assert_has, assert_includes, assignments, exchange_input, findings, places,
};

#[test]
fn equal_students_have_equal_chances_over_seeds() {
    let folder = exchange_input(&["U,Erasmus,1,"], &["s1,,U,,", "s2,,U,,", "s3,,U,,"]);
    let mut wins = [0; 3];
    for seed in 0..150 {
        let result = folder.solve(&format!("--set solve.seed={seed}"));
        let winner = places(&result).values().position(|&place| place == "U").unwrap();
        wins[winner] += 1;
    }
    assert!(wins.iter().all(|wins| (33..=67).contains(wins)), "{wins:?}");
}

#[test]
fn baselines_go_in_turn_and_keep_pins_and_forbids() {
    let folder = exchange_input(
        &["U,Erasmus,1,", "V,Erasmus,1,", "W,Erasmus,1,d"],
        &["a,6,W,U,V", "b,9,U,V,", "c,7,U,V,", "d,1,U,W,"],
    );
    let first_come = folder.solve("--set solve.method=first-come");
    assert_eq!(assignments(&first_come), "a=U b=V c= d=W");
    assert_includes(&first_come, json!({"status": "feasible", "objective": 9, "bound": null}));
    assert_eq!(assignments(&folder.solve("--set solve.method=merit")), "a= b=U c=V d=W");
    assert_eq!(assignments(&folder.solve("--set solve.method=merit --forbid b=U")), "a= b=V c=U d=W");
    folder.run("solve in --set solve.method=merit --alternatives 2").fails(2, &["solve.method"]);
    folder.run("solve in --set solve.method=merit --pin a=W").fails(3, &["a and d"]);
}

#[test]
fn a_pin_on_the_command_line_replaces_or_lifts_the_one_in_the_file() {
    let folder = exchange_input(&["U,Erasmus,1,a", "V,Erasmus,1,"], &["a,,V,U,"]);
    assert_eq!(assignments(&folder.solve("")), "a=U");
    assert_includes(&folder.solve("--pin a=V"), json!({"assignments": [{"place": "V", "pinned": true}]}));
    assert_includes(&folder.solve("--pin a="), json!({"assignments": [{"place": "V", "pinned": false}]}));
    assert_includes(&folder.solve("--withdraw a"), json!({"students": 0, "objective": 0}));
    folder.run("solve in --forbid a=U").fails(3, &["a is both pinned to University U and forbidden"]);
    folder.run("solve in --pin a=U --pin a=V").fails(3, &["two places"]);
}

#[test]
fn pins_that_overfill_a_cap_name_it_and_the_students() {
    let folder = exchange_input(&["U,Erasmus,1,\"a, b\""], &["a,,U,,", "b,,U,,", "c,,X,,"]);
    let run = folder.run("solve in");
    assert_has(&run.stderr, &["warning: students.csv, row 4"]);
    run.fails(3, &["University U (U) has 1 seat (total, semester 1)", "a and b"]);

    let check = folder.run("check in");
    assert_eq!(check.status, 3);
    assert_has(&check.stdout, &["c chose \"X\"", "The pins cannot hold"]);
}

#[test]
fn a_pin_holds_where_the_programme_has_no_row() {
    let folder = exchange_input(&["U,Erasmus,1,"], &["a,,U,,"]);
    folder.append("in/agreements.csv", "University V,ECO,V,Erasmus,1,\n");
    let result = folder.solve("--pin a=V");
    assert_includes(&result, json!({"objective": 0, "assignments": [{"place": "V", "rank": null}]}));
    assert_has(&findings(&result), &["a is pinned to University V, which is closed to programme PSY"]);
}

#[test]
fn findings_about_a_list_point_at_its_cell() {
    let folder =
        exchange_input(&["U,Exchange-I,1,ghost", "V,Exchange-I,1,", "W,Erasmus,0,"], &["a,,U,,", "b,,U,W,V"]);
    assert_has(
        &findings(&folder.solve("--set exchange.max_priority_choices=1")),
        &[
            "students.csv:2:Agreement-ID 2nd choice: a lists 1 choice",
            "students.csv:3:Agreement-ID 2nd choice: b chose University W (W)",
            "students.csv:3:Agreement-ID 3rd choice: b lists 2 priority agreements",
            "agreements.csv:2:Students assigned:",
        ],
    );
}

#[test]
fn a_forbid_leaves_the_list_and_its_ranks_as_they_are() {
    let folder = exchange_input(&["U,Erasmus,1,", "V,Erasmus,1,"], &["a,,U,V,"]);
    assert_includes(&folder.solve("--forbid a=U"), json!({"objective": 2, "ranks": [0, 1, 0]}));
    assert_includes(&folder.solve("--forbid a=U --forbid a=V"), json!({"objective": 3, "placed": 0}));
}

#[test]
fn weights_have_two_decimals_and_cover_a_full_list() {
    let folder = exchange_input(&["U,Erasmus,1,"], &["a,,U,,"]);
    assert_eq!(
        folder.solve("--set exchange.priority_factor=1.25 --set exchange.rank_costs=1.11,2,3")["objective"],
        1.3875
    );
    assert_eq!(
        folder.solve("--set exchange.priority_factor=5 --set exchange.priority_types=[Other,erasmus]")["objective"],
        1
    );
    folder.run("solve in --set exchange.rank_costs=[1,2]").fails(2, &["exchange.rank_costs", "3 choices"]);
}

#[test]
fn the_summary_gives_the_price_of_the_short_list_rule() {
    let folder = TestFolder::case("exchange/short-list");
    folder.run("solve in").says(&[
        "0 would be unmatched, against 1 now",
        "Who goes where",
        "short (unmatched)",
    ]);
}

#[test]
fn a_search_cut_short_is_feasible_with_its_bound() {
    let result = TestFolder::case("exchange/crossing-caps").solve("--set solve.time_limit=0");
    let objective = result["objective"].as_f64().unwrap();
    let bound = result["bound"].as_f64().unwrap();
    assert!(bound <= 5.0 && 5.0 <= objective, "{result}");
    assert!(result["status"] == "feasible" || bound == objective, "{result}");
}

#[test]
fn tens_of_thousands_of_agreements_that_nobody_wants_change_nothing() {
    let students = ["a,,W,U,V", "b,,U,X,V", "c,,U,V,", "d,,U,W,", "e,,V,U,W"];
    let mut agreements = Vec::from_iter(["U,Erasmus,1,", "V,Erasmus,2,", "W,Erasmus,1,"].map(String::from));
    let solve = |agreements: &[String]| {
        let rows = Vec::from_iter(agreements.iter().map(String::as_str));
        let result = exchange_input(&rows, &students).solve("");
        (assignments(&result), result["objective"].clone())
    };
    let among_few = solve(&agreements);
    agreements.extend((0..30_000).map(|number| format!("P{number},Erasmus,1,")));
    assert_eq!(solve(&agreements), among_few);
}
