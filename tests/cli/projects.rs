//! Corners of the projects rules.

use serde_json::json;

use crate::support::{TestFolder, assert_has, assert_includes, assignments, findings, projects_input};

#[test]
fn unmet_minimums_name_every_supervisor_that_competes() {
    let folder = projects_input("J1,2,2,\nJ2,2,2,\nJ3,0,2,\n", "a,J1,,,\nb,J1,,,\nc,J2,,,\n");
    folder.run("solve in").fails(3, &["J1 needs 2", "J2 needs 2", "is 1 short", "3 students"]);
    folder
        .run("solve in --set projects.off_list=false")
        .fails(3, &["J2 needs 2 and is 1 short (only c can go there)", "projects.off_list"]);
    let baseline = folder.solve("--set solve.method=first-come");
    assert_has(&findings(&baseline), &["supervisors.csv:3:: J2 needs 2 students and has 1"]);
}

#[test]
fn a_minimum_that_nobody_competes_for_is_named_alone() {
    let folder = projects_input("J1,1,2,\nJ2,1,2,\n", "a,J1,,,\nb,J1,,,\n");
    folder
        .run("solve in --set projects.off_list=false")
        .fails(3, &["J2 needs 1 and is 1 short (nobody can go there). Lower a minimum"]);
}

#[test]
fn a_supervisors_bounds_hold_over_their_projects() {
    let folder = TestFolder::with(&[
        ("supervisors.csv", "Supervisor,Min,Max\nAda,0,1\nBo,2,3\n"),
        ("projects.csv", "Project,Supervisor\nP1,Ada\nP2,Ada\nP3,Bo\nP4,Cy\n"),
        ("students.csv", "Student,Choice 1\na,P1\nb,P2\nc,P3\n"),
    ]);
    folder.run("solve in").fails(3, &["supervisor Bo needs 2 and is 1 short"]);
    folder.run("solve in --pin a=P1 --pin b=P2").fails(3, &["supervisor Ada has 1 seat", "a and b"]);
}

#[test]
fn a_baseline_falls_back_on_a_top_category_and_then_on_the_most_free_seats() {
    let supervisors = "J1,0,1,Air\nJ2,0,1,Soil\nJ3,0,1,Water\nJ4,0,3,\nJ5,0,2,\n";
    let folder =
        projects_input(supervisors, "a,J1,,,\nb,J1,,Water,Soil\nc,J1,,Water,Soil\nd,J1,,Water,Soil\n");
    let result = folder.solve("--set solve.method=first-come");
    assert_eq!(assignments(&result), "a=J1 b=J3 c=J2 d=J4");
    assert_eq!(result["satisfied"], 3);
    assert_eq!(
        assignments(&folder.solve("--set solve.method=first-come --set projects.off_list=false")),
        "a=J1 b=J3 c=J2 d="
    );
    folder.run("solve in --set solve.method=merit").fails(2, &["Merit column"]);
}

#[test]
fn widening_takes_the_least_sum_and_then_the_fewer_categories() {
    let narrow = "--set projects.top_choices=1 --set projects.top_categories=1 --set projects.widen=true";
    let widened = |students: &str, more: &str| {
        projects_input("J1,0,1,Air\nJ2,0,1,Soil\nJ3,0,1,\n", students)
            .run(&format!("solve in {narrow} {more}"))
    };
    widened("a,J1,J2,Air,Soil\nb,J1,J2,Air,Soil\n", "")
        .says(&["2 of 2 satisfied", "top 2 choices and 1 categories"]);
    widened("a,J1,,Air,Soil\nb,J1,,Air,Soil\n", "")
        .says(&["2 of 2 satisfied", "top 1 choices and 2 categories"]);
    widened("a,J1,J2,Air,\nb,J1,J2,Air,\n", "--set projects.min_satisfied=1")
        .says(&["top 1 choices and 1 categories"]);
    let out_of_reach = widened("a,J1,J2,Air,Soil\nb,J1,J2,Air,Soil\nc,J1,J2,Air,Soil\n", "--json").json();
    assert_has(
        &findings(&out_of_reach),
        &["The most is 2, first reached with top 2 choices and 1 categories"],
    );
}

