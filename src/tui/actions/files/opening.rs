//! What happens once an input has been opened, or could not be.

use std::mem;

use super::{carry_over, start_screen};
use crate::base::error::Error;
use crate::base::text::count;
use crate::edits::Edits;
use crate::report::Proposal;
use crate::tui::actions::editing::proposals;
use crate::tui::actions::solve;
use crate::tui::background::{OpenedInput, SolveMode};
use crate::tui::state::{AppState, OpenWork};
use crate::workspace::ReadChanges;

/// Brings the saved work back, adds the edits of the command line, and starts the first solve.
pub fn begin_work(state: &mut AppState, mut opened: OpenedInput) {
    state.timings.record("read", opened.reading_time);
    let mut notices = mem::take(&mut opened.notices);
    let open = state.open_work.insert(OpenWork::new(opened));

    let command_line_changes = match open.input() {
        Some(input) => open.source.asked_edits(input, &open.settings, open.edits()),
        None => Ok(ReadChanges::default()),
    };
    // Imported edits are applied once, below. After that they are part of the work, and can be undone.
    open.source.imported = Edits::default();
    let resolved = open.resolve_settings();

    state.next_result.cause = match open.edits().count() {
        0 => carry_over::hint(state),
        saved => Some(format!("Your saved work is back, with {}", count(saved, "edit"))),
    };
    match command_line_changes {
        Ok(read) if read.changes.is_empty() => {}
        Ok(ReadChanges { changes, findings }) => {
            notices.extend(findings.first().map(ToString::to_string));
            proposals::apply_or_show_error(
                state,
                &Proposal::new("Applied the edits of the command line", changes),
            );
        }
        Err(error) => {
            state.fatal_error = Some(error);
            return;
        }
    }

    state.status.notice = if notices.is_empty() {
        resolved.err().map(|error| error.to_string())
    } else {
        Some(notices.join(" "))
    };
    solve::start(state, SolveMode::Restore);
}

pub fn report_failure(state: &mut AppState, error: Error) {
    if state.has_start_screen() {
        state.status.show_error(error);
        start_screen::show(state);
    } else {
        state.fatal_error = Some(error);
    }
}
