//! `explain`, `seats` and `compare`.

use serde_json::{Value, json};

use crate::support::{
    FinishedRun, TestFolder, assert_has, assert_includes, exchange_input, findings, items, projects_input,
    text,
};

/// The names of the rows of a comparison.
fn names(answer: &Value) -> Vec<&str> {
    items(&answer["results"]).iter().map(|result| text(&result["name"])).collect()
}

#[test]
fn an_explanation_has_the_holders_the_price_the_chain_and_what_is_open() {
    let folder = TestFolder::case("explain/why-unmatched");
    let choice = json!({
        "place": "U", "rank": 1, "price": 3,
        "blocked_by": [{"quota": "total", "max": 1, "students": ["b"], "ranks": [1]}],
        "moves": [{"student": "a", "from": null, "to": "U"}, {"student": "b", "from": "U"}],
    });
    let answer = folder.run("explain in --json").json();
    assert_includes(
        &answer,
        json!({"students": [{"student": "a", "place": null, "choices": [choice], "short_list": true}]}),
    );
    assert!(items(&answer["students"][0]["open"]).contains(&json!("Z")));
    folder.run("explain in").says(&[
        "a short list",
        "total 1/1 full",
        "Held by b (1st choice)",
        "Price: cost +3",
    ]);
}

#[test]
fn a_choice_that_cannot_be_given_has_no_price() {
    let folder = exchange_input(&["U,Erasmus,1,b", "V,Erasmus,1,"], &["a,,U,V,W", "b,,U,,"]);
    folder.append("in/agreements.csv", "University W,ECO,W,Erasmus,1,\n");
    let choices = json!([
        {"price": null, "blocked_by": [{"students": ["b"]}]},
        {"price": null, "reason": "forbidden by you"},
        {"price": null, "blocked_by": [{"quota": "programme PSY", "max": 0}]},
    ]);
    let answer = folder.run("explain in --forbid a=V --json").json();
    assert_includes(&answer["students"][0]["choices"], choices);
    assert_eq!(answer["students"][0]["open"], json!([]));
    folder.run("explain in --withdraw a --student a").fails(2, &["a is withdrawn"]);
}

#[test]
fn a_tie_says_what_settled_it() {
    exchange_input(&["U,Erasmus,1,"], &["a,,U,,", "b,,U,,"])
        .run("explain in")
        .says(&["Only the lottery decided"]);
    let equal_points = "--student a --student b --set projects.choice_points=[1,1]";
    projects_input("J1,0,2,\nJ2,0,2,\n", "a,J1,J2,,\nb,J1,J2,,\n")
        .run(&format!("explain in {equal_points}"))
        .says(&["A tie, but the loads would be less even"]);
    projects_input("J1,0,2,\nJ2,1,2,\n", "a,J1,J2,,\nb,J1,J2,,\n")
        .run("explain in --student a --student b")
        .says(&["has a free seat, but J2 is at its minimum", "Only the lottery decided"]);
}

#[test]
fn the_unsatisfied_are_explained_on_request() {
    let folder = projects_input("J1,0,1,\nJ2,0,1,\n", "a,J1,,,\nb,J1,,,\n");
    folder.run("explain in").says(&["the 1 not satisfied, add --unsatisfied"]);
    assert_includes(
        &folder.run("explain in --unsatisfied --json").json(),
        json!({"students": [{"place": "J2"}]}),
    );
}

#[test]
fn an_unknown_name_suggests_the_nearest_and_a_shared_one_lists_its_ids() {
    let folder = exchange_input(&["U1,Erasmus,1,", "U2,Erasmus,1,"], &["1042,,U1,,", "2000,,U2,,"]);
    for flags in ["explain in --student 1043", "solve in --withdraw 1043", "seats in --pin 1043=U1"] {
        folder.run(flags).fails(2, &["no student \"1043\"", "Did you mean \"1042\"?"]);
    }
    folder.run("solve in --forbid 1042=U22").fails(2, &["Did you mean \"U2\"?"]);
    FinishedRun::of(folder.command("solve in --pin").arg("1042=university u")).fails(2, &["U1 and U2"]);
    folder.run("explain in --student 1042").says(&["Placed at University U [U1]"]);
}

#[test]
fn a_seat_names_the_caps_to_raise_and_who_benefits() {
    let folder = TestFolder::case("explain/why-unmatched");
    folder.run("seats in").says(&["University U 1 1 +1 total to 2 a"]);
    assert_includes(
        &folder.run("seats in --json").json(),
        json!({"seats": [{"raise": [{"quota": "total", "max": 2}]}]}),
    );
    exchange_input(&["U,Erasmus,1,"], &["a,,U,,"]).run("seats in").says(&["No single extra seat"]);
}

