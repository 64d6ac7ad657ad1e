//! Every folder under `fixtures/cases`, against the runs in its `expect.toml`.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::desk::{Desk, Done, assert_has, findings, fixture, includes, items, places, teams, text};

/// What an expectation is compared with: a field of the JSON, or something worked out from it.
fn observed(key: &str, result: &Value, want: &Value) -> Value {
    let pairs = |shared: bool| {
        let group = |student: &Value| places(result)[text(student)];
        items(want).iter().filter(|pair| (group(&pair[0]) == group(&pair[1])) == shared).cloned().collect()
    };
    match key {
        "place" => json!(places(result)),
        "loads" => teams(result).into_iter().map(|((_, place), members)| (place, members.len())).collect(),
        "sizes" => {
            let mut sizes: Vec<usize> = teams(result).values().map(Vec::len).collect();
            sizes.sort_unstable();
            json!(sizes)
        }
        "no_repeats" => json!(rounds_before_a_repeat(result)),
        "together" => pairs(true),
        "apart" => pairs(false),
        "findings" => {
            let said =
                |word: &&Value| items(&result[key]).iter().any(|f| text(&f["message"]).contains(text(word)));
            items(want).iter().filter(said).cloned().collect()
        }
        _ => result[key].clone(),
    }
}

fn rounds_before_a_repeat(result: &Value) -> u64 {
    let (mut met, mut rounds) = (BTreeSet::new(), 0);
    for ((round, _), members) in teams(result) {
        let mut pairs =
            members.iter().flat_map(|&a| members.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
        if !pairs.all(|pair| met.insert(pair)) {
            return round - 1;
        }
        rounds = round;
    }
    rounds
}

fn check_run(folder: &Path, run: &Value) {
    let desk = Desk::empty();
    let words = |key: &str| run.get(key).map_or(Vec::new(), |list| items(list).iter().map(text).collect());
    let mut command = desk.command(run["command"].as_str().unwrap_or("solve"));
    command.current_dir(folder).args([".", "--json"]).args(words("args"));
    if !words("exported").is_empty() {
        command.arg("--out").arg(desk.path("out.csv"));
    }
    let done = Done::of(&mut command);
    assert_eq!(i64::from(done.status), run["exit"].as_i64().unwrap_or(0), "{folder:?} {run}: {}", done.err);
    assert_has(&done.err, &words("error"));
    for cell in words("exported") {
        assert!(desk.read("out.csv").split([',', '\n']).any(|own| own == cell), "{folder:?}: no cell {cell}");
    }
    let about_the_run = ["command", "args", "exit", "error", "exported"];
    for (key, want) in
        run.as_object().unwrap().iter().filter(|(key, _)| !about_the_run.contains(&key.as_str()))
    {
        let result: Value = serde_json::from_str(&done.out).unwrap();
        let got = observed(key, &result, want);
        assert!(includes(&got, want), "{folder:?}: {key} is {got}, not {want}\n{}", findings(&result));
    }
}

fn check_folders(topic: &str) {
    let folders = Vec::from_iter(fixture(topic).read_dir().unwrap().map(|entry| entry.unwrap().path()));
    assert!(!folders.is_empty());
    for folder in folders {
        let expected: Value =
            toml::from_str(&std::fs::read_to_string(folder.join("expect.toml")).unwrap()).unwrap();
        items(&expected["run"]).iter().for_each(|run| check_run(&folder, run));
    }
}

#[test]
fn exchange() {
    check_folders("exchange");
}

#[test]
fn projects() {
    check_folders("projects");
}

#[test]
fn groups() {
    check_folders("groups");
}

#[test]
fn explain() {
    check_folders("explain");
}

#[test]
fn files() {
    check_folders("files");
}
