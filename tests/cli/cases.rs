//! Every folder under `fixtures/cases`, against the runs in its `expect.toml`.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{
    FinishedRun, TestFolder, assert_has, findings, fixture, includes, items, members_by_group, places, text,
};

/// The keys of a run that say how to start it, or how it ends. Every other key is about the JSON that it prints.
const KEYS_NOT_ABOUT_JSON: [&str; 7] = ["command", "args", "exit", "error", "exported", "may_ask", "may_fix"];

/// What an expectation is compared with: a field of the JSON, or something worked out from it.
fn observed(key: &str, result: &Value, expected: &Value) -> Value {
    match key {
        "place" => json!(places(result)),
        "loads" => {
            members_by_group(result).into_iter().map(|((_, place), members)| (place, members.len())).collect()
        }
        "sizes" => json!(sorted_group_sizes(result)),
        "no_repeats" => json!(rounds_before_a_repeat(result)),
        "together" => those_that_hold(expected, |pair| share_a_group(result, pair)),
        "apart" => those_that_hold(expected, |pair| !share_a_group(result, pair)),
        "findings" => those_that_hold(expected, |words| has_finding_with(result, text(words))),
        _ => result[key].clone(),
    }
}

fn those_that_hold(expectations: &Value, holds: impl Fn(&Value) -> bool) -> Value {
    items(expectations).iter().filter(|expectation| holds(expectation)).cloned().collect()
}

fn share_a_group(result: &Value, pair: &Value) -> bool {
    let groups = places(result);
    groups[text(&pair[0])] == groups[text(&pair[1])]
}

fn has_finding_with(result: &Value, words: &str) -> bool {
    items(&result["findings"]).iter().any(|finding| text(&finding["message"]).contains(words))
}

fn sorted_group_sizes(result: &Value) -> Vec<usize> {
    let mut sizes: Vec<usize> = members_by_group(result).values().map(Vec::len).collect();
    sizes.sort_unstable();
    sizes
}

fn rounds_before_a_repeat(result: &Value) -> u64 {
    let mut met = BTreeSet::new();
    let mut last_round = 0;
    for ((round, _), members) in members_by_group(result) {
        for &first in &members {
            for &second in &members {
                if first < second && !met.insert((first, second)) {
                    return round - 1;
                }
            }
        }
        last_round = round;
    }
    last_round
}

/// The texts that a run lists under a key, which it may leave out.
fn listed<'a>(run: &'a Value, key: &str) -> Vec<&'a str> {
    run.get(key).map_or(Vec::new(), |list| items(list).iter().map(text).collect())
}

/// The flags of the likeliest answer to each question, and of the first fix, where the run allows those.
fn remedies(case: &Path, run: &Value) -> Vec<String> {
    let folder = TestFolder::empty();
    let mut flags: Vec<String> = Vec::new();
    if run["may_ask"] != true && run["may_fix"] != true {
        return flags;
    }
    loop {
        let mut command = folder.command("check . --json");
        let finished = FinishedRun::of(command.current_dir(case).args(listed(run, "args")).args(&flags));
        let output: Value = serde_json::from_str(&finished.stdout).unwrap();
        let settings = match run["may_fix"] == true {
            true if flags.is_empty() => &output["findings"][0]["fix"],
            _ => &output["questions"][0]["answers"][0]["set"],
        };
        if settings.is_null() {
            break;
        }
        flags.extend(items(settings).iter().map(|setting| format!("--set={}", text(setting))));
    }
    flags
}

fn check_run(case: &Path, run: &Value) {
    let folder = TestFolder::empty();
    let exported_cells = listed(run, "exported");
    let mut command = folder.command(run["command"].as_str().unwrap_or("solve"));
    command.current_dir(case).args([".", "--json"]).args(listed(run, "args")).args(remedies(case, run));
    if !exported_cells.is_empty() {
        command.arg("--out").arg(folder.path("out.csv"));
    }

    let finished = FinishedRun::of(&mut command);
    let expected_status = run["exit"].as_i64().unwrap_or(0);
    assert_eq!(i64::from(finished.status), expected_status, "{case:?} {run}: {}", finished.stderr);
    assert_has(&finished.stderr, &listed(run, "error"));
    for cell in exported_cells {
        assert!(folder.read("out.csv").split([',', '\n']).any(|own| own == cell), "{case:?}: no cell {cell}");
    }

    for (key, expected) in run.as_object().unwrap() {
        if KEYS_NOT_ABOUT_JSON.contains(&key.as_str()) {
            continue;
        }
        let result: Value = serde_json::from_str(&finished.stdout).unwrap();
        let actual = observed(key, &result, expected);
        assert!(
            includes(&actual, expected),
            "{case:?}: {key} is {actual}, not {expected}\n{}",
            findings(&result)
        );
    }
}

fn check_cases(topic: &str) {
    let cases = Vec::from_iter(fixture(topic).read_dir().unwrap().map(|entry| entry.unwrap().path()));
    assert!(!cases.is_empty());
    for case in cases {
        let expected: Value =
            toml::from_str(&std::fs::read_to_string(case.join("expect.toml")).unwrap()).unwrap();
        for run in items(&expected["run"]) {
            check_run(&case, run);
        }
    }
}

#[test]
fn exchange() {
    check_cases("exchange");
}

#[test]
fn projects() {
    check_cases("projects");
}

#[test]
fn groups() {
    check_cases("groups");
}

#[test]
fn explain() {
    check_cases("explain");
}

#[test]
fn files() {
    check_cases("files");
}

#[test]
fn reading() {
    check_cases("reading");
}
