//! Teams for any roster: parts and sizes, suggested rules, requests, and exports for learning platforms.

use serde_json::Value;

use crate::support::{TestFolder, assert_has, findings, items, places, text};

const ROSTER: &str = "\
name,canvas_user_id,login_id,sections,group_name,Major,GPA,Work with,Rather not with,Free [Monday]
Ada Ash,0501,ada,Lab 2,Old 1,Art,3.1,Bo Birch,,9AM;1PM
Bo Birch,502,bo,Lab 2,Old 1,Law,2.4,Ada Ash and Eli Elm,Cy Cedar,9AM
Cy Cedar,503,cy,Lab 2,Old 1,Art,3.9,Di Dale,,1PM
Di Dale,504,di,Lab 2,Old 2,Law,2.0,none,,1PM;4PM
Eli Elm,505,eli,Lab 10,Old 2,Art,3.3,,,
Fay Fir,506,fay,Lab 10,Old 2,Law,2.8,,,4PM
";

fn roster() -> TestFolder {
    TestFolder::with(&[("roster.csv", ROSTER), ("matchdesk.toml", "groups.size = 2")])
}

/// Solves with the fix of the finding that has these words.
fn solve_with_fix(folder: &TestFolder, flags: &str, words: &str) -> Value {
    let result = folder.solve(flags);
    let finding = items(&result["findings"]).iter().find(|finding| text(&finding["message"]).contains(words));
    let mut command = folder.command(&format!("solve in --json {flags}"));
    for setting in items(&finding.unwrap_or_else(|| panic!("{}", findings(&result)))["fix"]) {
        command.args(["--set", text(setting)]);
    }
    serde_json::from_slice(&command.output().unwrap().stdout).unwrap()
}

#[test]
fn without_a_rule_the_groups_are_called_random_and_rules_are_offered() {
    let folder = roster();
    let summary = folder.run("solve in").ok();
    assert_has(&summary, &[", random", "Keep groups within sections", "Share Major evenly", "Balance GPA"]);
    assert_has(
        &summary,
        &["Put together those who ask (Work with)", "Keep apart those who ask", "Find common hours"],
    );
    assert!(!summary.to_lowercase().contains("proven") && !summary.contains("group_name"), "{summary}");
    TestFolder::with(&[("students.csv", "Student,Mark\na,1\nb,2\nc,4\n")])
        .run("check in --strict")
        .says(&["Balance Mark"]);

    let result = solve_with_fix(&folder, "", "The columns suggest 6 rules");
    let groups = Vec::from_iter(places(&result).into_values());
    assert!(groups[0] == groups[1] && groups[2] == groups[3] && groups[4..] == ["3", "3"], "{groups:?}");
}

#[test]
fn the_rules_stand_beside_a_random_split_and_doubtful_names_are_findings() {
    let folder = roster();
    folder.write(
        "in/matchdesk.toml",
        "[groups]\nsize = 2\nwithin = 'sections'\nrule = [{ kind = 'with', column = 'Work with', weight = 9 },\n\
         { kind = 'overlap', column = 'Free [Monday]', weight = 9 }, { kind = 'balance', column = 'GPA', weight = 1 }]",
    );
    folder.run("solve in").says(&[
        "At random",
        "wishes met 3 of 3",
        "can meet 3 of 3",
        "by the column \"GPA\"",
    ]);
    assert!(!findings(&folder.solve("")).contains("Work with"));
    folder.run("solve in --set groups.start=ilp").fails(2, &["with Work with", "auto"]);

    folder.append("in/roster.csv", "Ada Ash,507,ada2,Lab 10,,Art,3,Fay Fri,,\n");
    assert_has(
        &findings(&folder.solve("")),
        &["\"Ada Ash\", which is the name of several", "\"Fay Fri\", which is not among"],
    );
}

#[test]
fn what_cannot_hold_is_named() {
    let folder = roster();
    let within = "solve in --set groups.within=sections";
    folder
        .run(&format!("{within} --set groups.together=[[bo,fay]]"))
        .fails(3, &["bo and fay", "Lab 2", "Lab 10"]);
    folder.run(&format!("{within} --pin fay=1")).fails(3, &["fay", "group 1", "Lab 10"]);
    folder.run(&format!("{within} --set groups.sizes=[3,3]")).fails(2, &["Lab 2 has 4", "Lab 10 has 2"]);
    folder.run("solve in --set groups.sizes=[3,4]").fails(2, &["adds up to 7", "6 students"]);
    folder.run("solve in --set groups.within=Campus").fails(2, &["groups.within", "Campus", "sections"]);
    assert_eq!(places(&folder.solve("--set groups.within=sections --set groups.sizes=[1,3,2]"))["fay"], "3");

    folder.write("hand.csv", "Student,Group\nada,a\nbo,a\ncy,b\neli,b\ndi,c\nfay,c\n");
    folder.run("compare in --set groups.within=sections --with hand.csv").says(&["Group b: mixes"]);
}

#[test]
fn advice_on_sizes_and_repeats_has_fixes_that_work() {
    let folder = TestFolder::with(&[("students.csv", "Student\na\nb\nc\nd\ne\n")]);
    assert_eq!(findings(&solve_with_fix(&folder, "--set groups.size=2", "has one student")), "");
    assert_eq!(
        findings(&solve_with_fix(&folder, "--set groups.size=3 --set groups.count=1", "conflict")),
        ""
    );
    let rising =
        solve_with_fix(&folder, "--withdraw e --set groups.size=2 --set groups.rounds=7", "third meeting");
    assert_eq!(rising["objective"], 350 * (6 + 2 * 2));

    let fixed = TestFolder::with(&[(
        "students.csv",
        "Student,Gender,Group\na,F,1\nb,M,1\nc,M,1\nd,F,2\ne,M,2\nf,M,2\n",
    )]);
    fixed.run("solve in").says(&[
        "nothing was mixed",
        "2 students are the only one of their gender",
        "not-alone Gender",
    ]);
    assert_eq!(findings(&solve_with_fix(&fixed, "", "nothing was mixed")), "");
}

#[test]
fn each_platform_gets_its_own_columns_and_no_old_teams() {
    let folder = roster();
    let pins = "--pin ada=2 --pin bo=2";
    folder.run(&format!("solve in {pins} --for canvas --out in/canvas.csv")).ok();
    let canvas = std::fs::read_to_string(folder.path("in/canvas.csv")).unwrap();
    assert!(
        canvas.starts_with("canvas_user_id,group_name\r\n") && canvas.contains("0501,Group 2\r\n502,Group 2"),
        "{canvas}"
    );
    assert_eq!((canvas.lines().count(), folder.solve("")["students"].as_u64()), (7, Some(6)));
    folder.run("solve in --for moodle --out m.csv").fails(2, &["username", "Bulk user actions"]);
    folder.run("solve in --for canvas --out c.xlsx").fails(2, &[".csv"]);

    let folder =
        TestFolder::with(&[("roster.csv", "Last Name,First Name,Username\nAsh,Ada,aash\nBirch,Bo,bbirch\n")]);
    folder.run("solve in --for moodle --out m.csv").fails(2, &["groups.course"]);
    folder.run("solve in --for moodle --set groups.course=BIO101 --out m.csv").ok();
    assert_eq!(folder.read("m.csv"), "username,course1,group1\naash,BIO101,Group 1\nbbirch,BIO101,Group 1\n");
    folder.run("solve in --for blackboard --out b.csv").ok();
    assert_eq!(folder.read("b.csv"), "Group Code,User Name\nGroup1,aash\nGroup1,bbirch\n");
}
