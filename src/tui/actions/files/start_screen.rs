//! What the app offers when it is given no files: recent work, a file picker and the demos.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::file_picker;
use crate::base::error::{Error, Result};
use crate::base::text::{ago, count};
use crate::edits::Edit;
use crate::settings::Job;
use crate::simulate;
use crate::tui::actions::paths::saved_work_name;
use crate::tui::actions::solve;
use crate::tui::dialogs::{Confirmation, Picker, PickerItem};
use crate::tui::state::AppState;
use crate::workspace::store::{self, ListedWork};
use crate::workspace::{JOB_SETTING, SavedWork, Source, write_files};

const DEMOS: [(Job, &str); 3] = [
    (Job::Exchange, "students to partner universities"),
    (Job::Projects, "students to supervisors"),
    (Job::Groups, "a cohort into teams"),
];

enum StartChoice {
    RecentWork(Box<ListedWork>),
    OtherFiles,
    Demo(Job),
}

/// Closes any open work.
pub fn show(state: &mut AppState) {
    state.open_work = None;
    state.guide = None;
    let mut items = Vec::new();
    if let Some(config_dir) = &state.command_line.config_dir {
        items.extend(store::list(config_dir).into_iter().map(|work| recent_work_item(work, config_dir)));
    }
    let has_recent_work = !items.is_empty();
    items.push(PickerItem::new(StartChoice::OtherFiles, "Open files or a folder…", "CSV, XLSX, XLS or ODS"));
    for (job, purpose) in DEMOS {
        let label = format!("Demo: {}", job.name());
        items.push(PickerItem::new(StartChoice::Demo(job), label, format!("{purpose}; made-up data")));
    }

    let title = if has_recent_work { "Recent work" } else { "Start" };
    let mut picker = Picker::new(title, items, choose).without_search();
    if has_recent_work {
        picker = picker.with_shortcut("d", "delete saved work", ask_to_delete);
    }
    state.open_dialog(picker.with_shortcut("q", "quit", |state, _| state.is_quitting = true));
}

fn recent_work_item(work: ListedWork, config_dir: &Path) -> PickerItem<StartChoice> {
    let about = &work.about;
    let are_files_there = about.paths.iter().all(|path| path.exists());
    let standing = if are_files_there { count(about.edits, "edit") } else { "files moved".into() };
    let note = match &work.problem {
        Some(problem) => problem.clone(),
        None => format!("{} · {standing} · {}", about.job, ago(work.saved_at)),
    };
    let name = saved_work_name(&work, config_dir);
    PickerItem::new(StartChoice::RecentWork(Box::new(work)), name, note)
}

fn choose(state: &mut AppState, choice: &StartChoice) {
    match choice {
        StartChoice::RecentWork(work) => open_recent_work(state, work),
        StartChoice::OtherFiles => file_picker::open(state),
        StartChoice::Demo(job) => open_demo(state, *job),
    }
}

fn open_recent_work(state: &mut AppState, work: &ListedWork) {
    if let Some(path) = work.about.paths.iter().find(|path| !path.exists()) {
        state.status.show_error(Error::input(format!(
            "{} is gone. Open the files where they are now, and carry the edits over there.",
            path.display()
        )));
        return;
    }
    // The job may have come from `--job`, which is not saved. One that was picked in the app is.
    let job = Job::from_str(&work.about.job, true).ok().filter(|_| !has_picked_job(state, work));
    let source = Source { paths: work.about.paths.clone(), job, ..state.command_line.clone() };
    solve::open(state, source);
}

fn has_picked_job(state: &AppState, work: &ListedWork) -> bool {
    let Some(config_dir) = &state.command_line.config_dir else { return false };
    let saved = store::read::<SavedWork>(config_dir, &work.id).ok().flatten();
    saved.is_some_and(|saved| saved.edits.get(&Edit::setting(JOB_SETTING)).is_some())
}

fn ask_to_delete(state: &mut AppState, choice: &StartChoice) {
    let StartChoice::RecentWork(work) = choice else { return };
    let Some(config_dir) = state.command_line.config_dir.clone() else { return };
    let name = saved_work_name(work, &config_dir);
    let question = format!("Delete the saved work on {name}? Its edits are lost; its files stay.");
    let id = work.id.clone();
    state.open_dialog(Confirmation::new(question, move |state| {
        state.status.show_any_error(store::delete(&config_dir, &id));
    }));
}

pub fn open_demo(state: &mut AppState, job: Job) {
    match write_demo(state.command_line.config_dir.as_deref(), job) {
        Ok(folder) => solve::open_paths(state, vec![folder]),
        Err(error) => state.fatal_error = Some(error),
    }
}

/// A demo is an ordinary folder, so that it can be reloaded and its work saved. It goes in the config
/// directory, or failing that in a temporary one.
fn write_demo(config_dir: Option<&Path>, job: Job) -> Result<PathBuf> {
    let files = simulate::demo(job)?;
    let name = format!("demo-{}", job.name());
    if let Some(config_dir) = config_dir {
        let folder = config_dir.join(&name);
        if write_files(&folder, &files, true).is_ok() {
            return Ok(folder);
        }
    }

    let temporary = tempfile::tempdir()
        .map_err(|error| Error::input(format!("There is nowhere to put the demo's files: {error}.")))?;
    let folder = temporary.keep().join(&name);
    write_files(&folder, &files, true)?;
    Ok(folder)
}
