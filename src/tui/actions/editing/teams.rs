//! Joining students into a team, and parting them.

use super::{places, proposals};
use crate::base::index::StudentIndex;
use crate::tui::dialogs::{Picker, PickerItem};
use crate::tui::state::AppState;

/// Offers every other student, and for a member of a team also to apply alone.
pub fn join_or_part(state: &mut AppState) {
    let (Some(student), Some(result)) = (places::selected_student_taking_part(state), state.result()) else {
        return;
    };
    let Some(placement) = result.placement() else { return };
    let party = placement.party_of(student);
    let students = &result.request().input.students;

    let mut items: Vec<PickerItem<Option<StudentIndex>>> = Vec::new();
    if party.len() > 1 {
        items.push(PickerItem::new(
            None,
            "Nobody",
            format!("parts {} from the team", placement.student_id(student)),
        ));
    }
    for other in placement.students().filter(|other| !party.contains(other)) {
        let now = placement
            .place_of(other)
            .map_or("unmatched".into(), |place| format!("now at {}", placement.place_name(place)));
        items.push(PickerItem::new(Some(other), students.id_and_name(other), now));
    }

    let title = format!("Who goes together with {}?", placement.student_ids(&party));
    state.open_dialog(Picker::new(title, items, move |state, &other| {
        let Some(placement) = result.placement() else { return };
        let proposal = other.map_or_else(
            || placement.part_proposal(student),
            |other| placement.join_proposal(student, other),
        );
        proposals::apply_or_show_error(state, &proposal);
    }));
}
