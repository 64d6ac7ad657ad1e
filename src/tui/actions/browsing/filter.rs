//! Filtering and sorting the table in view.

use super::navigation;
use crate::jobs::ResultTable;
use crate::settings::keys::{Action, Keymap};
use crate::tui::state::{AppState, InputMode, Tab};
use crate::tui::widgets::{Movement, TablePane, TextInput};

/// From a document, the filter goes to the table of students.
pub fn start(state: &mut AppState) {
    if !state.panes.visible().is_table() {
        let Some(result) = state.result() else { return };
        navigation::go_to_tab(state, Tab::of_table(&result, ResultTable::Students));
    }
    state.panes.set_filter("");
    state.mode = InputMode::Filter(TextInput::default());
}

/// Takes a key while the filter is being typed. Unless the key ends that, `input` goes back into the state.
pub fn handle_key(state: &mut AppState, mut input: TextInput, key: &str) {
    match key {
        "enter" => return,
        "esc" => {
            state.panes.set_filter("");
            return;
        }
        "down" => state.panes.move_cursor(Movement::Down),
        "up" => state.panes.move_cursor(Movement::Up),
        _ => {
            if input.handle_key(key) {
                state.panes.set_filter(input.text());
            }
        }
    }
    state.mode = InputMode::Filter(input);
}

pub fn sort(state: &mut AppState) {
    match state.panes.visible_mut().as_table_mut() {
        Some(pane) => {
            pane.cycle_order();
            state.status.say(describe_order(pane, &state.keymap));
        }
        None => state.status.say("Only a table can be sorted."),
    }
}

fn describe_order(pane: &TablePane, keymap: &Keymap) -> String {
    let Some(order) = pane.order() else { return "Back in the first order.".into() };
    let name = pane.table().columns().get(order.column).map_or("", |column| &column.name);
    let first = if order.is_descending { "highest" } else { "lowest" };

    let mut text = format!("Sorted by {name}, {first} first.");
    if !pane.table().has_cards() {
        text += &format!(
            " {} and {} choose another column.",
            keymap.label(Action::Left),
            keymap.label(Action::Right)
        );
    }
    text
}
