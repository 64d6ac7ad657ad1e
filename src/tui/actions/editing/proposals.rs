//! Making edits, undoing them and redoing them. A proposal is the edits of one step.

use crate::base::error::Result;
use crate::report::Proposal;
use crate::settings::keys::Action;
use crate::tui::actions::solve;
use crate::tui::background::{SolveMode, TaskKind};
use crate::tui::state::AppState;
use crate::workspace::SavedWork;

/// Refuses while another copy of the app has the work.
pub fn check_writable(state: &mut AppState) -> Result<()> {
    match &mut state.open_work {
        Some(open) => open.check_writable(&state.keymap.label(Action::Takeover)),
        None => Ok(()),
    }
}

/// Makes and saves the edits, and returns whether they changed anything. The result is then stale until
/// the next solve.
pub fn apply(state: &mut AppState, proposal: &Proposal) -> Result<bool> {
    check_writable(state)?;
    let Some(open) = &mut state.open_work else { return Ok(false) };
    if !open.apply(proposal)? {
        state.status.say("That changes nothing.");
        return Ok(false);
    }
    open.save();

    state.status.say(format!("{}.", proposal.label));
    state.next_result.misses_edits = true;
    state.next_result.is_seen_before = false;
    state.panes.forget_detail();
    if open.settings.solve.auto && open.is_stale() {
        solve::start_after(state, &proposal.label, SolveMode::Search);
    }
    Ok(true)
}

/// As `apply`, but a refusal goes to the status line.
pub fn apply_or_show_error(state: &mut AppState, proposal: &Proposal) -> bool {
    apply(state, proposal).unwrap_or_else(|error| {
        state.status.show_error(error);
        false
    })
}

/// Makes the edits and shows their result.
pub fn apply_and_solve(state: &mut AppState, proposal: &Proposal) {
    if apply_or_show_error(state, proposal) {
        let is_read_again = state.open_work.as_ref().is_some_and(|open| open.needs_reading());
        let sequel = if is_read_again { ". The files were read again" } else { "" };
        solve::start_after(state, format!("{}{sequel}", proposal.label), SolveMode::Restore);
    }
}

/// As `apply_or_show_error`, but if the edits change what is read, the result follows at once.
pub fn apply_and_read_again(state: &mut AppState, proposal: &Proposal) {
    if apply_or_show_error(state, proposal)
        && state.open_work.as_ref().is_some_and(|open| open.needs_reading())
    {
        solve::start_after(state, &proposal.label, SolveMode::Restore);
    }
}

/// Undo or redo, and the words for it.
struct HistoryDirection {
    step: fn(&mut SavedWork) -> Option<String>,
    verb: &'static str,
    participle: &'static str,
}

pub fn undo(state: &mut AppState) {
    step_through_history(
        state,
        HistoryDirection { step: SavedWork::undo, verb: "undo", participle: "Undone" },
    );
}

pub fn redo(state: &mut AppState) {
    step_through_history(
        state,
        HistoryDirection { step: SavedWork::redo, verb: "redo", participle: "Redone" },
    );
}

fn step_through_history(state: &mut AppState, direction: HistoryDirection) {
    if let Err(error) = check_writable(state) {
        state.status.show_error(error);
        return;
    }
    let was_solving = state.is_solving();
    let Some(open) = &mut state.open_work else { return };
    // A user who is collecting edits for one solve goes on doing so. For any other, the result keeps up.
    let is_collecting_edits =
        open.current.is_some() && open.is_stale() && !open.settings.solve.auto && !was_solving;

    let Some(label) = open.step_through_history(direction.step) else {
        state.status.say(format!("There is nothing to {}.", direction.verb));
        return;
    };
    let resolved = open.resolve_settings();
    let has_other_assignments =
        open.current.as_ref().is_some_and(|current| current.assignments != open.work().assignments);
    let must_solve =
        has_other_assignments || open.needs_reading() || (!is_collecting_edits && open.is_stale());

    state.tasks.cancel(TaskKind::Solve);
    state.next_result.waiting_action = None;
    state.panes.forget_detail();
    state.status.say(format!("{}: {label}.", direction.participle));
    if must_solve {
        state.next_result.is_seen_before = true;
        solve::start_after(state, format!("{} ({label})", direction.participle), SolveMode::Restore);
    }
    state.status.show_any_error(resolved);
}
