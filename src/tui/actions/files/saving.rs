//! Where saving needs the user: taking the work over from another copy, and quitting with unsaved edits.

use crate::settings::keys::Action;
use crate::tui::actions::solve;
use crate::tui::background::SolveMode;
use crate::tui::dialogs::Confirmation;
use crate::tui::state::{AppState, OpenWork};

pub fn ask_to_take_over(state: &mut AppState) {
    let Some(holder) = state.open_work.as_ref().and_then(OpenWork::current_holder) else {
        state.status.say("This copy has the work already.");
        return;
    };
    let question = format!(
        "Take the work over from {holder}? You get every edit that it saved, and it can save no more."
    );
    state.open_dialog(Confirmation::new(question, take_over));
}

fn take_over(state: &mut AppState) {
    let Some(open) = &mut state.open_work else { return };
    state.next_result.cause = Some("Took over".into());
    match open.take_over() {
        Ok(()) => solve::start(state, SolveMode::Restore),
        Err(error) => state.status.show_error(error),
    }
}

pub fn quit(state: &mut AppState) {
    if let Some(open) = &mut state.open_work {
        open.save();
    }
    if state.open_work.as_ref().and_then(OpenWork::why_edits_are_unsaved).is_none() {
        state.is_quitting = true;
        return;
    }

    let question = format!(
        "Your edits are not saved. To keep them, answer no and export them with {}. Quit anyway?",
        state.keymap.label(Action::Edits)
    );
    state.open_dialog(Confirmation::new(question, |state| state.is_quitting = true));
}
