//! What all commands share: streams, exit codes, settings, help, and made-up input.

use std::process::Stdio;

use serde_json::json;

use crate::support::{FinishedRun, TestFolder, assert_has, exchange_input, findings, projects_input};

const COMMANDS: [&str; 7] = ["demo", "solve", "check", "explain", "seats", "compare", "simulate"];

#[test]
fn a_later_layer_of_settings_wins() {
    let folder = exchange_input(&["U,Erasmus,1,"], &["a,,U,,"]);
    let factor_setting = |value: u32| format!("[exchange]\npriority_factor = {value}\n");
    assert_eq!(folder.solve("")["objective"], 1);

    folder.write("config/config.toml", factor_setting(2) + "rank_costs = [10, 20, 30]");
    assert_eq!(folder.solve("")["objective"], 20);

    folder.write("in/matchdesk.toml", factor_setting(3));
    assert_eq!(folder.solve("")["objective"], 30);
    assert_eq!(folder.run("solve in/students.csv in/agreements.csv --json").json()["objective"], 30);

    folder.write("own.toml", factor_setting(4));
    assert_eq!(folder.solve("--config own.toml")["objective"], 40);

    let edit = json!([{"kind": "setting", "name": "exchange.priority_factor"}, "5"]);
    folder.write("edits.json", json!({"matchdesk_edits": 1, "edits": [edit]}).to_string());
    assert_eq!(folder.solve("--edits edits.json --config own.toml")["objective"], 50);
    assert_eq!(
        folder.solve("--set exchange.priority_factor=6 --edits edits.json --config own.toml")["objective"],
        60
    );
    assert_eq!(folder.solve("--set exchange.priority_factor=")["objective"], 10);
}

#[test]
fn a_setting_out_of_range_is_refused_by_name() {
    let folder = exchange_input(&["U,Erasmus,1,"], &["a,,U,,"]);
    for setting in [
        "exchange.priority_factor=0",
        "exchange.priority_factor=inf",
        "exchange.unmatched_cost=-1",
        "exchange.rank_costs=[1,x,3]",
        "exchange.short_lists=maybe",
        "projects.top_choices=1.5",
        "projects.off_list=2",
        "groups.size=0",
        "groups.rounds=0",
        "solve.seed=-1",
        "solve.time_limit=-1",
    ] {
        let (name, _) = setting.split_once('=').unwrap();
        folder.run(&format!("solve in --set {setting}")).fails(2, &[name, "must be"]);
    }

    folder.run("solve in --set solve.sead=2").fails(2, &["Did you mean \"solve.seed\"?"]);
    folder.run("solve in --set solve.seed").fails(2, &["KEY=VALUE"]);
    folder.run("solve in --config gone.toml").fails(2, &["gone.toml", "no such file"]);
}

#[test]
fn results_go_to_stdout_and_findings_and_timings_to_stderr() {
    let folder = exchange_input(&["U,Erasmus,1,"], &["a,,U,,"]);
    for command in ["solve", "explain", "seats", "compare"] {
        let run = folder.run(&format!("{command} in --json --timings"));
        let (labels, values): (Vec<&str>, Vec<&str>) =
            run.stderr.lines().map(|line| line.split_once(' ').unwrap()).unzip();
        assert_eq!(labels, ["warning:", "read", "solve", "write"]);
        assert!(values[1..].iter().all(|seconds| seconds.parse::<f64>().is_ok()));
        assert_has(&findings(&run.json()), &["a lists 1 choice"]);
    }
    assert_has(&folder.run("solve in --saved").stderr, &["nothing is saved"]);
    assert!(!folder.path("config").exists());
}

#[test]
fn check_fails_on_findings_only_when_strict() {
    let folder = exchange_input(&["U,Erasmus,1,"], &["a,,U,,"]);
    folder.run("check in").says(&["students.csv, row 2", "1 finding."]);
    assert_eq!(folder.run("check in --strict").status, 1);
    assert_eq!(folder.run("check in --strict --json").status, 1);
    folder.run("check in --strict --set exchange.min_choices=1").says(&["No findings."]);
    TestFolder::demo("groups")
        .run("check in --strict --set groups.rounds=9 --set solve.time_limit=0")
        .says(&["No findings."]);
}

