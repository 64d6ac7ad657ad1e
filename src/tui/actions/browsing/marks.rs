//! Marking rows, so that one action takes them all.

use crate::base::error::Subject;
use crate::tui::state::AppState;
use crate::tui::widgets::{Movement, TablePane};

const NO_ROWS: &str = "Rows are marked in a table of students or places.";

/// Findings lead to students too, but their rows are not marked.
fn markable_table(state: &AppState) -> Option<&TablePane> {
    state
        .panes
        .visible()
        .as_table()
        .filter(|pane| !pane.table().has_own_details() && pane.selected_link().subject().is_some())
}

/// Marks the row or unmarks it, and goes on to the next.
pub fn toggle(state: &mut AppState) {
    let Some(subject) = markable_table(state).and_then(|pane| pane.selected_link().subject()) else {
        return state.status.say(NO_ROWS);
    };
    if !state.panes.marked.remove(&subject) {
        mark(state, vec![subject]);
    }
    state.panes.move_cursor(Movement::Down);
}

/// Marks the rows that the filter shows, or unmarks them if all are marked.
pub fn toggle_all(state: &mut AppState) {
    let Some(pane) = markable_table(state) else { return state.status.say(NO_ROWS) };
    let shown: Vec<Subject> =
        pane.matching_rows().iter().filter_map(|&row| pane.table().link(row).subject()).collect();
    if shown.iter().all(|subject| state.panes.marked.contains(subject)) {
        shown.iter().for_each(|subject| _ = state.panes.marked.remove(subject));
    } else {
        mark(state, shown);
    }
}

/// Students and places are never marked together, so that it is plain what an action takes.
fn mark(state: &mut AppState, subjects: Vec<Subject>) {
    let marked = &mut state.panes.marked;
    if marked.first().map(std::mem::discriminant) != subjects.first().map(std::mem::discriminant) {
        marked.clear();
    }
    marked.append(&mut subjects.into_iter().collect());
}
