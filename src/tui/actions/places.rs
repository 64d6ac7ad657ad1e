//! Edits about a student or a place: pins, forbids, withdrawals and caps.

use std::rc::Rc;

use crate::base::error::Error;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::count;
use crate::edits::{Change, Edit, Edits};
use crate::jobs::placement::Placement;
use crate::report::{Link, Proposal};
use crate::tui::app::App;
use crate::tui::dialog::{Field, FieldEditor, Form, Item, Mode, Picker};
use crate::tui::lanes::Lane;

/// The edit that lifts the student's pin, if they have one.
fn unpin(result: &Placement, edits: &Edits, student: StudentIndex) -> Option<Change> {
    let pin = Edit::pin(result.student_id(student));
    let in_file = result.places().pins.iter().any(|pin| pin.0 == student);
    let is_pinned = edits.get(&pin).map_or(in_file, |place| !place.text().is_empty());
    is_pinned.then(|| if in_file { pin.to("") } else { (pin, None) })
}

fn pinned_place(result: &Placement, edits: &Edits, student: StudentIndex) -> Option<PlaceIndex> {
    let places = result.places();
    match edits.get(&Edit::pin(result.student_id(student))) {
        Some(place) => places.ids.find(place.text()),
        None => places.pins.iter().find(|pin| pin.0 == student).map(|pin| pin.1),
    }
}

fn forbid(result: &Placement, student: StudentIndex, place: PlaceIndex) -> Edit {
    Edit::Forbid { student: result.student_id(student).into(), place: result.place_id(place).into() }
}

fn toggle_forbid(result: &Placement, edits: &Edits, student: StudentIndex, place: PlaceIndex) -> Proposal {
    let (edit, id, name) =
        (forbid(result, student, place), result.student_id(student), result.place_name(place));
    if edits.get(&edit).is_some() {
        return Proposal::new(format!("Allowed {name} for {id} again"), vec![(edit, None)]);
    }
    let lifted =
        unpin(result, edits, student).filter(|_| pinned_place(result, edits, student) == Some(place));
    let label = format!("Forbade {name} for {id}{}", if lifted.is_some() { ", lifting the pin" } else { "" });
    Proposal::new(label, lifted.into_iter().chain([edit.to("")]).collect())
}

impl App {
    /// The student under the cursor; says so if there is none.
    pub(super) fn student(&mut self) -> Option<StudentIndex> {
        let Link::Student(student) = self.subject() else {
            self.say("Put the cursor on a student first.");
            return None;
        };
        Some(student)
    }

    pub(super) fn pick_place(&mut self, pinning: bool) {
        let (Some(student), Some(outcome), Some(desk)) = (self.student(), self.outcome(), &self.desk) else {
            return;
        };
        let Some(result) = outcome.placement() else { return };
        let edits = &desk.work.edits;
        if edits.get(&Edit::Withdraw { student: result.student_id(student).into() }).is_some() {
            let restore = self.keymap.label(crate::settings::keys::Action::Withdraw);
            return self
                .say(format!("{} is withdrawn. {restore} restores them.", result.student_id(student)));
        }
        let pinned = pinned_place(result, edits, student);
        let item = |place: PlaceIndex, digit: Option<u32>| {
            let state = if pinned == Some(place) {
                "pinned here".into()
            } else if edits.count() > 0 && edits.get(&forbid(result, student, place)).is_some() {
                "forbidden".into()
            } else {
                result.availability(student, place)
            };
            let (name, id) = (result.place_name(place), result.place_id(place));
            (
                Some(place),
                Item {
                    digit,
                    label: name.into(),
                    note: if name == id { state } else { format!("{id}  {state}") },
                },
            )
        };
        // Tied choices share a rank, so there a digit counts down the list instead.
        let choices = result.choices(student);
        let has_ties = choices.windows(2).any(|pair| pair[0].rank == pair[1].rank);
        let listed = (1..).zip(choices).filter(|(_, choice)| result.places().is_known(choice.place));
        let listed = listed.map(|(n, choice)| {
            item(choice.place, Some(if has_ties { n } else { choice.rank }).filter(|&digit| digit <= 9))
        });
        let lifting = unpin(result, edits, student)
            .filter(|_| pinning)
            .map(|_| (None, Item { digit: Some(0), ..Item::new("Unpin", "") }));
        let mut others: Vec<PlaceIndex> = result
            .places()
            .ids
            .indices()
            .filter(|&place| choices.iter().all(|choice| choice.place != place))
            .collect();
        others.sort_by_cached_key(|&place| result.free_seats(student, place) == 0);
        let (places, items): (Vec<Option<PlaceIndex>>, Vec<Item>) = lifting
            .into_iter()
            .chain(listed)
            .chain(others.into_iter().map(|place| item(place, None)))
            .unzip();
        let id = result.student_id(student);
        let title = if pinning { format!("Pin {id} to") } else { format!("Forbid for {id}, or allow again") };
        self.mode = Mode::Pick(Picker::new(title, items, move |app, index| {
            let (Some(result), Some(edits)) =
                (outcome.placement(), app.desk.as_ref().map(|desk| &desk.work.edits))
            else {
                return;
            };
            let proposal = match places[index] {
                Some(place) if !pinning => toggle_forbid(result, edits, student, place),
                Some(place) if pinned != Some(place) => result.pin_proposal(student, place),
                _ => Proposal::new(
                    format!("Unpinned {}", result.student_id(student)),
                    Vec::from_iter(unpin(result, edits, student)),
                ),
            };
            app.propose_or_fail(&proposal);
        }));
    }

