//! What happens when a solve ends, with a result or without one.

use std::cell::Cell;
use std::sync::Arc;
use std::thread;

use super::announcement::announcement;
use super::browsing::navigation::members_of;
use super::editing::told;
use super::guide;
use crate::base::error::Error;
use crate::base::index::{IndexVec, StudentIndex};
use crate::report::Doc;
use crate::settings::keys::{Action, Keymap};
use crate::tui::background::{CurrentResult, SolveFailure, SolveSuccess, TaskKind, TaskOutput};
use crate::tui::dialogs::Confirmation;
use crate::tui::state::guide::off_list_notice;
use crate::tui::state::{AppState, Tab};
use crate::tui::widgets::SearchableTable;
use crate::workspace::JobResult;

/// A result that takes a place from someone who was told is neither shown nor saved until the user agrees.
pub fn show_or_ask(state: &mut AppState, success: SolveSuccess) {
    let Some(open) = &state.open_work else { return };
    let (result, edits) = (&success.current.result, open.edits());
    let before = open.current.as_ref().map_or(&open.work().assignments, |current| &current.assignments);
    let mut ids = told::losses(result, edits, before, &success.current.assignments);
    ids.retain(|id| !state.next_result.agreed_losses.contains(id));
    if ids.is_empty() || state.next_result.is_seen_before || success.problem.is_some() {
        return show(state, success);
    }
    let losses = told::describe_losses(result, edits, &ids);
    if open.current.is_none() {
        // There is no result to keep in its place.
        state.status.notice = Some(format!("The files or settings differ from last time. {losses}"));
        return show(state, success);
    }

    let undo_key = state.keymap.label(Action::Undo);
    let held_back = Cell::new(Some(success));
    let question = Confirmation::new(format!("{losses} Take this result?"), move |state| {
        held_back.take().into_iter().for_each(|success| show(state, success));
    });
    state.open_dialog(question.on_no(move |state| {
        state.next_result.abandon();
        state.status.say(format!("The result stays as it was. {undo_key} undoes your last edit."));
    }));
}

fn show(state: &mut AppState, success: SolveSuccess) {
    state.next_result.agreed_losses.clear();
    state.next_result.is_seen_before = false;
    let SolveSuccess { files, current, tables, summary, problem } = success;
    let Some(open) = &mut state.open_work else { return };
    let result = Arc::clone(&current.result);
    let earlier = open.replace_result(current, files, problem.clone());
    let resolved = open.resolve_settings();
    state.keymap = Keymap(open.settings.keys.clone());

    announce(state, earlier.as_ref());
    guide::follow_reading(state);
    if state.guide.is_none() && state.status.notice.is_none() {
        state.status.notice = off_list_notice(state);
    }
    if let Some(earlier) = earlier {
        if !Arc::ptr_eq(&earlier.result.request().input, &result.request().input) {
            state.panes.forget_indices();
        }
        // Freeing a large result takes longer than a frame.
        let _ = thread::Builder::new().spawn(move || drop(earlier));
    }
    fill_tabs(state, &result, tables, summary);
    state.timings.record("solve", result.solving());
    if let Some(error) = problem.or(resolved.err()) {
        report_problem(state, error);
    }

    if let Some(action) = state.next_result.waiting_action.take()
        && !state.is_stale()
    {
        action(state);
    }
    start_extras(state, result);
}

fn announce(state: &mut AppState, earlier: Option<&CurrentResult>) {
    let Some(current) = state.open_work.as_ref().and_then(|open| open.current.as_ref()) else { return };
    // Who moves between one reading and the next is of no interest while the reading is being corrected.
    if state.guide.is_some() {
        match state.next_result.cause.take() {
            Some(cause) => state.status.say(format!("{cause}.")),
            None => state.status.clear_message(),
        }
        return;
    }
    let before = earlier.map(|earlier| &*earlier.result);
    match announcement(state.next_result.cause.take(), before, current, &state.keymap) {
        Some(text) => state.status.say(text),
        None => state.status.clear_message(),
    }
}

fn fill_tabs(state: &mut AppState, result: &JobResult, tables: Vec<Arc<SearchableTable>>, summary: Doc) {
    state.panes.show_result(tables, summary, |link| members_of(result, link));
    // These tasks were about the result before.
    state.tasks.cancel(TaskKind::Detail);
    state.tasks.cancel(TaskKind::Answer);
    state.refresh_dialog();
}

/// The summary and the rows' marks gain what takes further solves.
fn start_extras(state: &mut AppState, result: Arc<JobResult>) {
    state.tasks.start(TaskKind::Extras, "", move |control| {
        let summary = result.full_summary(control).ok();
        let ties = result.placement().and_then(|placement| placement.tied_students(control).ok().flatten());
        Ok(TaskOutput::Extras { summary, ties })
    });
}

pub fn show_extras(state: &mut AppState, summary: Option<Doc>, ties: Option<IndexVec<StudentIndex, bool>>) {
    if let Some(summary) = summary {
        state.panes.replace_document(Tab::SUMMARY, summary);
    }
    if let Some(current) = state.open_work.as_mut().and_then(|open| open.current.as_mut()) {
        current.ties = ties;
    }
    state.panes.forget_detail();
}

/// The last result stays on screen.
pub fn report_failure(state: &mut AppState, failure: SolveFailure) {
    let Some(open) = &mut state.open_work else { return };
    let error = failure.error.clone();
    open.note_failure(failure);
    state.next_result.abandon();
    state.refresh_dialog();
    guide::follow_reading(state);
    report_problem(state, error);
}

/// The guide shows the problem itself, and so does the pane if there is no result.
fn report_problem(state: &mut AppState, error: Error) {
    if state.guide.is_some() {
        return;
    }
    if state.result().is_none() {
        state.status.clear_message();
    } else {
        state.status.show_error(error);
    }
}
