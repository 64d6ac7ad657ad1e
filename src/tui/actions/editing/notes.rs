//! Writing a note on a student, a place or a pin.

use super::proposals;
use crate::base::error::Subject;
use crate::edits::{Edit, NoteOn};
use crate::report::Proposal;
use crate::tui::dialogs::{MenuItem, Picker, Prompt};
use crate::tui::state::AppState;

/// For a student with a pin, it first asks which of the two the note is on.
pub fn ask(state: &mut AppState) {
    let (Some(result), Some(open), Some(subject)) =
        (state.result(), &state.open_work, state.panes.subject().subject())
    else {
        return state.status.say("Put the cursor on a student or a place first.");
    };
    let input = &result.request().input;
    let student = match (subject, input.places()) {
        (Subject::Student(student), _) => student,
        (Subject::Place(place), Some(places)) => {
            return ask_for_text(state, NoteOn::Place, places.ids.get(place), &places.names[place]);
        }
        (Subject::Place(_), None) => return,
    };

    let (id, name) = (input.students.ids.get(student), input.students.id_and_name(student));
    let is_pinned_in_file = match result.grouping() {
        Some(grouping) => grouping.is_locked(open.edits(), 0, student),
        None => input.places().is_some_and(|places| places.pins.iter().any(|&(pinned, _)| pinned == student)),
    };
    let has_edit = |edit: Edit| open.edits().get(&edit).is_some();
    if !is_pinned_in_file
        && !has_edit(Edit::pin(id))
        && !has_edit(Edit::Note { on: NoteOn::Pin, id: id.into() })
    {
        return ask_for_text(state, NoteOn::Student, id, &name);
    }
    let item = |label: &str, on: NoteOn, about: String| {
        let id = id.to_owned();
        MenuItem::action(label, "", move |state| ask_for_text(state, on, &id, &about))
    };
    let items = vec![
        item("The pin", NoteOn::Pin, format!("the pin of {name}")),
        item("The student", NoteOn::Student, name),
    ];
    state.open_dialog(Picker::menu("A note on", items));
}

fn ask_for_text(state: &mut AppState, on: NoteOn, id: &str, about: &str) {
    let edit = Edit::Note { on, id: id.into() };
    let present =
        state.open_work.as_ref().and_then(|open| open.edits().get(&edit)).map(|note| note.text().to_owned());
    let about = about.to_owned();
    let intro = "It stays out of letters, nominations and exports of a part. Blank removes it.";
    let prompt = Prompt::new(format!("Note on {about}"), intro, move |state, text| {
        let (verb, change) = if text.is_empty() {
            ("Removed", (edit.clone(), None))
        } else {
            ("Wrote", edit.clone().to(text))
        };
        proposals::apply(state, &Proposal::new(format!("{verb} the note on {about}"), vec![change])).map(drop)
    });
    state.open_dialog(prompt.continuing(&present.unwrap_or_default()).with_verb("save"));
}
