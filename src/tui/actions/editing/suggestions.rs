//! For groups: the tick boxes of the rules that suit the roster, and searching on.

use super::proposals;
use crate::base::text::capitalised;
use crate::jobs::groups::{Offer, offers};
use crate::report::Proposal;
use crate::settings::keys::Action;
use crate::tui::actions::solve;
use crate::tui::background::SolveMode;
use crate::tui::dialogs::{FormDialog, FormField};
use crate::tui::state::AppState;

pub fn open_form(state: &mut AppState) {
    let Some(input) = state.input() else { return };
    let offered = offers(&input.students);
    if offered.is_empty() {
        let key = state.keymap.label(Action::Weights);
        state.status.say(format!("No column of the roster suggests a rule. {key} adds one of your own."));
        return;
    }
    let fields = move |state: &AppState| offered.iter().filter_map(|offer| tick_box(state, offer)).collect();
    let form = FormDialog::new(state, "Suggested rules", 0, fields);
    state.open_dialog(form);
}

fn tick_box(state: &AppState, offer: &Offer) -> Option<FormField> {
    let (settings, input) = (&state.open_work.as_ref()?.settings, state.input()?);
    let proposal = Proposal::of_answer(&offer.toggled(settings, &input.students));
    let toggle = move |state: &mut AppState, _: &str| proposals::apply(state, &proposal).map(drop);
    let field = FormField::tick_box(&offer.label, offer.is_taken(settings, &input.students), toggle);
    Some(field.with_help(format!("Column \"{}\". {}.", offer.column, capitalised(&offer.reason))))
}

/// Goes on from the present plan, with twice the effort.
pub fn search_on(state: &mut AppState) {
    let Some(result) = state.result() else { return };
    match result.grouping().and_then(|grouping| grouping.more_effort()) {
        Some(proposal) if proposals::apply_or_show_error(state, &proposal) => {
            solve::start_after(state, proposal.label, SolveMode::Search)
        }
        Some(_) => {}
        None if result.is_optimal() => {
            state.status.say("No grouping has a lower penalty, so there is nothing to search for.")
        }
        None => state.status.say("groups.effort is at its highest."),
    }
}
