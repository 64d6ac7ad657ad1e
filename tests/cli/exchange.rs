//! Corners of the exchange rules.

use serde_json::json;

use crate::desk::{Desk, assert_has, assert_includes, findings, places, seating};

/// Agreements are "ID,type,total,assigned" for programme PSY; students are "ID,merit,choices…".
pub fn office(agreements: &[&str], students: &[&str]) -> Desk {
    let agreement = |row: &&str| format!("University {},PSY,{row}\n", &row[..1]);
    let student = |row: &&str| format!("PSY,BSc,1st semester,{row}\n");
    let places = "Partner institution,Abbr. of study field,ID,Agreement type,Total #,Students assigned\n";
    let people = "Abbreviation of study field,Study level,Semester,ID of application,Merit,\
        Agreement-ID 1st choice,Agreement-ID 2nd choice,Agreement-ID 3rd choice\n";
    Desk::with(&[
        ("agreements.csv", places.to_owned() + &String::from_iter(agreements.iter().map(agreement))),
        ("students.csv", people.to_owned() + &String::from_iter(students.iter().map(student))),
    ])
}

#[test]
fn equal_students_have_equal_chances_over_seeds() {
    let desk = office(&["U,Erasmus,1,"], &["s1,,U,,", "s2,,U,,", "s3,,U,,"]);
    let mut wins = [0; 3];
    for seed in 0..150 {
        let result = desk.solve(&format!("--set solve.seed={seed}"));
        wins[places(&result).values().position(|&place| place == "U").unwrap()] += 1;
    }
    assert!(wins.iter().all(|wins| (33..=67).contains(wins)), "{wins:?}");
}

#[test]
fn baselines_go_in_turn_and_keep_pins_and_forbids() {
    let desk = office(
        &["U,Erasmus,1,", "V,Erasmus,1,", "W,Erasmus,1,d"],
        &["a,6,W,U,V", "b,9,U,V,", "c,7,U,V,", "d,1,U,W,"],
    );
    let first_come = desk.solve("--set solve.method=first-come");
    assert_eq!(seating(&first_come), "a=U b=V c= d=W");
    assert_includes(&first_come, json!({"status": "feasible", "objective": 9, "bound": null}));
    assert_eq!(seating(&desk.solve("--set solve.method=merit")), "a= b=U c=V d=W");
    assert_eq!(seating(&desk.solve("--set solve.method=merit --forbid b=U")), "a= b=V c=U d=W");
    desk.run("seats in --set solve.method=merit").fails(2, &["baseline", "solve.method"]);
    desk.run("solve in --set solve.method=merit --pin a=W").fails(3, &["a and d"]);
}

#[test]
fn a_pin_on_the_command_line_replaces_or_lifts_the_one_in_the_file() {
    let desk = office(&["U,Erasmus,1,a", "V,Erasmus,1,"], &["a,,V,U,"]);
    assert_eq!(seating(&desk.solve("")), "a=U");
    assert_includes(&desk.solve("--pin a=V"), json!({"assignments": [{"place": "V", "pinned": true}]}));
    assert_includes(&desk.solve("--pin a="), json!({"assignments": [{"place": "V", "pinned": false}]}));
    assert_includes(&desk.solve("--withdraw a"), json!({"students": 0, "objective": 0}));
    desk.run("solve in --forbid a=U").fails(3, &["a is both pinned to University U and forbidden"]);
    desk.run("solve in --pin a=U --pin a=V").fails(3, &["two places"]);
}

#[test]
fn pins_that_overfill_a_cap_name_it_and_the_students() {
    let desk = office(&["U,Erasmus,1,\"a, b\""], &["a,,U,,", "b,,U,,", "c,,X,,"]);
    let done = desk.run("solve in");
    assert_has(&done.err, &["warning: students.csv, row 4"]);
    done.fails(3, &["University U (U) has 1 seat (total, semester 1)", "a and b"]);
    let check = desk.run("check in");
    assert_eq!(check.status, 3);
    assert_has(&check.out, &["c chose \"X\"", "The pins cannot hold"]);
}

#[test]
fn a_pin_holds_where_the_programme_has_no_row() {
    let desk = office(&["U,Erasmus,1,"], &["a,,U,,"]);
    desk.write("in/agreements.csv", desk.read("in/agreements.csv") + "University V,ECO,V,Erasmus,1,\n");
    let result = desk.solve("--pin a=V");
    assert_includes(&result, json!({"objective": 0, "assignments": [{"place": "V", "rank": null}]}));
    assert_has(&findings(&result), &["a is pinned to University V, which is closed to programme PSY"]);
}

#[test]
fn findings_about_a_list_point_at_its_cell() {
    let desk = office(&["U,Exchange-I,1,ghost", "V,Exchange-I,1,", "W,Erasmus,0,"], &["a,,U,,", "b,,U,W,V"]);
    assert_has(
        &findings(&desk.solve("--set exchange.max_priority_choices=1")),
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
    let desk = office(&["U,Erasmus,1,", "V,Erasmus,1,"], &["a,,U,V,"]);
    assert_includes(&desk.solve("--forbid a=U"), json!({"objective": 2, "ranks": [0, 1, 0]}));
    assert_includes(&desk.solve("--forbid a=U --forbid a=V"), json!({"objective": 3, "placed": 0}));
}

#[test]
fn weights_have_two_decimals_and_cover_a_full_list() {
    let desk = office(&["U,Erasmus,1,"], &["a,,U,,"]);
    assert_eq!(
        desk.solve("--set exchange.priority_factor=1.25 --set exchange.rank_costs=1.11,2,3")["objective"],
        1.3875
    );
    assert_eq!(
        desk.solve("--set exchange.priority_factor=5 --set exchange.priority_types=[Other,erasmus]")["objective"],
        1
    );
    desk.run("solve in --set exchange.rank_costs=[1,2]").fails(2, &["exchange.rank_costs", "3 choices"]);
}

#[test]
fn the_summary_gives_the_price_of_the_short_list_rule() {
    let desk = Desk::case("exchange/short-list");
    desk.run("solve in").says(&[
        "leaves 1 unmatched; \"place\" would leave 0",
        "Who goes where",
        "short (unmatched)",
    ]);
}

#[test]
fn a_search_cut_short_is_feasible_with_its_bound() {
    let result = Desk::case("exchange/crossing-caps").solve("--set solve.time_limit=0");
    let [objective, bound] = ["objective", "bound"].map(|field| result[field].as_f64().unwrap());
    assert!(bound <= 5.0 && 5.0 <= objective, "{result}");
    assert!(result["status"] == "feasible" || bound == objective, "{result}");
}
