//! Every answer and every fix that the fixtures offer leads on when it is given as printed.

use std::path::Path;

use serde_json::Value;

use crate::support::{FinishedRun, TestFolder, assert_has, findings, fixture, items, places, text};

const MOST_QUESTIONS: usize = 4;

fn check(case: &Path, settings: &[String]) -> FinishedRun {
    let folder = TestFolder::empty();
    let mut command = folder.command("check");
    command.current_dir(case).args([".", "--json"]);
    FinishedRun::of(command.args(settings.iter().map(|setting| format!("--set={setting}"))))
}

fn with(given: &[String], more: &Value) -> Vec<String> {
    given.iter().cloned().chain(items(more).iter().map(|setting| text(setting).to_owned())).collect()
}

/// Follows each answer to its end, and each fix there one step. Returns how many it has followed.
fn follow(case: &Path, given: &[String], asked: &[&Value]) -> usize {
    let run = check(case, given);
    let Ok(output) = serde_json::from_str::<Value>(&run.stdout) else {
        assert!(given.is_empty(), "{case:?} {given:?} leads to an error: {}", run.stderr);
        return 0;
    };
    let Some(question) = output["questions"].get(0) else { return follow_fixes(case, given, &output) };
    assert!(
        !asked.contains(&question) && asked.len() < MOST_QUESTIONS,
        "{case:?} {given:?} asks again: {question}"
    );
    assert!(run.status == 2 && !items(&question["answers"]).is_empty(), "{case:?} {given:?}: {question}");

    let asked = [asked, &[question]].concat();
    items(&question["answers"])
        .iter()
        .map(|answer| 1 + follow(case, &with(given, &answer["set"]), &asked))
        .sum()
}

fn follow_fixes(case: &Path, given: &[String], output: &Value) -> usize {
    let fixable: Vec<&Value> =
        items(&output["findings"]).iter().filter(|finding| !finding["fix"].is_null()).collect();
    for finding in &fixable {
        let run = check(case, &with(given, &finding["fix"]));
        let after: Value = serde_json::from_str(&run.stdout)
            .unwrap_or_else(|_| panic!("{case:?} {finding}: {}", run.stderr));
        assert!(!items(&after["findings"]).contains(finding), "{case:?}: the fix leaves {finding}");
    }
    fixable.len()
}

#[test]
fn every_answer_and_fix_of_the_fixtures_leads_on() {
    let mut followed = 0;
    for topic in ["reading", "files", "exchange", "projects"] {
        for case in fixture(topic).read_dir().unwrap() {
            followed += follow(&case.unwrap().path(), &[], &[]);
        }
    }
    assert!(followed > 40, "only {followed} were offered");
}

#[test]
fn an_answer_can_be_pasted_into_a_shell_whatever_the_header_has() {
    let header = "\"It's \"\"$HOME\"\" (1=best)\"";
    let folder = TestFolder::with(&[
        ("p.csv", format!("Project,{header}\nA,2\n")),
        ("s.csv", "Student,Choice 1\na,A\nb,A\n".into()),
    ]);
    let printed = folder.run("solve in").stderr;
    let flags = printed.lines().find(|line| line.contains("--set")).unwrap();

    let mut shell = std::process::Command::new("sh");
    let words = shell.args(["-c", &format!("printf '%s\\n' {flags}")]).output().unwrap().stdout;
    let mut command = folder.command("solve in --json");
    assert_eq!(FinishedRun::of(command.args(String::from_utf8(words).unwrap().lines())).json()["placed"], 2);
}

#[test]
fn a_setting_without_effect_is_named_unless_it_serves_all_inputs() {
    let folder = TestFolder::case("reading/idle-setting");
    let idle = "--set groups.size=3 --set projects.seats=2 --set solve.method=first-come --set solve.objective=greedy";
    assert_has(&findings(&folder.solve(idle)), &["groups.size", "projects.seats", "solve.objective"]);

    std::fs::create_dir_all(folder.path("config")).unwrap();
    folder
        .write("config/config.toml", "groups.size = 3\ncolumns.Boss = 'leader'\ntables.'old.csv' = 'skip'\n");
    let mut command = folder.command("solve in --json");
    let result = FinishedRun::of(command.env("MATCHDESK_CONFIG_DIR", folder.path("config"))).json();
    assert_eq!(findings(&result), "");
}

#[test]
fn a_pin_overrides_a_veto_with_a_finding() {
    let folder = TestFolder::with(&[
        ("supervisors.csv", "Supervisor,Max\nA,1\nB,1\n"),
        ("students.csv", "Student,Choice 1,Veto\ns1,A,B\ns2,A,\n"),
    ]);
    assert_eq!(places(&folder.solve(""))["s1"], "A");
    let pinned = folder.solve("--pin s1=B");
    assert_eq!(places(&pinned)["s1"], "B");
    assert_has(&findings(&pinned), &["s1 is pinned to B, which they have ruled out"]);
}
