//! The form of one place's caps.

use std::rc::Rc;

use super::proposals;
use crate::base::error::{Error, Result};
use crate::base::index::PlaceIndex;
use crate::base::text::count;
use crate::jobs::placement::{CapField, Placement};
use crate::report::{Link, Proposal};
use crate::tui::dialogs::{FormDialog, FormField};
use crate::tui::state::AppState;

const MOST_SEATS: u32 = 1_000_000;

pub fn open_form(state: &mut AppState) {
    let Some(result) = state.result() else { return };
    let Some(placement) = result.placement() else { return };
    let Some(place) = place_meant_by(placement, &state.panes.subject()) else {
        state.status.say(format!("Put the cursor on a {} first.", placement.places().noun));
        return;
    };

    let name = placement.place_name(place).to_owned();
    let caps: Vec<Rc<CapField>> = placement.cap_fields(place).into_iter().map(Rc::new).collect();
    let form = FormDialog::new(state, format!("Caps of {name}"), 0, move |state| {
        caps.iter().map(|cap| form_field(state, &name, cap)).collect()
    });
    state.open_dialog(form);
}

/// A student stands for their place, or if they have none for their first choice.
fn place_meant_by(placement: &Placement, subject: &Link) -> Option<PlaceIndex> {
    match *subject {
        Link::Place(place) => Some(place),
        Link::Student(student) => placement.place_of(student).or_else(|| {
            let mut chosen = placement.choices(student).iter().map(|choice| choice.place);
            chosen.find(|&place| placement.places().is_known(place))
        }),
        _ => None,
    }
}

fn form_field(state: &AppState, place_name: &str, cap: &Rc<CapField>) -> FormField {
    let edited = state.open_work.as_ref().and_then(|open| open.edits().get(&cap.edit));
    let value = edited.map_or_else(|| seats_text(cap.in_file), |value| value.text().to_owned());
    let note = match (edited, cap.in_file) {
        (None, None) => "no cap".into(),
        (None, Some(_)) => String::new(),
        (Some(_), None) => "changed; the file has no cap".into(),
        (Some(_), Some(seats)) => format!("changed; the file has {seats}"),
    };
    let help = if cap.may_be_blank {
        "0 closes it, and blank is no cap. The file is not changed."
    } else {
        "The file is not changed."
    };

    let place_name = place_name.to_owned();
    let own_cap = Rc::clone(cap);
    FormField::text(&cap.label, value, move |state, text| set_cap(state, &place_name, &own_cap, text))
        .with_note(note)
        .with_help(help)
}

/// No cap is a blank.
fn seats_text(seats: Option<u32>) -> String {
    seats.map(|seats| seats.to_string()).unwrap_or_default()
}

/// Setting a cap to what the file says removes its edit.
fn set_cap(state: &mut AppState, place_name: &str, cap: &CapField, text: &str) -> Result<()> {
    let seats = parse_seats(text, cap.may_be_blank)?;
    let edit = cap.edit.clone();
    let change = if seats == cap.in_file { (edit, None) } else { edit.to(seats_text(seats)) };
    let in_words = seats.map_or("no cap".into(), |seats| count(seats as usize, "seat"));
    proposals::apply(
        state,
        &Proposal::new(format!("{place_name}, {}: {in_words}", cap.label), vec![change]),
    )?;
    Ok(())
}

fn parse_seats(text: &str, may_be_blank: bool) -> Result<Option<u32>> {
    match text.parse() {
        Ok(seats) if seats <= MOST_SEATS => Ok(Some(seats)),
        _ if text.is_empty() && may_be_blank => Ok(None),
        _ => Err(Error::input(format!(
            "\"{text}\" is not a number of seats. Type a whole number from 0 to {MOST_SEATS}."
        ))),
    }
}
