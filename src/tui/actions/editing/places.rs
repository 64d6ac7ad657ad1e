//! Edits about one student or place: pins to a place, forbids and withdrawals.

use super::{proposals, told};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::edits::{Change, Edit, Edits};
use crate::jobs::placement::Placement;
use crate::report::{Link, Proposal};
use crate::settings::keys::Action;
use crate::tui::background::{TaskKind, TaskOutput};
use crate::tui::dialogs::{Picker, PickerItem};
use crate::tui::state::AppState;
use crate::workspace::JobResult;

const NO_STUDENT: &str = "Put the cursor on a student first.";

/// One student in a result, with the edits as they are now, which the result may not have yet.
pub(super) struct EditedStudent<'a> {
    pub placement: &'a Placement,
    pub edits: &'a Edits,
    pub student: StudentIndex,
}

impl<'a> EditedStudent<'a> {
    fn of(state: &'a AppState, student: StudentIndex) -> Option<Self> {
        let open = state.open_work.as_ref()?;
        Some(Self { placement: open.result()?.placement()?, edits: open.edits(), student })
    }

    fn id(&self) -> &str {
        self.placement.student_id(self.student)
    }

    /// The student's team, or else the student alone. Pins and forbids hold for all of them.
    fn party(&self) -> Vec<Self> {
        self.placement.party_of(self.student).into_iter().map(|student| Self { student, ..*self }).collect()
    }

    /// Such as "ana and ben".
    fn party_ids(&self) -> String {
        self.placement.student_ids(&self.placement.party_of(self.student))
    }

    fn is_withdrawn(&self) -> bool {
        self.edits.get(&Edit::Withdraw { student: self.id().into() }).is_some()
    }

    fn pin_in_file(&self) -> Option<PlaceIndex> {
        let pins = &self.placement.places().pins;
        pins.iter().find(|&&(student, _)| student == self.student).map(|&(_, place)| place)
    }

    pub fn pinned_place(&self) -> Option<PlaceIndex> {
        self.party().iter().find_map(Self::own_pin)
    }

    fn own_pin(&self) -> Option<PlaceIndex> {
        match self.edits.get(&Edit::pin(self.id())) {
            Some(place) => self.placement.places().ids.find(place.text()),
            None => self.pin_in_file(),
        }
    }

    pub fn unpinning(&self) -> Vec<Change> {
        self.party().iter().filter_map(Self::own_unpinning).collect()
    }

    /// The change that lifts the student's pin, if they have one. A pin in the file is lifted by a blank
    /// edit over it.
    fn own_unpinning(&self) -> Option<Change> {
        let pin = Edit::pin(self.id());
        let is_in_file = self.pin_in_file().is_some();
        let is_pinned = self.edits.get(&pin).map_or(is_in_file, |place| !place.text().is_empty());
        if !is_pinned {
            return None;
        }
        Some(if is_in_file { pin.to("") } else { (pin, None) })
    }

    fn unpin_proposal(&self) -> Proposal {
        Proposal::new(format!("Unpinned {}", self.party_ids()), self.unpinning())
    }

    fn forbid_edit(&self, place: PlaceIndex) -> Edit {
        Edit::Forbid { student: self.id().into(), place: self.placement.place_id(place).into() }
    }

    /// The count comes first because it spares making an edit for each of many places.
    pub fn is_forbidden(&self, place: PlaceIndex) -> bool {
        self.edits.count() > 0
            && self.party().iter().any(|member| self.edits.get(&member.forbid_edit(place)).is_some())
    }

