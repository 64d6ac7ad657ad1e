//! Copying to the clipboard: a letter for a student, a row, or a whole document.

use std::sync::Arc;

use crate::base::index::StudentIndex;
use crate::base::text::printable;
use crate::input::formats::as_text;
use crate::report::Link;
use crate::settings::keys::Action;
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::state::AppState;
use crate::tui::widgets::Pane;
use crate::workspace::JobResult;

/// A copied document is wrapped to this many columns.
const DOCUMENT_WIDTH: usize = 100;

pub fn copy_selection(state: &mut AppState) {
    if let Link::Student(student) = state.panes.subject()
        && let Some(result) = state.result()
        && result.placement().is_some()
    {
        start_letter(state, result, student);
        return;
    }

    match state.panes.visible() {
        Pane::Document(document) => {
            state.clipboard = Some(document.doc().plain(DOCUMENT_WIDTH));
            state.status.say("Copied the page.");
        }
        Pane::Table(pane) => {
            let Some(row) = pane.selected_row() else { return };
            // The row is likely to be pasted into a spreadsheet, which must not run a cell as a formula.
            let cells: Vec<_> = pane.table().cells(row).map(|cell| as_text(&printable(cell))).collect();
            state.clipboard = Some(cells.join("\t"));
            state.status.say("Copied the row.");
        }
    }
}

fn start_letter(state: &mut AppState, result: Arc<JobResult>, student: StudentIndex) {
    if state.is_stale() {
        let key = state.keymap.label(Action::Solve);
        state.status.say(format!(
            "The result does not have your latest edits, so its explanation may be wrong. Press {key} first."
        ));
        return;
    }
    state.tasks.start(TaskKind::Answer, "Explaining", move |control| {
        let letter = result.needs_places("An explanation")?.explanation_for_student(student, control)?;
        Ok(TaskOutput::Letter(letter))
    });
}

pub fn copy_letter(state: &mut AppState, letter: String) {
    state.clipboard = Some(letter);
    state.status.say("Copied an explanation for the student. It names nobody else.");
}