    pub(super) fn try_better(&mut self) {
        let (Some(student), Some(outcome)) = (self.student(), self.outcome()) else { return };
        let cheapest = move |control: &_| {
            let result = outcome.needs_places("Trying a choice")?;
            Ok(result.cheapest_better(student, control)?.map(|place| result.pin_proposal(student, place)))
        };
        self.background(Lane::Answer, "Pricing the choices", cheapest, |app, proposal| match proposal {
            Some(proposal) => app.try_out(&proposal),
            None => app.say("No better choice can be given to this student."),
        });
    }

    pub(super) fn withdraw(&mut self) {
        let (Some(outcome), Some(desk)) = (self.outcome(), &self.desk) else { return };
        let input = &outcome.request().input;
        let (edit, name, verbs) = match (self.subject(), input.places()) {
            (Link::Student(student), _) => {
                let id = input.students.ids.get(student);
                (Edit::Withdraw { student: id.into() }, id, ["Withdrew", "Restored"])
            }
            (Link::Place(place), Some(places)) => (
                Edit::Close { place: places.ids.get(place).into() },
                places.names[place].as_str(),
                ["Closed", "Reopened"],
            ),
            _ => return self.say("Put the cursor on a student first."),
        };
        let (verb, change) = if desk.work.edits.get(&edit).is_some() {
            (verbs[1], (edit, None))
        } else {
            (verbs[0], edit.to(""))
        };
        self.propose_or_fail(&Proposal::new(format!("{verb} {name}"), vec![change]));
    }

    pub(super) fn edit_caps(&mut self) {
        let Some(outcome) = self.outcome() else { return };
        let Some(result) = outcome.placement() else { return };
        let first_choice = |student: StudentIndex| {
            result
                .choices(student)
                .iter()
                .find(|choice| result.places().is_known(choice.place))
                .map(|choice| choice.place)
        };
        let place = match self.subject() {
            Link::Place(place) => Some(place),
            Link::Student(student) => result.place_of(student).or_else(|| first_choice(student)),
            _ => None,
        };
        let Some(place) = place else {
            return self.say(format!("Put the cursor on a {} first.", result.places().noun));
        };
        let (name, caps) = (result.place_name(place).to_owned(), result.cap_fields(place));
        let title = format!("Caps of {name}");
        let fields = move |app: &App| caps.iter().map(|cap| cap_field(app, &name, cap)).collect();
        self.mode = Mode::Form(Form::new(self, title, 0, fields));
    }
}

fn cap_field(app: &App, place: &str, cap: &crate::jobs::placement::CapField) -> Field {
    const LARGEST: u32 = 1_000_000;
    let in_file = cap.in_file.map(|cap| cap.to_string()).unwrap_or_default();
    let edited = app
        .desk
        .as_ref()
        .and_then(|desk| desk.work.edits.get(&cap.edit))
        .map(|value| value.text().to_owned());
    let (edit, label, may_be_blank, original) =
        (cap.edit.clone(), format!("{place}, {}", cap.label), cap.may_be_blank, cap.in_file);
    let submit = move |app: &mut App, text: &str| {
        let seats = text.parse::<u32>().ok().filter(|&seats| seats <= LARGEST);
        if seats.is_none() && !(text.is_empty() && may_be_blank) {
            return Err(Error::input(format!(
                "\"{text}\" is not a number of seats. Type a whole number from 0 to {LARGEST}."
            )));
        }
        let change = if seats == original {
            (edit.clone(), None)
        } else {
            edit.clone().to(seats.map(|seats| seats.to_string()).unwrap_or_default())
        };
        let value = seats.map_or("no cap".into(), |seats| count(seats as usize, "seat"));
        app.propose(&Proposal::new(format!("{label}: {value}"), vec![change])).map(drop)
    };
    let note = match (&edited, in_file.as_str()) {
        (None, "") => "no cap".into(),
        (None, _) => String::new(),
        (Some(_), "") => "changed; the file has no cap".into(),
        (Some(_), _) => format!("changed; the file has {in_file}"),
    };
    let help = if may_be_blank {
        "0 closes it, and blank is no cap. The file is not changed."
    } else {
        "The file is not changed."
    };
    Field {
        note,
        ..Field::new(&cap.label, edited.unwrap_or(in_file), help, FieldEditor::Text(Rc::new(submit)))
    }
}
