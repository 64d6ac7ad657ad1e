//! Places that may not run, copies and joint applications: their words, their columns, and bad input.

use crate::support::{TestFolder, assert_has, assignments, findings, items};

const OR_CLOSED: &str = "--set projects.minimum=or-closed --set projects.off_list=false";
const TOPICS: &str = "Topic,Min,Max\nBees,2,3\nDams,2,3\nKelp,3,4\n";
const WISHES: &str = "a,,Bees,Dams\nb,,Bees,Dams\nc,T1,Dams,Bees\nd,T1,,\ne,,Kelp,Bees\n";

fn department(topics: &str, students: &str) -> TestFolder {
    let students = format!("Student,Joint application,Choice 1,Choice 2\n{students}");
    TestFolder::with(&[("topics.csv", topics), ("students.csv", &students)])
}

#[test]
fn an_explanation_says_that_a_choice_did_not_run_and_how_many_it_needed() {
    let folder = department(TOPICS, WISHES);
    assert_eq!(assignments(&folder.solve(OR_CLOSED)), "a=Bees b=Bees c=Dams d=Dams e=Bees");
    folder.run(&format!("explain in --student e {OR_CLOSED}")).says(&["Kelp: does not run: needed 2 more"]);
    folder
        .run(&format!("explain in --student d {OR_CLOSED}"))
        .says(&["Applies together with c, on the list of c."]);
}

#[test]
fn teams_that_fit_the_seats_but_not_the_copies_are_not_all_placed() {
    let teams = "a,1,Bees,\nb,1,,\nc,1,,\nd,2,Bees,\ne,2,,\nf,2,,\ng,3,Bees,\nh,3,,\n";
    let folder = department("Topic,Min,Max,Copies\nBees,1,4,2\n", teams);
    assert_eq!(assignments(&folder.solve("")), "a=Bees b=Bees c=Bees d=Bees e=Bees f=Bees g= h=");
    folder.run("explain in --student g").says(&["has no room for their team of 2"]);
    folder.run("solve in --out out.csv").ok();
    assert_has(
        &folder.read("out.csv"),
        &["Score,Copy,Applies as,", "a,Bees,1,yes,1,1,1,", "f,Bees,1,yes,1,2,2,"],
    );
}

#[test]
fn bad_teams_and_minimums_are_named() {
    let too_large =
        department(TOPICS, "a,T,Bees,Dams\nb,T,,\nc,T,,\nd,T,,\ne,U,Kelp,\nf,yes,Kelp,\n").solve(OR_CLOSED);
    assert_has(
        &findings(&too_large),
        &[
            "students.csv:2:Choice 1: a, b, c and d apply together, but no place that they list takes more than 3",
            "students.csv:6:Joint application: e is the only one with \"U\"",
            "students.csv:7:Joint application: f has \"yes\", which does not say with whom",
        ],
    );

    let folder = department(TOPICS, WISHES);
    let run = |flags: &str| folder.run(&format!("solve in {OR_CLOSED} {flags}"));
    run("--pin c=Bees --pin d=Dams")
        .fails(3, &["c and d apply together", "c is pinned to Bees and d to Dams"]);
    run("--pin e=Kelp").fails(3, &["Kelp takes 3 to 4, can get only 1, has e pinned"]);
    run("--set solve.method=first-come").fails(2, &["cannot keep joint applications"]);
    department(&TOPICS.replace("3,4", "5,4"), WISHES)
        .run("solve in")
        .fails(2, &["topics.csv, row 4", "Min of 5"]);
    department("Topic,Max,Copies\nBees,3,twice\nDams,3,1\nKelp,3,1\n", WISHES)
        .run("solve in")
        .fails(2, &["row 2", "Copies", "twice"]);
}

#[test]
fn a_column_that_only_looks_like_teams_has_a_fix() {
    let students = format!("Student,Team,Choice 1,Choice 2\n{WISHES}");
    let folder = TestFolder::with(&[("topics.csv", TOPICS), ("students.csv", &students)]);
    let result = folder.solve(OR_CLOSED);
    assert!(result["assignments"][3]["place"].is_null());
    assert!(
        items(&result["findings"])
            .iter()
            .any(|finding| finding["fix"][0] == "columns.students.csv: Team=team")
    );
    assert_eq!(
        folder.solve(&format!("{OR_CLOSED} --set columns.Team=team"))["assignments"][3]["place"],
        "Dams"
    );
}

#[test]
fn max_projects_is_the_seats_where_the_supervisors_are_the_places() {
    let folder = department("Supervisor,Max projects\nBees,1\nDams,4\nKelp,0\n", WISHES);
    assert_eq!(assignments(&folder.solve("")), "a=Dams b=Dams c=Dams d=Dams e=Bees");
}

#[test]
fn a_matching_made_by_hand_is_held_against_these_rules() {
    let folder = department(TOPICS, WISHES);
    folder.write("mine.csv", "Student,Topic\na,Bees\nb,Bees\nc,Dams\nd,Bees\ne,Kelp\n");
    let answer = folder.run(&format!("compare in --with mine.csv --json {OR_CLOSED}")).json();
    let broken =
        Vec::from_iter(items(&answer["violations"]).iter().map(|violation| violation["place"].clone()));
    assert_eq!(broken, ["T1", "Dams", "Kelp"]);
}
