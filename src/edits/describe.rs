//! An edit in words.

use super::edit::{Edit, EditValue, NoteOn};
use crate::base::text::{count, list};
use crate::input::Input;
use crate::settings::value_in_words;

const MOST_CHOICES_NAMED: usize = 20;

impl Edit {
    /// A sentence without its full stop. `input` supplies the names of places; without it they go by their IDs.
    pub fn describe(&self, value: &EditValue, input: Option<&Input>) -> String {
        let text = value.text();
        match self {
            Self::Pin { student, round } => describe_pin(student, *round, text, input),
            Self::Forbid { student, place } => {
                format!("{student} may not go to {}", place_name(place, input))
            }
            Self::Withdraw { student } => format!("{student} is withdrawn"),
            Self::Close { place } => format!("{} is closed", place_name(place, input)),
            Self::Run { place } => format!("{} must run", place_name(place, input)),
            Self::Team { student } if text.is_empty() => format!("{student} applies alone"),
            Self::Team { student } => format!("{student} applies in the team {text}"),
            Self::Cap { place, cap } if text.is_empty() => {
                format!("{}: {cap} has no cap", place_name(place, input))
            }
            Self::Cap { place, cap } => format!("{}: {cap} is {text}", place_name(place, input)),
            Self::Setting { name } if text.is_empty() => format!("{name} is at its default"),
            Self::Setting { name } => format!("{name} is {}", value_in_words(name, text)),
            Self::Answer { student } => format!("{student} answered: {text}"),
            Self::SecondList { student } => {
                let names = value.choices().iter().map(|(place, _)| place_name(place, input));
                format!("{student} sent a second list: {}", list(names, MOST_CHOICES_NAMED))
            }
            Self::Cell { .. } | Self::Row { .. } => self
                .correction(value)
                .map_or_else(|| WITHOUT_VALUE.into(), |correction| correction.describe()),
            Self::Note { on: NoteOn::Student, id } => format!("Note on {id}: {text}"),
            Self::Note { on: NoteOn::Pin, id } => format!("Note on the pin of {id}: {text}"),
            Self::Note { on: NoteOn::Place, id } => format!("Note on {}: {text}", place_name(id, input)),
            Self::Published => match value {
                EditValue::Assignments(told) => format!("Published to {}", count(told.len(), "student")),
                _ => WITHOUT_VALUE.into(),
            },
            Self::Accepted { .. } => match value {
                EditValue::Round(round) => format!("{} is accepted", round.name),
                _ => WITHOUT_VALUE.into(),
            },
        }
    }
}

/// Only a file that was written by hand can give an edit a value of the wrong kind.
const WITHOUT_VALUE: &str = "An empty edit";

fn describe_pin(student: &str, round: u32, place: &str, input: Option<&Input>) -> String {
    if place.is_empty() {
        return format!("{student} is freed from the file's pin");
    }

    let pinned = format!("{student} is pinned to {}", place_name(place, input));
    if round == 0 { pinned } else { format!("{pinned} in round {}", u64::from(round) + 1) }
}

/// The name of the place or group with this ID, as far as the input tells it.
fn place_name(id: &str, input: Option<&Input>) -> String {
    let Some(input) = input else { return id.into() };
    let Some(places) = input.places() else { return format!("group {id}") };
    match places.ids.find(id) {
        Some(place) => places.names[place].clone(),
        None => id.into(),
    }
}