    /// Forbids the place, or allows it again.
    pub fn forbid_proposal(&self, place: PlaceIndex) -> Proposal {
        let edits = self.party().into_iter().map(|member| member.forbid_edit(place));
        let ids = self.party_ids();
        let name = self.placement.place_name(place);
        if self.is_forbidden(place) {
            return Proposal::new(
                format!("Allowed {name} for {ids} again"),
                edits.map(|edit| (edit, None)).collect(),
            );
        }

        let forbids = edits.map(|edit| edit.to(""));
        if self.pinned_place() == Some(place) {
            let changes = self.unpinning().into_iter().chain(forbids).collect();
            return Proposal::new(format!("Forbade {name} for {ids}, lifting the pin"), changes);
        }
        Proposal::new(format!("Forbade {name} for {ids}"), forbids.collect())
    }

    /// Every place: the student's choices, then the others that have a seat, and then the rest.
    fn place_items<T>(&self, value_of: impl Fn(PlaceIndex) -> T) -> Vec<PickerItem<T>> {
        let places = self.placement.places();
        let choices = self.placement.choices(self.student);
        let pinned = self.pinned_place();
        let mut items = Vec::new();

        // Tied choices share a rank, so there a digit counts down the list instead.
        let has_ties = choices.windows(2).any(|pair| pair[0].rank == pair[1].rank);
        for (number, choice) in (1..).zip(choices) {
            if places.is_known(choice.place) {
                let item = self.place_item(value_of(choice.place), choice.place, pinned);
                items.push(item.with_digit(if has_ties { number } else { choice.rank }));
            }
        }

        let mut off_list: Vec<PlaceIndex> = places
            .ids
            .indices()
            .filter(|&place| choices.iter().all(|choice| choice.place != place))
            .collect();
        off_list.sort_by_cached_key(|&place| self.placement.free_seats(self.student, place) == 0);
        for place in off_list {
            items.push(self.place_item(value_of(place), place, pinned));
        }
        items
    }

    fn place_item<T>(&self, value: T, place: PlaceIndex, pinned: Option<PlaceIndex>) -> PickerItem<T> {
        let standing = if pinned == Some(place) {
            "pinned here".into()
        } else if self.is_forbidden(place) {
            "forbidden".into()
        } else {
            self.placement.availability(self.student, place)
        };
        let name = self.placement.place_name(place);
        let id = self.placement.place_id(place);
        PickerItem::new(value, name, if name == id { standing } else { format!("{id}  {standing}") })
    }
}

/// The student under the cursor. If there is none, it says so.
fn selected_student(state: &mut AppState) -> Option<StudentIndex> {
    let Link::Student(student) = state.panes.subject() else {
        state.status.say(NO_STUDENT);
        return None;
    };
    Some(student)
}

/// The student under the cursor, unless they are withdrawn. Otherwise it says why there is none.
pub fn selected_student_taking_part(state: &mut AppState) -> Option<StudentIndex> {
    selected_present_student(state).map(|edited| edited.student)
}

/// As `selected_student`, but a withdrawn student is refused too.
fn selected_present_student(state: &mut AppState) -> Option<EditedStudent<'_>> {
    let student = selected_student(state)?;
    let edited = EditedStudent::of(state, student)?;
    if edited.is_withdrawn() {
        let text =
            format!("{} is withdrawn. {} restores them.", edited.id(), state.keymap.label(Action::Withdraw));
        state.status.say(text);
        return None;
    }
    EditedStudent::of(state, student)
}

/// Applies what `propose` makes of the student in `result`, which is the one that the picker listed. A
/// newer result may have come since, but the edits are those of this moment.
fn apply_for_student(
    state: &mut AppState,
    result: &JobResult,
    student: StudentIndex,
    propose: impl FnOnce(&EditedStudent) -> Proposal,
) {
    let (Some(placement), Some(open)) = (result.placement(), &state.open_work) else { return };
    let proposal = propose(&EditedStudent { placement, edits: open.edits(), student });
    told::apply_after_asking(state, proposal);
}

