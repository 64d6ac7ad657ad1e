//! The detail of what the cursor is on, which is shown beside the table or on the whole screen.

use crate::base::index::StudentIndex;
use crate::report::{Doc, Link, Tone};
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::state::{AppState, OpenWork, OverlayKind};

pub fn toggle_full_screen(state: &mut AppState) {
    let Some(pane) = state.panes.visible().as_table() else {
        if matches!(state.panes.top_overlay(), Some(OverlayKind::DetailOf(_))) {
            state.panes.close_top_overlay();
        }
        return;
    };

    let link = pane.selected_link();
    let has_subject = link != Link::None && !pane.table().has_own_details();
    let kind = if has_subject { OverlayKind::DetailOf(link) } else { OverlayKind::AboutResult };
    prepare(state);
    if let Some(doc) = state.panes.detail_of_row().cloned() {
        state.panes.push_overlay(kind, doc);
    }
}

/// Works out the detail that the next frame needs. What can be said at once is shown at once, and the
/// prices follow.
pub fn prepare(state: &mut AppState) {
    let Some(result) = state.result() else { return };
    let subject = state.panes.subject();
    if !state.panes.needs_detail() || state.panes.has_detail_of(&subject) {
        return;
    }

    state.tasks.cancel(TaskKind::Detail);
    show(state, subject.clone(), result.detail(&subject, None).unwrap_or_default());
    if result.placement().is_some_and(|placement| placement.has_prices(&subject)) {
        state.tasks.start(TaskKind::Detail, "", move |control| {
            let doc = result.detail(&subject, Some(control))?;
            Ok(TaskOutput::Detail { subject, doc })
        });
    }
}

/// Does nothing if the cursor has moved on.
pub fn show_with_prices(state: &mut AppState, subject: Link, doc: Doc) {
    if state.panes.has_detail_of(&subject) {
        show(state, subject, doc);
    }
}

fn show(state: &mut AppState, subject: Link, doc: Doc) {
    let mut whole = Doc::titled(&doc.title);
    if let (Some(open), &Link::Student(student)) = (&state.open_work, &subject) {
        explain_marks(open, student, &mut whole);
    }
    whole.append(doc);
    state.panes.set_detail(subject, whole);
}

/// Says what the marks beside the student's row stand for.
fn explain_marks(open: &OpenWork, student: StudentIndex, doc: &mut Doc) {
    let Some(result) = open.result() else { return };
    let input = &result.request().input;
    for edit in open.pending_edits() {
        if edit.student().and_then(|id| input.students.ids.find(id)) != Some(student) {
            continue;
        }
        let text = match open.edits().get(&edit) {
            Some(value) => edit.describe(value, Some(input)),
            None => "an edit is lifted".into(),
        };
        doc.line(format!("Not solved yet: {text}."), Tone::Strong, 0, Link::None);
    }
    if open.is_tied(student) {
        doc.aside("= An equally good matching has them elsewhere.");
    }
}