#[test]
fn bad_usage_exits_2() {
    let folder = TestFolder::empty();
    folder.run("solve").fails(2, &["<PATH>"]);
    folder.run("solve gone").fails(2, &["gone"]);
    folder.run("solve in --jsno").fails(2, &["--json"]);
    folder.run("slove in").fails(2, &["Did you mean \"matchdesk solve\"?"]);
    folder.run("--set solve.seed=2 solve in").fails(2, &["solve"]);
    folder.run("simulate exchange in --students 0").fails(2, &["--students"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = TestFolder::demo("exchange");
    for line in ["solve in --json", "solve in", "check in", "explain in", "man", "completions zsh", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status =
            folder.command(line).stdout(writer.try_clone().unwrap()).stderr(Stdio::from(writer)).status();
        assert_eq!(status.unwrap().code(), Some(0), "{line}");
    }
}

fn is_unprintable(letter: char) -> bool {
    letter != '\n' && (letter.is_control() || letter == '\u{202e}')
}

#[test]
fn control_characters_in_data_never_reach_the_terminal() {
    let controls = "\u{1b}[2J\u{9b}1m\u{7}\u{202e}";
    let places = projects_input(
        &format!("J{controls},0,1,A{controls}\n"),
        &format!("a{controls},J{controls},X{controls},,\nb{controls},J{controls},,,\n"),
    );
    let groups = TestFolder::with(&[(
        "students.csv",
        format!("Student,Nationality\na{controls},N{controls}\nb,N{controls}\n"),
    )]);
    let lines = [
        "solve in",
        "solve in --json",
        "check in",
        "explain in",
        "seats in",
        "compare in --with first-choices",
    ];
    let with_typed_controls = ["solve in --withdraw", "solve in --set", "solve", "solve in --job"]
        .map(|line| format!("{line} z{controls}"));

    for folder in [places, groups] {
        for line in lines.into_iter().chain(with_typed_controls.iter().map(String::as_str)) {
            let FinishedRun { stdout, stderr, .. } = folder.run(line);
            assert!(
                !stdout.contains(is_unprintable) && !stderr.contains(is_unprintable),
                "{line:?}: {stdout:?} {stderr:?}"
            );
        }
        assert_has(&folder.run("solve in").ok(), &["a\u{fffd}[2J"]);
    }
}

#[test]
fn a_table_is_not_cut_in_a_pipe() {
    let name = "Long".repeat(40);
    projects_input(&format!("{name},0,1,\n"), &format!("a,{name},,,\nb,{name},,,\n"))
        .run("seats in")
        .says(&[&name]);
}

#[test]
fn help_the_man_page_and_completions_know_every_command() {
    let folder = TestFolder::empty();
    for line in ["--help", "man", "completions bash", "completions fish", "completions zsh"] {
        folder.run(line).says(&COMMANDS);
    }
    for command in COMMANDS {
        folder.run(&format!("{command} --help")).says(&["Example", &format!("matchdesk {command} ")]);
    }
    folder.run("--version").says(&[env!("CARGO_PKG_VERSION")]);
}

#[test]
fn made_up_input_solves_and_never_replaces_other_data() {
    for job in ["exchange", "projects", "groups"] {
        let folder = TestFolder::empty();
        let simulate = |more: &str| folder.run(&format!("simulate {job} in --students 23 {more}"));
        simulate("--seed 2").says(&["made up"]);
        let result = folder.solve("");
        assert_eq!(result["job"], job);
        assert_eq!(result["students"], 23);
        assert_eq!(findings(&result), "");

        let students = folder.read("in/students.csv");
        simulate("--seed 2").ok();
        simulate("--seed 3").fails(2, &["already there", "--force"]);
        assert_eq!(folder.read("in/students.csv"), students);
        simulate("--seed 3 --force").ok();
        assert_ne!(folder.read("in/students.csv"), students);
    }
}
