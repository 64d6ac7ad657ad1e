//! Starting the tasks that lead to a result. `files::opening` and `results` take what comes of them.

use std::path::PathBuf;

use crate::tui::background::{SolveMode, TaskKind, TaskOutput, open_input};
use crate::tui::state::AppState;
use crate::workspace::Source;

pub fn open(state: &mut AppState, source: Source) {
    state.tasks.start(TaskKind::Solve, "Reading", move |control| {
        Ok(match open_input(source, control) {
            Ok(opened) => TaskOutput::Opened(Box::new(opened)),
            Err(error) => TaskOutput::NotOpened(error),
        })
    });
}

/// Opens files that were chosen in the app, with the options of the command line.
pub fn open_paths(state: &mut AppState, paths: Vec<PathBuf>) {
    state.status.clear_message();
    let source = Source { paths, ..state.command_line.clone() };
    open(state, source);
}

/// Solves in the background, in place of any solve that is running.
pub fn start(state: &mut AppState, mode: SolveMode) {
    let Some(open) = &state.open_work else { return };
    // A reload that this solve cuts short must still happen, and files that gave no result may be mended.
    let interrupts_reload = state.next_result.is_reload && state.is_solving();
    let has_only_failed = open.current.is_none() && open.problem.is_some();
    let mode = if interrupts_reload || has_only_failed { SolveMode::Reload } else { mode };
    let task = open.solve_task(mode);

    state.next_result.is_reload = mode == SolveMode::Reload;
    state.next_result.misses_edits = false;
    state.tasks.cancel(TaskKind::Extras);
    state.tasks.cancel(TaskKind::Answer);
    state.tasks.start(TaskKind::Solve, "Solving", move |control| {
        Ok(match task.run(control) {
            Ok(success) => TaskOutput::Solved(success),
            Err(failure) => TaskOutput::NotSolved(failure),
        })
    });
}

/// Solves, and begins the message about the result with its cause.
pub fn start_after(state: &mut AppState, cause: impl Into<String>, mode: SolveMode) {
    state.next_result.cause = Some(cause.into());
    start(state, mode);
}

/// Runs the action on a result that has every edit, solving first if need be.
pub fn when_current(state: &mut AppState, action: impl FnOnce(&mut AppState) + 'static) {
    if !state.is_stale() && !state.is_solving() {
        action(state);
        return;
    }
    state.next_result.waiting_action = Some(Box::new(action));
    if !state.is_solving() || state.next_result.misses_edits {
        start(state, SolveMode::Search);
    }
}
