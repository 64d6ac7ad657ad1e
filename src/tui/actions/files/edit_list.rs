//! The list of all edits, where one is removed, and where edits are exported or brought in.

use super::{carry_over, export};
use crate::edits::{Edit, EditValue};
use crate::input::Input;
use crate::report::Proposal;
use crate::tui::actions::editing::proposals;
use crate::tui::dialogs::{MenuItem, Picker};
use crate::tui::state::AppState;

pub fn open_menu(state: &mut AppState) {
    let Some(open) = &state.open_work else { return };
    let mut items = vec![
        MenuItem::action("Export these edits…", "to a file, for a colleague", export::ask_for_edits),
        MenuItem::action("Import edits…", "from such a file", carry_over::ask_for_file),
        MenuItem::action(
            "Carry edits over…",
            "from saved work on other or moved files",
            carry_over::pick_other_work,
        ),
    ];
    let input = state.input();
    for (edit, value) in open.edits().iter() {
        items.push(removing_item(edit, value, input.as_deref()));
    }
    let title = format!("Your edits: {}", open.edits().count());
    state.open_dialog(Picker::menu(title, items));
}

fn removing_item(edit: &Edit, value: &EditValue, input: Option<&Input>) -> MenuItem {
    let description = edit.describe(value, input);
    let names_something_missing = input.is_some_and(|input| edit.missing(value, input).is_some());
    let note = if names_something_missing { "no longer applies; Enter removes" } else { "Enter removes" };
    let removal = Proposal::new(format!("Removed: {description}"), vec![(edit.clone(), None)]);
    MenuItem::action(description, note, move |state| {
        proposals::apply_or_show_error(state, &removal);
    })
}
