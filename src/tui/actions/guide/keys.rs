//! Takes each key to what it does in the guide.

use super::{answering, pickers, role_picker, showing};
use crate::settings::keys::Action;
use crate::tui::actions::files::start_screen;
use crate::tui::state::guide::{OptionEffect, RowTarget, guide_rows, next_step};
use crate::tui::state::{AppState, GuidePage};

const ROWS_PER_PAGE: isize = 10;

/// Returns an action that is to be performed as it is anywhere else in the app.
pub fn handle_key(state: &mut AppState, key: &str, action: Option<Action>) -> Option<Action> {
    let page = state.guide.as_ref()?.page;
    if page == GuidePage::Step
        && let Ok(digit @ 1..=9) = key.parse::<usize>()
    {
        return take_option(state, digit - 1);
    }
    let action = action?;
    if let Some(rows) = rows_moved(action) {
        state.status.clear_long_message();
        move_cursor(state, rows);
        return None;
    }

    state.status.clear_message();
    match (action, page) {
        (Action::Follow, GuidePage::Step) => return take_option(state, state.guide.as_ref()?.option_cursor),
        (Action::Follow, GuidePage::Columns) => change_row(state),
        (Action::NextTab | Action::PreviousTab | Action::Columns, GuidePage::Step) => {
            showing::turn_to(state, GuidePage::Columns);
        }
        (Action::NextTab | Action::PreviousTab, GuidePage::Columns) => {
            showing::turn_to(state, GuidePage::Step)
        }
        (Action::Back, _) if state.is_solving() => showing::cancel_reading(state),
        (Action::Back | Action::Columns, _) => showing::go_back(state),
        (
            Action::Undo | Action::Redo | Action::Reload | Action::Solve | Action::Takeover | Action::Quit,
            _,
        ) => {
            return Some(action);
        }
        _ => state.status.say("That key does nothing here. The keys that do are on the last line."),
    }
    None
}

fn rows_moved(action: Action) -> Option<isize> {
    match action {
        Action::Down => Some(1),
        Action::Up => Some(-1),
        Action::PageDown => Some(ROWS_PER_PAGE),
        Action::PageUp => Some(-ROWS_PER_PAGE),
        Action::Last => Some(isize::MAX),
        Action::First => Some(isize::MIN),
        _ => None,
    }
}

fn move_cursor(state: &mut AppState, rows: isize) {
    let Some(open) = &state.open_work else { return };
    let option_count = next_step(state, open).options.len();
    let Some(guide) = &mut state.guide else { return };
    let (cursor, row_count) = match guide.page {
        GuidePage::Step => (&mut guide.option_cursor, option_count),
        GuidePage::Columns => (&mut guide.row_cursor, guide_rows(open).len()),
    };
    let last = row_count.saturating_sub(1);
    *cursor = (*cursor).min(last).saturating_add_signed(rows).min(last);
}

/// While the files are being read, the step on screen is an old one, and takes no answer.
fn take_option(state: &mut AppState, position: usize) -> Option<Action> {
    if state.is_solving() {
        return None;
    }
    let step = next_step(state, state.open_work.as_ref()?);
    state.status.clear_message();
    match &step.options.get(position)?.effect {
        OptionEffect::Answer(answer) => answering::give(state, answer),
        OptionEffect::TypeValue(setting) => answering::ask_for_value(state, setting, &step.headline),
        OptionEffect::ShowColumns => showing::turn_to(state, GuidePage::Columns),
        OptionEffect::ShowResult => showing::close(state),
        OptionEffect::SaveAnswers => answering::save(state),
        OptionEffect::OpenOtherFiles => start_screen::show(state),
        OptionEffect::Perform(action) => return Some(*action),
    }
    None
}

fn change_row(state: &mut AppState) {
    let (Some(guide), Some(open)) = (&state.guide, &state.open_work) else { return };
    let rows = guide_rows(open);
    let Some(row) = rows.get(guide.row_cursor).or(rows.last()) else { return };
    let picker = match row.target {
        RowTarget::Job => pickers::for_job(open),
        RowTarget::Table(table) => pickers::for_table(open, table),
        RowTarget::Header(table) => pickers::for_header(open, table),
        RowTarget::Column(table, column) => role_picker::for_column(open, table, column),
        RowTarget::Setting(setting) => pickers::for_setting(open, setting),
    };
    state.open_dialog(picker);
}