#[test]
fn a_pin_off_the_list_keeps_its_category_points() {
    let folder = projects_input("J1,0,1,Air\nJ2,0,1,Soil;Air\n", "a,J1,,Air,Soil\n");
    assert_includes(
        &folder.solve("--pin a=J2"),
        json!({"objective": 3, "satisfied": 1, "assignments": [{"rank": null}]}),
    );
}

#[test]
fn a_closed_choice_keeps_its_rank_unless_dropped() {
    let folder = projects_input("J1,0,0,\nJ2,0,1,\n", "a,J1,J2,,\n");
    assert_includes(&folder.solve(""), json!({"ranks": [0, 1]}));
    let dropped = folder.solve("--set exchange.closed_choices=drop");
    assert_includes(&dropped, json!({"ranks": [1, 0]}));
    assert_has(&findings(&dropped), &["students.csv:2:Choice 1: a chose J1"]);
}

/// The others can have their first choices only if the last student takes their seventieth.
#[test]
fn generous_and_greedy_are_exact_on_long_lists() {
    const LENGTH: usize = 70;
    let places = String::from_iter((1..=LENGTH).map(|place| format!("P{place},1\n")));
    let header = String::from_iter((1..=LENGTH).map(|rank| format!(",Choice {rank}")));
    let mut students = format!("Student{header}\n");
    for student in 1..LENGTH {
        students += &format!("s{student},P{student},P{}\n", student + 1);
    }
    let every_place = String::from_iter((1..=LENGTH).map(|place| format!(",P{place}")));
    students += &format!("s{LENGTH}{every_place}\n");
    let folder =
        TestFolder::with(&[("places.csv", format!("Project,Max\n{places}")), ("students.csv", students)]);

    let greedy = folder.solve("--set solve.objective=greedy");
    assert_eq!(greedy["ranks"][0], LENGTH - 1);
    assert_eq!(greedy["ranks"][LENGTH - 1], 1);
    assert_includes(&folder.solve("--set solve.objective=generous"), json!({"ranks": [1, LENGTH - 1, 0]}));
}

#[test]
fn ratings_are_scores_and_their_tiers_are_ranks() {
    let folder = TestFolder::with(&[
        ("places.csv", "Project,Max\nP1,1\nP2,1\nP3,1\n"),
        ("ratings.csv", "Student,P1,P2,P3\na,1,0.5,0\nb,1,0,0\nc,0.5,0,-2\n"),
    ]);
    let result = folder.solve("");
    assert_eq!(assignments(&result), "a=P2 b=P3 c=P1");
    assert_includes(&result, json!({"objective": 1, "satisfied": 2, "ranks": [0, 2, 1, 0]}));
    assert_eq!(folder.solve("--pin c=P3")["objective"], -0.5);
    assert_includes(&folder.solve("--set projects.off_list=false"), json!({"objective": 1.5, "placed": 2}));
}

#[test]
fn the_order_of_the_places_does_not_settle_a_tie_in_a_matrix() {
    let solve = |places: &str| {
        let folder =
            TestFolder::with(&[("places.csv", places), ("ranks.csv", "Student,P1,P2,P3\na,1,1,1\n")]);
        ["optimal", "first-come"].map(|method| {
            assignments(&folder.solve(&format!("--set projects.matrix=ranks --set solve.method={method}")))
        })
    };
    assert_eq!(solve("Project,Max\nP1,1\nP2,1\nP3,1\n"), solve("Project,Max\nP3,1\nP2,1\nP1,1\n"));
}

#[test]
fn too_few_seats_and_a_silent_student_are_findings() {
    let result = projects_input("J1,0,1,\n", "quiet,,,,\nkeen,J9,,,\n").solve("");
    assert_eq!(assignments(&result), "quiet= keen=J1");
    assert_has(
        &findings(&result),
        &["1 seat for 2 students", "students.csv:2:Choice 1: quiet chose nothing"],
    );
}

#[test]
fn own_points_must_cover_the_top() {
    let folder = projects_input("J1,0,1,\nJ2,0,1,\n", "a,J1,J2,,\n");
    folder.run("solve in --set projects.choice_points=[9]").fails(2, &["projects.choice_points", "top 2"]);
    assert_eq!(folder.solve("--set projects.choice_points=[9] --set projects.top_choices=1")["objective"], 9);
}
