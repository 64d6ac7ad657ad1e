//! Opening the guide, turning its pages and closing it.

use crate::tui::actions::files::start_screen;
use crate::tui::actions::solve;
use crate::tui::background::{SolveMode, TaskKind};
use crate::tui::state::guide::{StepKind, next_step, off_list_notice};
use crate::tui::state::{AppState, Guide, GuidePage, InputMode};

/// It opens at the columns, unless something waits to be settled.
pub fn open(state: &mut AppState) {
    let Some(open) = &state.open_work else { return };
    let is_settled = next_step(state, open).kind == StepKind::Confirmation;
    // A setting for reading may have been changed among the weights, and not be solved yet.
    let is_out_of_date = is_settled && open.needs_reading() && !state.is_solving();
    if state.status.notice == off_list_notice(state) {
        state.status.notice = None;
    }
    state.guide = Some(Guide::at(if is_settled { GuidePage::Columns } else { GuidePage::Step }));
    if is_out_of_date {
        solve::start(state, SolveMode::Restore);
    }
}

/// Called when a solve has ended. A user who is correcting columns stays with them, whatever came of it.
pub fn follow_reading(state: &mut AppState) {
    let has_problem = state.open_work.as_ref().is_some_and(|open| open.reading.problem.is_some());
    if let Some(guide) = &mut state.guide {
        guide.option_cursor = 0;
        guide.must_confirm |= has_problem;
    } else if has_problem {
        state.guide = Some(Guide::at(GuidePage::Step));
        if matches!(state.mode, InputMode::Filter(_)) {
            state.mode = InputMode::Browse;
        }
    }
}

/// What the guide has shown so far no longer fits the answers, so its step says that the files are not read.
pub fn cancel_reading(state: &mut AppState) {
    state.tasks.cancel(TaskKind::Solve);
    state.next_result.abandon();
    if let Some(open) = &mut state.open_work {
        open.reading.input = None;
        open.reading.problem = None;
    }
    follow_reading(state);
}

pub fn turn_to(state: &mut AppState, page: GuidePage) {
    if let Some(guide) = &mut state.guide {
        guide.page = page;
    }
}

pub fn close(state: &mut AppState) {
    state.guide = None;
}

/// From the columns to the step, and from there to whatever was on screen before the guide.
pub fn go_back(state: &mut AppState) {
    let (Some(guide), Some(open)) = (&state.guide, &state.open_work) else { return };
    if guide.page == GuidePage::Columns && guide.must_confirm {
        turn_to(state, GuidePage::Step);
    } else if open.current.is_some() || (open.problem.is_some() && open.reading.problem.is_none()) {
        close(state);
    } else if state.has_start_screen() {
        start_screen::show(state);
    }
}
