//! Bringing edits in from elsewhere: from a colleague's file, or from the saved work of other files.

use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::error::Result;
use crate::base::text::{ago, count};
use crate::edits::{Assignments, Edits};
use crate::report::Proposal;
use crate::settings::keys::Action;
use crate::tui::actions::editing::proposals;
use crate::tui::actions::paths::{existing_path, is_demo, saved_work_name};
use crate::tui::actions::solve;
use crate::tui::background::SolveMode;
use crate::tui::dialogs::{Picker, PickerItem, Prompt};
use crate::tui::state::{AppState, OpenWork};
use crate::workspace::store::{self, ListedWork};
use crate::workspace::{SavedWork, import_edits};

pub fn ask_for_file(state: &mut AppState) {
    let intro = "The path of a .json file of edits. They are added to yours.";
    let prompt = Prompt::new("Import edits", intro, |state, text| {
        let edits = import_edits(&existing_path(text)?)?;
        add_edits(state, "Imported", &edits, None)
    });
    state.open_dialog(prompt.with_text("edits.json"));
}

pub fn pick_other_work(state: &mut AppState) {
    let (Some(open), Some(config_dir)) = (&state.open_work, state.command_line.config_dir.clone()) else {
        return;
    };
    let mut items = Vec::new();
    for work in other_work_with_edits(open, &config_dir) {
        let name = saved_work_name(&work, &config_dir);
        let note = format!("{}, {}", count(work.about.edits, "edit"), ago(work.saved_at));
        items.push(PickerItem::new(work.id, name, note));
    }
    if items.is_empty() {
        state.status.say("No other saved work of this job has edits.");
        return;
    }

    let picker = Picker::new("Carry edits over from", items, move |state, id| {
        let carried = carry_over_from(state, &config_dir, id);
        state.status.show_any_error(carried);
    });
    state.open_dialog(picker.without_search());
}

/// For files that are opened for the first time: a reminder that other files have edits. Demos are left
/// out on both sides.
pub fn hint(state: &AppState) -> Option<String> {
    let config_dir = state.command_line.config_dir.as_ref()?;
    let open = state.open_work.as_ref()?;
    if !open.work().assignments.is_empty() || has_demo(&open.source.canonical_paths(), config_dir) {
        return None;
    }
    if other_work_with_edits(open, config_dir).iter().all(|work| has_demo(&work.about.paths, config_dir)) {
        return None;
    }
    let key = state.keymap.label(Action::Edits);
    Some(format!("Edits are saved for other files. If these replace them, {key} carries the edits over"))
}

fn has_demo(paths: &[PathBuf], config_dir: &Path) -> bool {
    paths.iter().any(|path| is_demo(path, config_dir))
}

/// Only readable work of the same job counts.
fn other_work_with_edits(open: &OpenWork, config_dir: &Path) -> Vec<ListedWork> {
    let input = open.input().map(Arc::as_ref);
    let own_id = open.source.work_id(config_dir, input);
    let mut others = store::list(config_dir);
    others.retain(|work| {
        let is_same_job = input.is_none_or(|input| input.job().name() == work.about.job);
        work.id != own_id && is_same_job && work.about.edits > 0 && work.problem.is_none()
    });
    others
}

/// The last result comes too, so that as few as possible move, and so do the scenarios.
fn carry_over_from(state: &mut AppState, config_dir: &Path, id: &str) -> Result<()> {
    let other = store::read::<SavedWork>(config_dir, id)?.unwrap_or_default();
    let last_result = if other.assignments.is_empty() { None } else { Some(other.assignments) };
    add_edits(state, "Carried over", &other.edits, last_result)?;

    if let Some(open) = &mut state.open_work {
        // Where two scenarios share a name, this work's own stays.
        let scenarios = &mut open.work_mut().scenarios;
        let own = mem::replace(scenarios, other.scenarios);
        scenarios.extend(own);
    }
    Ok(())
}

/// Adds the edits as one step, and solves, staying close to `assignments`. `verb` begins the message.
fn add_edits(
    state: &mut AppState,
    verb: &str,
    edits: &Edits,
    assignments: Option<Arc<Assignments>>,
) -> Result<()> {
    let mut label = format!("{verb} {}", count(edits.count(), "edit"));
    if let Some(input) = state.input() {
        let not_applicable =
            edits.iter().filter(|(edit, value)| edit.missing(value, &input).is_some()).count();
        if not_applicable > 0 {
            label += &format!(" ({not_applicable} not applicable to these files)");
        }
    }

    let proposal = Proposal { label, changes: Edits::default().changes_to(edits), assignments };
    if proposals::apply(state, &proposal)? {
        solve::start_after(state, proposal.label, SolveMode::Search);
    }
    Ok(())
}
