//! The list of all edits, where one is removed, and where edits are exported or brought in.

use super::{carry_over, export};
use crate::base::index::StudentIndex;
use crate::base::text::count;
use crate::edits::{Edit, EditValue, Edits};
use crate::input::{Input, JobTables};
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
    let from_files = input.as_deref().map(|input| pins_in_files(input, open.edits())).unwrap_or_default();
    let mut title = format!("Your edits: {}", open.edits().count());
    if !from_files.is_empty() {
        title += &format!(", and {} from the files", count(from_files.len(), "pin"));
    }
    items.extend(from_files);
    state.open_dialog(Picker::menu(title, items));
}

fn removing_item(edit: &Edit, value: &EditValue, input: Option<&Input>) -> MenuItem {
    let description = edit.describe(value, input);
    let names_something_missing = input.is_some_and(|input| edit.missing(value, input).is_some());
    let note = if names_something_missing { "no longer applies; Enter removes" } else { "Enter removes" };
    let removal = Proposal::new(format!("Removed: {description}"), vec![(edit.clone(), None)]);
    MenuItem::action(description, note, move |state| {
        proposals::apply_and_read_again(state, &removal);
    })
}

/// Those that no edit overrides. A blank pin lifts one.
fn pins_in_files(input: &Input, edits: &Edits) -> Vec<MenuItem> {
    let pins: Vec<(StudentIndex, &str)> = match (&input.tables, input.places()) {
        (JobTables::Groups(roster), _) if edits.accepted().next().is_none() => {
            roster.fixed.iter().map(|(student, group)| (*student, group.as_str())).collect()
        }
        (_, Some(places)) => {
            places.pins.iter().map(|&(student, place)| (student, places.ids.get(place))).collect()
        }
        _ => Vec::new(),
    };
    let mut items = Vec::new();
    for (student, place) in pins {
        let id = input.students.ids.get(student);
        let pin = Edit::pin(id);
        if edits.get(&pin).is_none() {
            let description = pin.describe(&EditValue::Text(place.into()), Some(input));
            let lifting = Proposal::new(format!("Unpinned {id}"), vec![pin.to("")]);
            let lift = move |state: &mut AppState| _ = proposals::apply_or_show_error(state, &lifting);
            items.push(MenuItem::action(description, "in the file; Enter lifts", lift));
        }
    }
    items
}