/// Choosing the place that the student is pinned to lifts the pin.
pub fn pin(state: &mut AppState) {
    let result = state.result();
    let (Some(edited), Some(result)) = (selected_present_student(state), result) else { return };
    let mut items = edited.place_items(Some);
    if !edited.unpinning().is_empty() {
        items.insert(0, PickerItem::new(None, "Unpin", "").with_digit(0));
    }

    let student = edited.student;
    let pinned = edited.pinned_place();
    let picker = Picker::new(format!("Pin {} to", edited.party_ids()), items, move |state, &place| {
        apply_for_student(state, &result, student, |edited| match place {
            Some(place) if pinned != Some(place) => edited.placement.pin_proposal(student, place),
            _ => edited.unpin_proposal(),
        });
    });
    state.open_dialog(picker);
}

pub fn forbid(state: &mut AppState) {
    let result = state.result();
    let (Some(edited), Some(result)) = (selected_present_student(state), result) else { return };
    let student = edited.student;
    let title = format!("Forbid for {}, or allow again", edited.party_ids());
    let picker = Picker::new(title, edited.place_items(|place| place), move |state, &place| {
        apply_for_student(state, &result, student, |edited| edited.forbid_proposal(place));
    });
    state.open_dialog(picker);
}

/// Looks for the student's cheapest better choice. `take_better_choice` then pins them to it.
pub fn try_better_choice(state: &mut AppState) {
    let Some(student) = selected_student(state) else { return };
    let Some(result) = state.result() else { return };
    state.tasks.start(TaskKind::Answer, "Pricing the choices", move |control| {
        let placement = result.needs_places("Trying a choice")?;
        let place = placement.cheapest_better(student, control)?;
        Ok(TaskOutput::BetterChoice(place.map(|place| placement.pin_proposal(student, place))))
    });
}

pub fn take_better_choice(state: &mut AppState, pin: Option<Proposal>) {
    match pin {
        Some(pin) => proposals::apply_and_solve(state, &pin),
        None => state.status.say("No better choice can be given to this student."),
    }
}

/// Withdraws or restores a student, or closes or reopens a place.
pub fn toggle_withdrawal(state: &mut AppState) {
    let (Some(result), Some(open)) = (state.result(), &state.open_work) else { return };
    let input = &result.request().input;
    let proposal = match (state.panes.subject(), input.places()) {
        (Link::Student(student), _) => {
            let id = input.students.ids.get(student);
            let edit = Edit::Withdraw { student: id.into() };
            toggling(open.edits(), edit, format!("Withdrew {id}"), format!("Restored {id}"))
        }
        (Link::Place(place), Some(places)) => {
            let name = &places.names[place];
            let edit = Edit::Close { place: places.ids.get(place).into() };
            toggling(open.edits(), edit, format!("Closed {name}"), format!("Reopened {name}"))
        }
        _ => {
            state.status.say(NO_STUDENT);
            return;
        }
    };
    told::apply_after_asking(state, proposal);
}

/// Makes the place under the cursor run, or leaves that to the result again. The new result shows the price.
pub fn toggle_running(state: &mut AppState) {
    let (Some(result), Some(open)) = (state.result(), &state.open_work) else { return };
    let (Link::Place(place), Some(placement)) = (state.panes.subject(), result.placement()) else {
        state.status.say("Put the cursor on a place first.");
        return;
    };
    let edit = Edit::Run { place: placement.place_id(place).into() };
    let proposal = match open.edits().get(&edit) {
        Some(_) => Proposal::new(format!("{} need not run", placement.place_name(place)), vec![(edit, None)]),
        None => placement.run_proposal(place),
    };
    proposals::apply_and_solve(state, &proposal);
}

/// Sets an edit that has no value, or removes it if it is set.
fn toggling(edits: &Edits, edit: Edit, label_when_set: String, label_when_removed: String) -> Proposal {
    match edits.get(&edit) {
        Some(_) => Proposal::new(label_when_removed, vec![(edit, None)]),
        None => Proposal::new(label_when_set, vec![edit.to("")]),
    }
}
