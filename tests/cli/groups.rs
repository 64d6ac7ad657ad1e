//! Hard rules, rounds and methods of the groups job.

use serde_json::{Value, json};

use crate::support::{
    TestFolder, assert_has, assert_includes, findings, items, members_by_group, places, text,
};

/// Six students, of whom two lead, one is picked and one is pinned to group 2.
fn cohort() -> TestFolder {
    let students = "Student,Nationality,Leader,Picked by,Group\n\
        L1,NL,yes,,\nL2,DE,yes,,\na,NL,,L1,\nb,DE,,,2\nc,FR,,,\nd,FR,,,\n";
    TestFolder::with(&[("students.csv", students)])
}

#[test]
fn contradictions_name_the_students() {
    let folder = cohort();
    for (flags, parts) in [
        ("--set groups.count=1 --withdraw b", &["L1 and L2", "only 1 group"][..]),
        ("--pin L1=1 --pin L2=1", &["L1 and L2", "group 1"]),
        ("--pin L1=1 --pin a=2", &["L1 and a", "different groups"]),
        ("--set groups.together=[[c,d]] --set groups.apart=[[c,d]]", &["c and d"]),
        ("--set groups.together=[[a,c,d]]", &["L1, a, c and d", "at most 3"]),
        ("--set groups.apart=[[b,c,d]]", &["b, c and d"]),
        ("--pin c=2 --pin d=2 --pin L2=2", &["L2, b, c and d", "group 2"]),
    ] {
        folder.run(&format!("solve in {flags}")).fails(3, parts);
    }
}

#[test]
fn what_does_not_exist_is_bad_input() {
    let folder = cohort();
    folder.run("solve in --pin c=3").fails(2, &["no group 3", "1 to 2"]);
    folder.run("solve in --set groups.count=7").fails(2, &["groups.count", "6 students"]);
    folder.run("solve in --set groups.apart=[[c,L3]]").fails(2, &["\"L3\"", "Did you mean"]);
    folder
        .run("solve in --set groups.rule=[{kind='mix',column='Age',weight=1}]")
        .fails(2, &["\"Age\"", "Nationality"]);
    for command in ["explain in", "seats in", "solve in --alternatives 2", "solve in --forbid a=1"] {
        folder.run(command).fails(2, &["exchange and projects"]);
    }
}

#[test]
fn leaders_raise_the_count_except_in_a_residential_week() {
    let folder = cohort();
    assert_eq!(members_by_group(&folder.solve("--set groups.size=6")).len(), 2);
    assert_eq!(members_by_group(&folder.solve("--set groups.kind=residential --withdraw b")).len(), 1);
    assert_eq!(
        members_by_group(&folder.solve("--set groups.kind=residential --set groups.leaders=true")).len(),
        2
    );
    assert_has(
        &findings(&folder.solve("--set groups.max_picks=0")),
        &["students.csv:2:Student: L1 picked 1 student"],
    );
}

fn share_a_group(result: &Value, round: u64, pair: [&str; 2]) -> bool {
    let mut groups = members_by_group(result).into_iter();
    groups.any(|((own_round, _), members)| own_round == round && pair.iter().all(|id| members.contains(id)))
}

#[test]
fn picks_hold_in_the_first_round_and_leaders_in_all() {
    let result =
        cohort().solve("--set groups.rounds=2 --set groups.repeat_weight=0 --set groups.apart=[[b,c]]");
    assert!(share_a_group(&result, 1, ["L1", "a"]));
    assert!(!share_a_group(&result, 2, ["L1", "a"]));
    for round in [1, 2] {
        assert!(!share_a_group(&result, round, ["L1", "L2"]));
        assert!(!share_a_group(&result, round, ["b", "c"]));
    }
    assert_includes(
        &result,
        json!({"students": 6, "assignments": [{"round": 1}, {}, {}, {"place": "2", "pinned": true}]}),
    );
}

#[test]
fn history_about_people_who_have_left_is_no_finding() {
    let folder = TestFolder::with(&[
        ("students.csv", "Student\na\nb\n"),
        ("history.csv", "Round,Group,Student\n1,1,a\n1,1,gone\n1,1,b\n2,1,a\n2,1,b\n"),
    ]);
    let result = folder.solve("");
    assert_eq!(result["objective"], 350);
    assert_eq!(findings(&result), "");
}

#[test]
fn every_method_keeps_the_hard_rules_and_none_beats_auto() {
    let folder = cohort();
    let least = folder.solve("")["objective"].as_f64();
    for start in ["random", "greedy", "matching", "ilp"] {
        for improve in ["none", "descent", "tabu", "tabu-worst", "annealing", "matching"] {
            let result = folder.solve(&format!("--set groups.start={start} --set groups.improve={improve}"));
            let group = places(&result);
            assert!(group["L1"] == group["a"] && group["L1"] != group["L2"] && group["b"] == "2", "{result}");
            assert!(members_by_group(&result).values().all(|members| members.len() == 3), "{result}");
            assert!(result["bound"].as_f64() <= least && least <= result["objective"].as_f64(), "{result}");
        }
    }

    let compared = folder.run("compare in --json").json();
    assert_includes(
        &compared,
        json!({"results": [{"name": "auto", "objective": least}, {"name": "random"}]}),
    );
    assert_eq!(items(&compared["results"]).len(), 11);
}

#[test]
fn groups_made_by_hand_are_checked_and_priced() {
    let folder = cohort();
    folder.write("hand.csv", "Student,Group\nL1,1\nL2,1\nb,1\nc,1\na,2\nnobody,2\n");
    let answer = folder.run("compare in --with hand.csv --json").json();
    let broken = items(&answer["violations"])
        .iter()
        .map(|violation| format!("{} {}", text(&violation["quota"]), text(&violation["place"])));
    assert_eq!(Vec::from_iter(broken), ["size 1", "size 2", "leaders 1", "picks 1", "fixed 1"]);
    assert_includes(
        &answer,
        json!({"results": [{}, {"objective": 450, "placed": 5}], "missing_students": ["d"], "unknown_students": ["nobody"]}),
    );

    folder.write("in/hand.csv", "Student,Group\nL1,1\nL2,2\na,1\nb,2\nc,1\nd,2\n");
    folder.write(
        "in/students.csv",
        folder.read("in/students.csv").replace(",Group", ",Room").replace("d,FR", "d,DE"),
    );
    let beside = folder.run("compare in --with in/hand.csv --json").json();
    assert_includes(&beside["results"], json!([{"objective": 900}, {"objective": 1350}]));

    std::fs::remove_file(folder.path("in/hand.csv")).unwrap();
    folder.run("solve in --out own.xlsx").ok();
    let own = folder.run("compare in --with own.xlsx --json").json();
    assert_eq!(own["violations"], json!([]));
    assert_eq!(own["results"][0]["objective"], own["results"][1]["objective"]);
}
