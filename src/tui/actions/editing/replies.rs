//! What students send after publishing: entering one answer, and importing answers or second lists.

use std::path::{Path, PathBuf};

use super::{marked, proposals};
use crate::base::error::{Error, Result};
use crate::base::text::count;
use crate::edits::{Assignments, Change, Edit, EditValue, Edits};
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
    let students = &result.request().input.students;
    if marked::has_students(state) {
        let ids: Vec<&str> =
            marked::students(state).into_iter().map(|student| students.ids.get(student)).collect();
        title = format!("The answer of {}", count(ids.len(), "student"));
        items = answer_items(&ids, published, open.edits());
    } else if let Link::Student(student) = state.panes.subject() {
        let id = students.ids.get(student);
        let told = published.get(id).filter(|told| !told.is_unmatched());
        title = format!("The answer of {}", students.id_and_name(student));
        let place = told.map_or_else(|| "no place".into(), |told| result.describe_assignment(told));
        intro = format!("They were told {place}. {intro}");
        items = answer_items(&[id], published, open.edits());
    }
    for kind in [&ANSWERS, &SECOND_LISTS] {
        items.push(MenuItem::action(format!("{}…", kind.title), kind.columns, move |state| {
            ask_for_file(state, kind)
        }));
    }
    state.open_dialog(Picker::menu(title, items).with_intro(intro));
}

/// Only those who were told a place can accept it or wait.
fn answer_items(ids: &[&str], published: &Assignments, edits: &Edits) -> Vec<MenuItem> {
    let has_place = |id: &&str| published.get(*id).is_some_and(|told| !told.is_unmatched());
    let with_place: Vec<&str> = ids.iter().copied().filter(has_place).collect();
    let answered: Vec<&str> = ids.iter().copied().filter(|id| edits.reply_of(id).is_some()).collect();
    let leaving =
        if with_place.is_empty() { "no longer wants a place" } else { "leaves, and the seat is free" };
    let offers = [
        (
            1,
            "Accepted",
            "stays there",
            Some(Reply::Accepted),
            &with_place[..],
            ["has accepted", "have accepted"],
        ),
        (
            2,
            "Waiting",
            "keeps it, unless a better choice comes free",
            Some(Reply::Waiting),
            &with_place,
            ["waits", "wait"],
        ),
        (3, "Declined", leaving, Some(Reply::Declined), ids, ["has declined", "have declined"]),
        (0, "No answer", "takes the answer back", None, &answered, ["has not answered", "have not answered"]),
    ];

    let mut items = Vec::new();
    for (digit, title, note, reply, who, [one_does, several_do]) in offers {
        let label = match who {
            [] => continue,
            [id] => format!("{id} {one_does}"),
            several => format!("{} {several_do}", count(several.len(), "student")),
        };
        let value = reply.map(|reply| EditValue::Text(reply.name().into()));
        let changes: Vec<Change> = who.iter().map(|id| (Edit::answer(id), value.clone())).collect();
        items.push(
            MenuItem::action(title, note, move |state| marked::apply(state, label.clone(), changes.clone()))
                .with_digit(digit),
        );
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
