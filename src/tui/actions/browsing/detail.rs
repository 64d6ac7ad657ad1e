//! The detail of what the cursor is on, which is shown beside the table or on the whole screen.

use crate::base::error::Subject;
use crate::edits::{Edit, NoteOn};
use crate::report::{Doc, Link, Tone};
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::state::{AppState, DetailSize, OpenWork, OverlayKind};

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

pub fn cycle_size(state: &mut AppState) {
    state.panes.detail_size = match state.panes.detail_size {
        DetailSize::Small => DetailSize::Large,
        DetailSize::Large => DetailSize::Folded,
        DetailSize::Folded => DetailSize::Small,
    };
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
    if let (Some(open), Some(subject)) = (&state.open_work, subject.subject()) {
        explain_signs(open, subject, &mut whole);
    }
    whole.append(doc);
    state.panes.set_detail(subject, whole);
}

/// Says what the signs beside the row stand for.
fn explain_signs(open: &OpenWork, subject: Subject, doc: &mut Doc) {
    let Some(result) = open.result() else { return };
    let input = &result.request().input;
    for edit in open.pending_edits().iter().filter(|edit| edit.subject(input) == Some(subject)) {
        let text = match open.edits().get(edit) {
            Some(value) => edit.describe(value, Some(input)),
            None => "an edit is lifted".into(),
        };
        doc.line(format!("Not solved yet: {text}."), Tone::Strong, 0, Link::None);
    }
    for (edit, value) in open.edits().notes().filter(|(edit, _)| edit.subject(input) == Some(subject)) {
        let title =
            if matches!(edit, Edit::Note { on: NoteOn::Pin, .. }) { "Note on the pin" } else { "Note" };
        doc.line(format!("# {title}: {}", value.text()), Tone::Accent, 0, Link::None);
    }
    match Vec::from_iter(input.corrected.iter().filter(|correction| correction.about == Some(subject)))[..] {
        [] => {}
        [only] => doc.line(format!("~ {}.", only.text), Tone::Accent, 0, Link::None),
        ref several => doc.line(
            format!("~ {} cells are corrected. Your edits list them.", several.len()),
            Tone::Accent,
            0,
            Link::None,
        ),
    }
    if matches!(subject, Subject::Student(student) if open.is_tied(student)) {
        doc.aside("= An equally good matching has them elsewhere.");
    }
}
