//! Tables go in as text, through `load`, and what was read comes out as text.

mod beside_choices;
mod disguised;
mod doubts;
mod exchange;
mod folders;
mod groups;
mod layouts;
mod numbers_and_seats;
mod offices;
mod properties;
mod spellings;
mod students;

use std::path::PathBuf;

use tempfile::TempDir;

use super::*;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::TypedIndex;
use crate::base::question::{Answer, Question};
use crate::settings::{Job, Layer, Reading};

type Files<'a> = &'a [(&'a str, &'a str)];

const TOPICS: (&str, &str) = ("topics.csv", "Project,Max\nRobots,1\n\"Water, soil\",2\nCafé,1\n");

fn folder(files: Files) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn reading(settings: &str) -> Reading {
    Layer::parse("settings", settings).unwrap().resolve().unwrap().reading
}

fn try_with(files: Files, settings: &str) -> Result<Input> {
    load(&[folder(files).path().into()], None, &reading(settings), &Control::default())
}

fn read_with(files: Files, settings: &str) -> Input {
    try_with(files, settings).unwrap_or_else(|error| panic!("{error}\n{files:?}"))
}

fn read(files: Files) -> Input {
    read_with(files, "")
}

/// Reads input that must give no finding.
fn clean(files: Files) -> Input {
    let input = read(files);
    assert_eq!(findings(&input), "", "{files:?}");
    input
}

fn refusal(files: Files) -> Error {
    try_with(files, "").err().unwrap_or_else(|| panic!("accepted: {files:?}"))
}

fn question(files: Files) -> Question {
    match refusal(files) {
        Error::Unclear(_, question) => *question,
        other => panic!("no question: {other}"),
    }
}

/// The name of the first setting of the likeliest answer.
fn asked_setting(files: Files) -> String {
    question(files).answers[0].set[0].name.clone()
}

/// Reads the files with these answers, or fixes, given one after another.
fn try_answered(files: Files, answers: &[&Answer]) -> Result<Input> {
    let mut layer = Layer::default();
    for setting in answers.iter().flat_map(|answer| &answer.set) {
        // An answer is given as the command line takes it.
        let flag = setting.to_string();
        let (name, value) = flag.split_once('=').unwrap();
        layer.set(name, value).unwrap();
    }
    load(&[folder(files).path().into()], None, &layer.resolve().unwrap().reading, &Control::default())
}

fn findings(input: &Input) -> String {
    input.findings.iter().map(|finding| format!("{finding}\n")).collect()
}

#[track_caller]
fn assert_names(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "no {part:?} in: {text}");
    }
}

/// An index of whichever type is needed.
fn at<I: TypedIndex>(position: usize) -> I {
    I::new(position)
}

fn ids(input: &Input) -> Vec<&str> {
    input.students.ids.iter().collect()
}

/// "a: 1 Robots, 2 Café | b: 1 ?Typo".
fn lists(input: &Input) -> String {
    let places = input.places().unwrap();
    let shown = |choice: &Choice| match choice.place.get().checked_sub(places.ids.count()) {
        None => format!("{} {}", choice.rank, places.ids.get(choice.place)),
        Some(unknown) => format!("{} ?{}", choice.rank, places.choices.unknown[unknown]),
    };
    let list = |(id, list): (&str, &[Choice])| {
        format!("{id}: {}", list.iter().map(shown).collect::<Vec<_>>().join(", "))
    };
    input.students.ids.iter().zip(places.choices.lists.iter()).map(list).collect::<Vec<_>>().join(" | ")
}

fn projects(input: &Input) -> &Projects {
    let JobTables::Projects(projects) = &input.tables else { panic!("read as {:?}", input.job()) };
    projects
}
