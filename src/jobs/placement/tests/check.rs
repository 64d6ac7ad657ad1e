//! The independent check refuses a result that breaks any rule of the input.

use std::sync::Arc;

use super::{request_for, solve};
use crate::edits::{Change, Edit, EditValue};
use crate::jobs::Report;
use crate::jobs::placement::matching::Matching;
use crate::jobs::request::Request;

const EXCHANGE: [(&str, &str); 2] = [
    (
        "agreements.csv",
        "ID,Partner institution,Abbr. of study field,Total #,Max # BSc,Max # MSc\n\
         U,Uni U,PSY,2,1,\nU,Uni U,ECO,2,1,\nV,Uni V,PSY,3,,0\nW,Uni W,PSY,3,,\n",
    ),
    (
        "students.csv",
        "Student,Abbreviation of study field,Study level,Semester,Choice 1,Choice 2\n\
         a,PSY,BSc,1,U,V\nb,ECO,BSc,1,U,V\nc,PSY,MSc,1,U,V\nd,PSY,MSc,1,U,\n",
    ),
];

const PROJECTS: [(&str, &str); 3] = [
    ("projects.csv", "Project,Min,Max,Supervisor\nP,0,2,Ada\nQ,0,2,Ada\nR,1,3,Bo\n"),
    ("supervisors.csv", "Supervisor,Max\nAda,2\nBo,3\n"),
    ("students.csv", "Student,Choice 1\na,P\nb,Q\nc,R\nd,P\n"),
];

fn edited(mut request: Request, change: Change) -> Request {
    request.edits.apply(change);
    request
}

/// Checks a result that has a letter for each student's place, or a dash for none.
fn check(request: &Request, places: &str) -> Result<(), String> {
    let result = solve(request);
    let stay_at =
        |(id, student)| result.rules().eligibility.stays(student, result.places().ids.find(id)?).next();
    let given =
        places.split(' ').zip((0..).map(crate::base::index::StudentIndex::from)).map(stay_at).collect();
    let checked = Matching::checked(request, &result.model.rules, &result.pins, given);
    checked.map(drop).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused(request: &Request, places: &str, why: &str) {
    let error = check(request, places).unwrap_err();
    assert!(error.contains("failed its independent check") && error.contains(why), "{error}");
}

#[test]
fn a_broken_cap_is_refused() {
    let exchange = request_for(&EXCHANGE, "");
    assert_eq!(check(&exchange, "V U U -"), Ok(()));
    assert_refused(&exchange, "U U - -", "Uni U (U) allows 1, but has 2");
    assert_refused(&exchange, "U - U U", "Uni U (U) allows 2, but has 3");
    assert_refused(&request_for(&PROJECTS, ""), "P Q R P", "supervisor Ada allows 2, but has 3");
}

#[test]
fn a_missed_minimum_is_refused_except_in_a_baseline() {
    assert_refused(&request_for(&PROJECTS, ""), "P Q - -", "R needs 1, but has 0");
    assert_eq!(check(&request_for(&PROJECTS, "solve.method = 'first-come'"), "P Q - -"), Ok(()));
}

#[test]
fn a_closed_place_is_refused_unless_a_pin_gives_it() {
    let request = request_for(&EXCHANGE, "");
    assert_refused(&request, "- V - -", "b has a place that is closed to them");
    assert_refused(&request, "- - V -", "c has a place that is closed to them");
    assert_eq!(check(&edited(request, Edit::pin("b").to("V")), "- V - -"), Ok(()));
}

#[test]
fn a_place_off_the_list_is_refused_unless_the_job_gives_such_places() {
    assert_refused(&request_for(&EXCHANGE, ""), "W - - -", "a has a place that they did not ask for");
    assert_eq!(check(&request_for(&PROJECTS, ""), "P Q R R"), Ok(()));
    let on_list_only = request_for(&PROJECTS, "projects.off_list = false");
    assert_refused(&on_list_only, "P Q R R", "d has a place that they did not ask for");
}

#[test]
fn a_published_place_may_be_kept_off_the_list() {
    let request = request_for(&EXCHANGE, "solve.freeze = true");
    let told = solve(&edited(request.clone(), Edit::pin("a").to("W"))).assignments();
    let published = edited(request, (Edit::Published, Some(EditValue::Assignments(Arc::new(told)))));
    assert_eq!(check(&published, "W - - -"), Ok(()));
    assert_refused(&published, "- - W -", "c has a place that they did not ask for");
}

#[test]
fn a_result_that_goes_against_an_edit_is_refused() {
    let request = request_for(&EXCHANGE, "");
    let pinned = edited(request.clone(), Edit::pin("a").to("V"));
    assert_refused(&pinned, "U - - -", "a is not where they are pinned");
    assert_refused(&pinned, "- - - -", "a is not where they are pinned");

    let forbidden = edited(request.clone(), Edit::Forbid { student: "a".into(), place: "U".into() }.to(""));
    assert_refused(&forbidden, "U - - -", "a has a place that is forbidden to them");

    let withdrawn = edited(request.clone(), Edit::Withdraw { student: "a".into() }.to(""));
    assert_refused(&withdrawn, "U - - -", "a is withdrawn, but has a place");

    let closed = edited(request, Edit::Close { place: "U".into() }.to(""));
    assert_refused(&closed, "U - - -", "a has a place that is closed to them");
}

#[test]
fn a_result_for_other_students_is_refused() {
    assert_refused(&request_for(&EXCHANGE, ""), "U - -", "not about these students");
}
