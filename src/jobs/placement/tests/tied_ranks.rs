//! Between the places that a student ranks equally, the lottery decides, and not the order of the rows.

use std::collections::BTreeSet;

use super::{request_for, solve};
use crate::jobs::Report;

/// The one student ranks U and V first, and W below them.
const STUDENTS: &str =
    "Student,Abbreviation of study field,Study level,Semester,Merit,U,V,W\na,PSY,BSc,1,7,1,1,2\n";

/// The place that the student gets, with the agreements in this order.
fn place_given(agreement_ids: [&str; 3], method: &str, seed: u64) -> String {
    let mut agreements = String::from("ID,Partner institution,Abbr. of study field,Total #\n");
    for id in agreement_ids {
        agreements += &format!("{id},Uni {id},PSY,1\n");
    }
    let settings = format!("projects.matrix = 'ranks'\nsolve.method = '{method}'\nsolve.seed = {seed}");
    let request =
        request_for(&[("agreements.csv", agreements.as_str()), ("students.csv", STUDENTS)], &settings);
    assert_eq!(request.input.job().name(), "exchange");
    solve(&request).assignments()["a"].to_string()
}

#[test]
fn equally_ranked_agreements_go_by_lottery_under_every_method() {
    for method in ["optimal", "first-come", "merit"] {
        let mut taken = BTreeSet::new();
        for seed in 0..12 {
            let place = place_given(["U", "V", "W"], method, seed);
            assert_eq!(place_given(["W", "V", "U"], method, seed), place, "{method}, seed {seed}");
            taken.insert(place);
        }
        assert_eq!(Vec::from_iter(taken), ["U", "V"], "{method}");
    }
}
