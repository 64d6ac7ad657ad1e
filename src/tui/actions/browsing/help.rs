//! The page of keys. It is made from the same table that dispatches them.

use crate::base::text::capitalised;
use crate::report::Doc;
use crate::settings::keys::{self, Action, BINDINGS};
use crate::tui::state::{AppState, OverlayKind};

/// The meanings of all tasks start in one column.
const KEYS_WIDTH: usize = 11;

pub fn toggle(state: &mut AppState) {
    if state.panes.top_overlay() == Some(&OverlayKind::Help) {
        state.panes.close_top_overlay();
    } else {
        let doc = help_doc(state);
        state.panes.push_overlay(OverlayKind::Help, doc);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Find,
    Decide,
    Mend,
    Solve,
    Tell,
    Keep,
    Move,
}

const TASKS: [(Task, &str); 7] = [
    (Task::Find, "Find and understand"),
    (Task::Decide, "Decide by hand"),
    (Task::Mend, "Mend the data"),
    (Task::Solve, "Solve"),
    (Task::Tell, "Tell students and partners"),
    (Task::Keep, "Keep your work"),
    (Task::Move, "Move around"),
];

fn task_of(action: Action) -> Task {
    use Action::*;
    match action {
        Palette | Filter | Sort | Follow | Detail | Fold | Changes | Seats | Alternatives | CheckFile => {
            Task::Find
        }
        Pin | Forbid | Withdraw | Caps | Join | Run | Try | Move | Lock | Mark | MarkAll | Note => {
            Task::Decide
        }
        Correct | CorrectAnywhere | Reorder | Add | Columns | Reload => Task::Mend,
        Weights | Suggest | SearchOn | Solve | Accept => Task::Solve,
        Export | Copy | Publish | Answer | Write => Task::Tell,
        Undo | Redo | Scenarios | Edits | Takeover | Quit => Task::Keep,
        Tab(_) | NextTab | PreviousTab | Down | Up | PageDown | PageUp | First | Last | Left | Right
        | Mouse | Redraw | Help | Back => Task::Move,
    }
}

fn help_doc(state: &AppState) -> Doc {
    let mut doc = Doc::titled("Help: keys");
    doc.text("Every edit is saved at once, and comes back when you open the same files. The files themselves are never changed.");
    for (task, title) in TASKS {
        doc.heading(title);
        doc.pairs(keys_and_meanings(state, task));
    }

    doc.heading("Signs beside a row");
    doc.pairs([
        ("●", "Is marked"),
        ("*", "Has an edit that is not solved yet"),
        ("~", "Was corrected or added here, and differs from the file"),
        ("#", "Has a note"),
        ("=", "Is elsewhere in some equally good matching"),
    ]);
    doc
}

/// The keys of the tabs share one line.
fn keys_and_meanings(state: &AppState, task: Task) -> Vec<(String, String)> {
    let mut lines = Vec::new();
    let mut tab_keys = Vec::new();
    for binding in
        BINDINGS.iter().filter(|binding| state.is_in_scope(binding.scope) && task_of(binding.action) == task)
    {
        let labels: Vec<String> = state.keymap.keys(binding).into_iter().map(keys::label).collect();
        match binding.action {
            Action::Tab(_) => tab_keys.push(labels.join(" ")),
            _ => lines.push((format!("{:KEYS_WIDTH$}", labels.join(" ")), capitalised(binding.help))),
        }
    }
    if !tab_keys.is_empty() {
        lines.insert(0, (tab_keys.join(" "), "Go to a tab".into()));
    }
    lines
}
