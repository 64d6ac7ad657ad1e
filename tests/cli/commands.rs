//! What all commands share: streams, exit codes, settings, help, and made-up input.

use std::process::Stdio;

use serde_json::json;

use crate::desk::{Desk, Done, assert_has, findings};
use crate::exchange::office;
use crate::projects::department;

const COMMANDS: [&str; 7] = ["demo", "solve", "check", "explain", "seats", "compare", "simulate"];

#[test]
fn a_later_layer_of_settings_wins() {
    let desk = office(&["U,Erasmus,1,"], &["a,,U,,"]);
    let factor = |value: u32| format!("[exchange]\npriority_factor = {value}\n");
    assert_eq!(desk.solve("")["objective"], 1);
    desk.write("config/config.toml", factor(2) + "rank_costs = [10, 20, 30]");
    assert_eq!(desk.solve("")["objective"], 20);
    desk.write("in/matchdesk.toml", factor(3));
    assert_eq!(desk.solve("")["objective"], 30);
    assert_eq!(desk.run("solve in/students.csv in/agreements.csv --json").json()["objective"], 30);
    desk.write("own.toml", factor(4));
    assert_eq!(desk.solve("--config own.toml")["objective"], 40);
    let edit = json!([{"kind": "setting", "name": "exchange.priority_factor"}, "5"]);
    desk.write("edits.json", json!({"matchdesk_edits": 1, "edits": [edit]}).to_string());
    assert_eq!(desk.solve("--edits edits.json --config own.toml")["objective"], 50);
    assert_eq!(
        desk.solve("--set exchange.priority_factor=6 --edits edits.json --config own.toml")["objective"],
        60
    );
    assert_eq!(desk.solve("--set exchange.priority_factor=")["objective"], 10);
}

#[test]
fn a_setting_out_of_range_is_refused_by_name() {
    let desk = office(&["U,Erasmus,1,"], &["a,,U,,"]);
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
        desk.run(&format!("solve in --set {setting}"))
            .fails(2, &[setting.split('=').next().unwrap(), "must be"]);
    }
    desk.run("solve in --set solve.sead=2").fails(2, &["Did you mean \"solve.seed\"?"]);
    desk.run("solve in --set solve.seed").fails(2, &["KEY=VALUE"]);
    desk.run("solve in --config gone.toml").fails(2, &["gone.toml", "no such file"]);
}

#[test]
fn results_go_to_stdout_and_findings_and_timings_to_stderr() {
    let desk = office(&["U,Erasmus,1,"], &["a,,U,,"]);
    for command in ["solve", "explain", "seats", "compare"] {
        let done = desk.run(&format!("{command} in --json --timings"));
        let lines: Vec<(&str, &str)> = done.err.lines().map(|line| line.split_once(' ').unwrap()).collect();
        assert_eq!(Vec::from_iter(lines.iter().map(|line| line.0)), ["warning:", "read", "solve", "write"]);
        assert!(lines[1..].iter().all(|line| line.1.parse::<f64>().is_ok()));
        assert_has(&findings(&done.json()), &["a lists 1 choice"]);
    }
    assert_has(&desk.run("solve in --saved").err, &["nothing is saved"]);
    assert!(!desk.path("config").exists());
}

#[test]
fn check_fails_on_findings_only_when_strict() {
    let desk = office(&["U,Erasmus,1,"], &["a,,U,,"]);
    desk.run("check in").says(&["students.csv, row 2", "1 finding."]);
    assert_eq!(desk.run("check in --strict").status, 1);
    assert_eq!(desk.run("check in --strict --json").status, 1);
    desk.run("check in --strict --set exchange.min_choices=1").says(&["No findings."]);
    Desk::demo("groups")
        .run("check in --strict --set groups.rounds=9 --set solve.time_limit=0")
        .says(&["No findings."]);
}

#[test]
fn bad_usage_exits_2() {
    let desk = Desk::empty();
    desk.run("solve").fails(2, &["<PATH>"]);
    desk.run("solve gone").fails(2, &["gone"]);
    desk.run("solve in --jsno").fails(2, &["--json"]);
    desk.run("slove in").fails(2, &["Did you mean \"matchdesk solve\"?"]);
    desk.run("--set solve.seed=2 solve in").fails(2, &["solve"]);
    desk.run("simulate exchange in --students 0").fails(2, &["--students"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let desk = Desk::demo("exchange");
    for line in ["solve in --json", "solve in", "check in", "explain in", "man", "completions zsh", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status =
            desk.command(line).stdout(writer.try_clone().unwrap()).stderr(Stdio::from(writer)).status();
        assert_eq!(status.unwrap().code(), Some(0), "{line}");
    }
}

#[test]
fn control_characters_in_data_never_reach_the_terminal() {
    let nasty = "\u{1b}[2J\u{9b}1m\u{7}\u{202e}";
    let places = department(
        &format!("J{nasty},0,1,A{nasty}\n"),
        &format!("a{nasty},J{nasty},X{nasty},,\nb{nasty},J{nasty},,,\n"),
    );
    let groups =
        Desk::with(&[("students.csv", format!("Student,Nationality\na{nasty},N{nasty}\nb,N{nasty}\n"))]);
    let lines = [
        "solve in",
        "solve in --json",
        "check in",
        "explain in",
        "seats in",
        "compare in --with first-choices",
    ];
    let typed = ["solve in --withdraw", "solve in --set", "solve", "solve in --job"]
        .map(|line| format!("{line} z{nasty}"));
    for desk in [places, groups] {
        for line in lines.into_iter().chain(typed.iter().map(String::as_str)) {
            let Done { out, err, .. } = desk.run(line);
            let steers = |letter: char| letter != '\n' && (letter.is_control() || letter == '\u{202e}');
            assert!(!out.contains(steers) && !err.contains(steers), "{line:?}: {out:?} {err:?}");
        }
        assert_has(&desk.run("solve in").ok(), &["a\u{fffd}[2J"]);
    }
}

#[test]
fn a_table_is_not_cut_in_a_pipe() {
    let name = "Long".repeat(40);
    department(&format!("{name},0,1,\n"), &format!("a,{name},,,\nb,{name},,,\n"))
        .run("seats in")
        .says(&[&name]);
}

#[test]
fn help_the_man_page_and_completions_know_every_command() {
    let desk = Desk::empty();
    for line in ["--help", "man", "completions bash", "completions fish", "completions zsh"] {
        desk.run(line).says(&COMMANDS);
    }
    for command in COMMANDS {
        desk.run(&format!("{command} --help")).says(&["Example", &format!("matchdesk {command} ")]);
    }
    desk.run("--version").says(&[env!("CARGO_PKG_VERSION")]);
}

#[test]
fn made_up_input_solves_and_never_replaces_other_data() {
    for job in ["exchange", "projects", "groups"] {
        let desk = Desk::empty();
        let simulate = |more: &str| desk.run(&format!("simulate {job} in --students 23 {more}"));
        simulate("--seed 2").says(&["made up"]);
        let (result, students) = (desk.solve(""), desk.read("in/students.csv"));
        assert_eq!(
            (&result["job"], &result["students"], findings(&result).as_str()),
            (&json!(job), &json!(23), "")
        );
        simulate("--seed 2").ok();
        simulate("--seed 3").fails(2, &["already there", "--force"]);
        assert_eq!(desk.read("in/students.csv"), students);
        simulate("--seed 3 --force").ok();
        assert_ne!(desk.read("in/students.csv"), students);
    }
}
