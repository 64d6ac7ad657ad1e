//! Questions about the result that take further work: the comparison of methods, extra seats,
//! alternatives, who moved, and the check of a result made by hand.

use std::path::PathBuf;
use std::sync::Arc;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::edits::Assignments;
use crate::report::{Doc, View};
use crate::settings::keys::Scope;
use crate::tui::actions::paths::existing_path;
use crate::tui::actions::solve;
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::dialogs::Prompt;
use crate::tui::state::{AppState, InputMode, Tab};
use crate::tui::widgets::{DocumentPane, Pane, SearchableTable, TablePane};
use crate::workspace::{JobResult, ResultChanges};

const ALTERNATIVES: usize = 10;
/// Typed in place of a path, this checks the matching that gives everyone their first choice.
const FIRST_CHOICES: &str = "first-choices";

/// The methods are compared only once their tab is in view.
pub fn prepare_comparison(state: &mut AppState) {
    if state.panes.visible_tab() != Some(Tab::COMPARE)
        || state.panes.is_comparison_started
        || state.is_solving()
    {
        return;
    }
    let Some(result) = state.result() else { return };
    state.panes.is_comparison_started = true;
    state.tasks.start(TaskKind::Answer, "Comparing", move |control| {
        Ok(TaskOutput::Comparison(result.compare(control)?.doc))
    });
}

pub fn rank_seats(state: &mut AppState) {
    start_table(state, "Ranking the seats", |result, control| {
        let placement = result.needs_places("The seat ranking")?;
        Ok(placement.extra_seats_view(&placement.extra_seats(control)?))
    });
}

pub fn list_alternatives(state: &mut AppState) {
    start_table(state, "Finding alternatives", |result, control| {
        let placement = result.needs_places("A list of alternatives")?;
        Ok(placement.alternatives_view(&placement.alternatives(ALTERNATIVES, control)?))
    });
}

/// One side of a table of differences, and the header of its column.
#[derive(Clone)]
pub struct NamedAssignments {
    pub name: String,
    pub assignments: Arc<Assignments>,
}

impl NamedAssignments {
    pub fn new(name: &str, assignments: &Arc<Assignments>) -> Self {
        Self { name: name.into(), assignments: Arc::clone(assignments) }
    }
}

/// Lists who has moved since publishing, or else in the last re-solve.
pub fn show_changes(state: &mut AppState) {
    let Some(open) = &state.open_work else { return };
    let Some(current) = &open.current else { return };
    match open.edits().published() {
        Some(published) => {
            let before = NamedAssignments::new("Published", published);
            let after = NamedAssignments::new("Now", &current.assignments);
            show_differences(state, "Changes since publishing".into(), before, after);
        }
        None => {
            let view = current.changes.view_with_effects(
                &**current.result,
                "Changes in the last re-solve",
                ["Before", "Now"],
            );
            show_table(state, SearchableTable::new(view));
        }
    }
}

pub fn show_differences(
    state: &mut AppState,
    title: String,
    before: NamedAssignments,
    after: NamedAssignments,
) {
    start_table(state, "Comparing", move |result, _| {
        let changes = ResultChanges::between(&before.assignments, &after.assignments);
        Ok(changes.view_with_effects(&**result, &title, [&before.name, &after.name]))
    });
}

pub fn ask_for_file_to_check(state: &mut AppState) {
    let (columns, first_text) = if state.is_in_scope(Scope::Groups) {
        ("student and group.", "")
    } else {
        ("student and place. Or leave first-choices, to check everyone's first choice.", FIRST_CHOICES)
    };
    let intro = format!("The path of an export, or of any table of {columns}");
    let prompt = Prompt::new("Check a result made by hand", intro, |state, text| {
        let path = if text == FIRST_CHOICES { text.into() } else { existing_path(text)? };
        solve::when_current(state, move |state| start_check(state, path));
        Ok(())
    });
    state.open_dialog(prompt.with_text(first_text));
}

fn start_check(state: &mut AppState, path: PathBuf) {
    let Some(result) = state.result() else { return };
    state
        .tasks
        .start(TaskKind::Answer, "Checking", move |_| Ok(TaskOutput::Document(result.audit(&path)?.doc)));
}

/// Makes a table from the result in the background. `show_table` then shows it.
fn start_table(
    state: &mut AppState,
    label: &'static str,
    make_view: impl FnOnce(&JobResult, &Control) -> Result<View> + Send + 'static,
) {
    let Some(result) = state.result() else { return };
    state.tasks.start(TaskKind::Answer, label, move |control| {
        Ok(TaskOutput::Table(SearchableTable::new(make_view(&result, control)?)))
    });
}

pub fn show_table(state: &mut AppState, table: Arc<SearchableTable>) {
    // A filter that is being typed belongs to the table that is about to be covered.
    if matches!(state.mode, InputMode::Filter(_)) {
        state.mode = InputMode::Browse;
    }
    state.panes.replace_overlays(Pane::Table(TablePane::new(table)));
}

pub fn show_document(state: &mut AppState, doc: Doc) {
    state.panes.replace_overlays(Pane::Document(DocumentPane::new(doc)));
}