#[test]
fn each_row_of_a_comparison_is_a_solve_with_its_settings() {
    let exchange =
        ["G = 5", "G = 10", "short lists place", "objective generous", "objective greedy", "first-come"];
    for (job, wanted) in [("exchange", &exchange[..]), ("projects", &["first-come", "merit", "score alone"])]
    {
        let folder = TestFolder::demo(job);
        let answer = folder.run("compare in --json").json();
        assert!(wanted.iter().all(|name| names(&answer).contains(name)), "{:?}", names(&answer));
        for row in items(&answer["results"]) {
            let settings = row["settings"].as_object().unwrap().iter();
            let flags =
                String::from_iter(settings.map(|(name, value)| format!(" --set {name}={}", text(value))));
            let expected =
                json!({"objective": row["objective"], "placed": row["placed"], "ranks": row["ranks"]});
            assert_includes(&folder.solve(&flags), expected);
        }
    }
}

#[test]
fn the_grids_count_the_satisfied_over_nt_and_nc() {
    let answer = TestFolder::case("projects/satisfied-before-score").run("compare in --json").json();
    let bottom_right = |grid: &Value| items(items(&grid["satisfied"]).last().unwrap()).last().cloned();
    assert_eq!(
        Vec::from_iter(items(&answer["grids"]).iter().map(bottom_right)),
        [Some(json!(2)), Some(json!(1))]
    );
}

#[test]
fn a_matching_made_by_hand_has_every_fault_listed() {
    let students = ["a,,U,V,", "b,,U,V,", "c,,V,,", "d,,V,,", "e,,U,,"];
    let folder = exchange_input(&["U,Erasmus,1,", "V,Erasmus,2,e"], &students);
    folder.write("hand.csv", "Student,University\na,U\nb,University U\nc,Atlantis\ne,\nzz,V\n");
    let answer = folder.run("compare in --with hand.csv --json").json();
    assert_includes(
        &answer,
        json!({
            "results": [{"name": "optimum"}, {"name": "hand.csv", "placed": 2, "ranks": [2, 0, 0]}],
            "violations": [{"place": "U", "quota": "total", "max": 1, "used": 2, "students": ["a", "b"]}],
            "unknown_places": ["Atlantis"], "unknown_students": ["zz"], "missing_students": ["d"],
        }),
    );
    assert_has(
        &findings(&answer),
        &["hand.csv:4:", "Atlantis", "e is pinned to University V", "d is missing"],
    );
    folder.run("compare in --with hand.csv").says(&["1 broken cap", "allows 1, has 2 a and b"]);
    folder.run("compare in --with nothing.csv").fails(2, &["nothing.csv"]);
}

#[test]
fn an_export_passes_its_own_check() {
    for (job, file) in
        [("exchange", "x.csv"), ("exchange", "x.xlsx"), ("projects", "x.csv"), ("projects", "x.xlsx")]
    {
        let folder = TestFolder::demo(job);
        folder.solve(&format!("--out {file}"));
        let answer = folder.run(&format!("compare in --with {file} --json")).json();
        assert_eq!(answer["violations"], json!([]));
        assert_eq!(findings(&answer), "");
        for field in ["objective", "placed", "ranks"] {
            assert_eq!(answer["results"][0][field], answer["results"][1][field]);
        }
    }
}

#[test]
fn upper_and_lower_capacities_are_read_and_inactive_students_can_be_left_out() {
    let folder = TestFolder::with(&[
        (
            "projects.csv",
            "Project,Project Lower Capacity,Project Upper Capacity,Choice 1\nTides,0,2,X\nDikes,0,0,Y\nRobots,1,1,X\n",
        ),
        (
            "students.csv",
            "Student Name,Active,Choice 1,Choice 2\nAnn A,1,Tides,Dikes\nBob B,0,Tides,Robots\nCy C,,Dikes,Robots\n",
        ),
    ]);
    let result = folder.solve("");
    assert!(crate::support::findings(&result).contains("marks 1 student as not active"));
    assert_eq!(crate::support::assignments(&result), "Ann A=Tides Bob B=Tides Cy C=Robots");
    assert_eq!(
        crate::support::assignments(&folder.solve("--set columns.Active=active")),
        "Ann A=Tides Cy C=Robots"
    );
}
