//! Which function each action and each finished task calls.
//!
//! The keys themselves are in `settings::keys::BINDINGS`. A new action there does not compile until it has
//! its line in `perform`.

use crate::settings::keys::{Action, BINDINGS, Scope};
use crate::tui::actions::browsing::{answers, copy, detail, filter, help, marks, navigation, palette};
use crate::tui::actions::correcting::{choice_order, corrections, new_rows};
use crate::tui::actions::editing::{
    caps, groups, marked, notes, places, proposals, publishing, replies, scenarios, suggestions, teams,
    weights,
};
use crate::tui::actions::files::{edit_list, export, letters, opening, saving};
use crate::tui::actions::{guide, results, solve};
use crate::tui::background::{SolveMode, TaskOutput};
use crate::tui::state::{AppState, Tab};
use crate::tui::widgets::Movement;

pub fn perform(state: &mut AppState, action: Action) {
    if !only_moves(action) {
        state.status.clear_message();
    }
    if BINDINGS.iter().any(|binding| binding.action == action && !state.is_in_scope(binding.scope)) {
        let help_key = state.keymap.label(Action::Help);
        state.status.say(format!("That key does nothing here. {help_key} shows the keys."));
        return;
    }

    match action {
        Action::Tab(position) => navigation::go_to_tab(state, Tab::at(position)),
        Action::NextTab => navigation::go_to_tab(state, state.panes.current_tab().next()),
        Action::PreviousTab => navigation::go_to_tab(state, state.panes.current_tab().previous()),
        Action::Down => state.panes.move_cursor(Movement::Down),
        Action::Up => state.panes.move_cursor(Movement::Up),
        Action::Left => state.panes.move_cursor(Movement::Left),
        Action::Right => state.panes.move_cursor(Movement::Right),
        Action::PageDown => state.panes.move_cursor(Movement::PageDown),
        Action::PageUp => state.panes.move_cursor(Movement::PageUp),
        Action::First => state.panes.move_cursor(Movement::First),
        Action::Last => state.panes.move_cursor(Movement::Last),

        Action::Follow => navigation::follow_link(state),
        Action::Back => navigation::go_back(state),
        Action::Filter => filter::start(state),
        Action::Sort => filter::sort(state),
        Action::Detail => detail::toggle_full_screen(state),
        Action::Copy => copy::copy_selection(state),
        Action::Help => help::toggle(state),
        Action::Seats => solve::when_current(state, answers::rank_seats),
        Action::Alternatives => solve::when_current(state, answers::list_alternatives),
        Action::CheckFile => answers::ask_for_file_to_check(state),
        Action::Changes => answers::show_changes(state),

        Action::Pin if marked::has_students(state) => marked::pin(state),
        Action::Forbid if marked::has_students(state) => marked::forbid(state),
        Action::Withdraw if marked::are_in_view(state) => marked::toggle_withdrawal(state),
        Action::Mark => marks::toggle(state),
        Action::MarkAll => marks::toggle_all(state),
        Action::Palette => palette::open(state),
        Action::Fold => detail::cycle_size(state),
        Action::Mouse => navigation::toggle_mouse(state),
        Action::Redraw => state.must_redraw = true,
        Action::Correct => corrections::correct_selected(state),
        Action::CorrectAnywhere => corrections::pick_any_row(state),
        Action::Reorder => choice_order::pick_choice(state),
        Action::Add => new_rows::pick_table(state),
        Action::Note => notes::ask(state),
        Action::Pin if state.is_in_scope(Scope::Groups) => groups::pin(state),
        Action::Pin => places::pin(state),
        Action::Forbid => places::forbid(state),
        Action::Withdraw => places::toggle_withdrawal(state),
        Action::Join => solve::when_current(state, teams::join_or_part),
        Action::Run => places::toggle_running(state),
        Action::Try => places::try_better_choice(state),
        Action::Caps => caps::open_form(state),
        Action::Weights => weights::open_form(state),
        Action::Move => solve::when_current(state, groups::move_student),
        Action::Suggest => suggestions::open_form(state),
        Action::SearchOn => solve::when_current(state, suggestions::search_on),
        Action::Lock => groups::toggle_lock(state),
        Action::Accept => solve::when_current(state, groups::accept_round),
        Action::Publish => solve::when_current(state, publishing::open_menu),
        Action::Answer => replies::open_menu(state),
        Action::Write => solve::when_current(state, letters::open_menu),
        Action::Scenarios => scenarios::open_menu(state),
        Action::Undo => proposals::undo(state),
        Action::Redo => proposals::redo(state),

        Action::Solve => solve::start(state, SolveMode::Search),
        Action::Reload => solve::start_after(state, "Reloaded", SolveMode::Reload),
        Action::Export => export::ask_for_result(state),
        Action::Edits => edit_list::open_menu(state),
        Action::Columns => guide::open(state),
        Action::Takeover => saving::ask_to_take_over(state),
        Action::Quit => saving::quit(state),
    }
}

/// The last message stays while the user only looks around.
fn only_moves(action: Action) -> bool {
    use Action::*;
    matches!(
        action,
        Tab(_) | NextTab | PreviousTab | Down | Up | Left | Right | PageDown | PageUp | First | Last | Redraw
    )
}

pub fn receive_output(state: &mut AppState, output: TaskOutput) {
    match output {
        TaskOutput::Opened(opened) => opening::begin_work(state, *opened),
        TaskOutput::NotOpened(error) => opening::report_failure(state, error),
        TaskOutput::Solved(success) => results::show_or_ask(state, *success),
        TaskOutput::NotSolved(failure) => results::report_failure(state, *failure),
        TaskOutput::Extras { summary, ties } => results::show_extras(state, summary, ties),
        TaskOutput::Comparison(doc) => state.panes.replace_document(Tab::COMPARE, doc),
        TaskOutput::Table(table) => answers::show_table(state, table),
        TaskOutput::Document(doc) => answers::show_document(state, doc),
        TaskOutput::Detail { subject, doc } => detail::show_with_prices(state, subject, doc),
        TaskOutput::BetterChoice(proposal) => places::take_better_choice(state, proposal),
        TaskOutput::Letter(letter) => copy::copy_letter(state, letter),
        TaskOutput::Exported(exported) => export::report_done(state, &exported),
        TaskOutput::Failed(error) => state.status.show_error(error),
    }
}
