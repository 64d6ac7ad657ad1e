//! What students send after publishing: entering one answer, and importing answers or second lists.

use std::path::{Path, PathBuf};

use super::proposals;
use crate::base::error::{Error, Result};
use crate::base::text::count;
use crate::edits::{Change, Edit};
use crate::input::candidates;
use crate::report::{Link, Proposal};
use crate::settings::Reply;
use crate::settings::keys::Action;
use crate::tui::actions::paths::existing_path;
use crate::tui::dialogs::{MenuItem, Picker, Prompt};
use crate::tui::state::AppState;
use crate::workspace::{ReadChanges, RoundFiles};

/// A kind of file that can be imported.
struct Importable {
    title: &'static str,
    columns: &'static str,
    noun: &'static str,
    as_round_files: fn(PathBuf) -> RoundFiles,
}

const ANSWERS: Importable = Importable {
    title: "Import answers",
    columns: "a table of student and answer",
    noun: "answer",
    as_round_files: |path| RoundFiles { answers: Some(path), ..RoundFiles::default() },
};
const SECOND_LISTS: Importable = Importable {
    title: "Import second lists",
    columns: "a table of student and new choices",
    noun: "second list",
    as_round_files: |path| RoundFiles { second_lists: Some(path), ..RoundFiles::default() },
};

pub fn open_menu(state: &mut AppState) {
    let (Some(open), Some(result)) = (&state.open_work, state.result()) else { return };
    let Some(published) = open.edits().published() else {
        let key = state.keymap.label(Action::Publish);
        return state.status.say(format!("Students answer a published result. {key} publishes this one."));
    };

    let mut items = Vec::new();
    let mut title = "Answers".to_owned();
    let mut intro =
        format!("Once anyone has answered, silence counts as {}.", open.settings.rounds.silence.name());
    if let Link::Student(student) = state.panes.subject() {
        let students = &result.request().input.students;
        let id = students.ids.get(student);
        let told = published.get(id).filter(|told| !told.is_unmatched());
        title = format!("The answer of {}", students.id_and_name(student));
        let place = told.map_or_else(|| "no place".into(), |told| result.describe_assignment(told));
        intro = format!("They were told {place}. {intro}");
        items = answer_items(id, told.is_some(), open.edits().reply_of(id));
    }
    for kind in [&ANSWERS, &SECOND_LISTS] {
        items.push(MenuItem::action(format!("{}…", kind.title), kind.columns, move |state| {
            ask_for_file(state, kind)
        }));
    }
    state.open_dialog(Picker::menu(title, items).with_intro(intro));
}

fn answer_items(id: &str, was_told_a_place: bool, present: Option<Reply>) -> Vec<MenuItem> {
    let item = |label: &str, note: &str, digit, proposal: Proposal| {
        MenuItem::action(label, note, move |state| _ = proposals::apply_or_show_error(state, &proposal))
            .with_digit(digit)
    };
    let answer = |reply: Reply, did: &str| {
        Proposal::new(format!("{id} {did}"), vec![Edit::answer(id).to(reply.name())])
    };
    let mut items = Vec::new();
    if was_told_a_place {
        items.push(item("Accepted", "stays there", 1, answer(Reply::Accepted, "has accepted")));
        items.push(item(
            "Waiting",
            "keeps it, unless a better choice comes free",
            2,
            answer(Reply::Waiting, "waits"),
        ));
    }
    let effect = if was_told_a_place { "leaves, and the seat is free" } else { "no longer wants a place" };
    items.push(item("Declined", effect, 3, answer(Reply::Declined, "has declined")));
    if let Some(reply) = present {
        let taking_back = Proposal::new(format!("{id} has not answered"), vec![(Edit::answer(id), None)]);
        items.push(item("No answer", &format!("takes \"{}\" back", reply.name()), 0, taking_back));
    }
    items
}

fn ask_for_file(state: &mut AppState, kind: &'static Importable) {
    let intro =
        format!("The path of {}. What it says replaces what those students sent before.", kind.columns);
    state
        .open_dialog(Prompt::new(kind.title, intro, |state, text| import(state, kind, existing_path(text)?)));
}

fn import(state: &mut AppState, kind: &Importable, path: PathBuf) -> Result<()> {
    let (Some(open), Some(input)) = (&state.open_work, state.input()) else { return Ok(()) };
    let files = (kind.as_round_files)(path.clone());
    let ReadChanges { mut changes, findings } = files.read(&input, &open.settings.reading, open.edits())?;
    if changes.is_empty() {
        return Err(Error::about_path(&path, format!("it has no {}.", kind.noun)));
    }
    let label = format!("Imported {}", count(changes.len(), kind.noun));
    changes.extend(leaving_out_of_input(&open.source.paths, &path));

    if let Some((first, others)) = findings.split_first() {
        let more = if others.is_empty() { String::new() } else { format!(" And {} like it.", others.len()) };
        state.status.notice = Some(format!("{first}{more}"));
    }
    proposals::apply_and_solve(state, &Proposal::new(label, changes));
    Ok(())
}

/// A file that lies in the folder of the input must not be read as a part of it later.
fn leaving_out_of_input(input_paths: &[PathBuf], file: &Path) -> Option<Change> {
    let canonical = file.canonicalize().ok()?;
    let beside = candidates(input_paths)
        .into_iter()
        .find(|path| path.canonicalize().is_ok_and(|path| path == canonical))?;
    Some(Edit::setting(&format!("tables.{}", beside.file_name()?.display())).to("skip"))
}
