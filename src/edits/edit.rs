//! One edit, its value, and the set of all edits.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::assignment::Assignments;
use super::cap::EditedCap;
use crate::base::error::Subject;
use crate::base::text::count;
use crate::input::{Input, PastRound};
use crate::settings::value_text;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Edit {
    /// Its value is the place or group. A blank one lifts a pin that the files make.
    Pin {
        student: String,
        /// In groups, the planned round, from 0.
        #[serde(default)]
        round: u32,
    },
    Forbid {
        student: String,
        place: String,
    },
    Withdraw {
        student: String,
    },
    Close {
        place: String,
    },
    /// Its value is a count, or blank for no cap.
    Cap {
        /// The ID of the place, or of the supervisor.
        place: String,
        cap: EditedCap,
    },
    /// Its value is as `--set` takes it.
    Setting {
        name: String,
    },
    Published,
    Accepted {
        number: u32,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum EditValue {
    Text(String),
    Round(Arc<PastRound>),
    Assignments(Arc<Assignments>),
}

/// An edit with its new value; `None` removes it.
pub type Change = (Edit, Option<EditValue>);

impl EditValue {
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            _ => "",
        }
    }
}

impl Edit {
    pub fn pin(student: &str) -> Self {
        Self::Pin { student: student.into(), round: 0 }
    }

    pub fn setting(name: &str) -> Self {
        Self::Setting { name: name.into() }
    }

    pub fn to(self, value: impl Into<String>) -> Change {
        (self, Some(EditValue::Text(value.into())))
    }

    pub fn student(&self) -> Option<&str> {
        match self {
            Self::Pin { student, .. } | Self::Forbid { student, .. } | Self::Withdraw { student } => {
                Some(student)
            }
            _ => None,
        }
    }

    /// The student or place that it is about.
    pub fn subject(&self, input: &Input) -> Option<Subject> {
        match self {
            Self::Close { place } | Self::Cap { place, .. } => {
                input.places()?.ids.find(place).map(Subject::Place)
            }
            _ => input.students.ids.find(self.student()?).map(Subject::Student),
        }
    }

    /// In words. `input` supplies the names of places.
    pub fn describe(&self, value: &EditValue, input: Option<&Input>) -> String {
        let places = input.and_then(Input::places);
        let name = |id: &str| match places {
            Some(places) => places.ids.find(id).map_or(id, |place| &places.names[place]).to_owned(),
            None if input.is_some() => format!("group {id}"),
            None => id.to_owned(),
        };
        let text = value.text();
        match (self, value) {
            (Self::Pin { student, .. }, _) if text.is_empty() => {
                format!("{student} is freed from the file's pin")
            }
            (Self::Pin { student, round: 0 }, _) => format!("{student} is pinned to {}", name(text)),
            (Self::Pin { student, round }, _) => {
                format!("{student} is pinned to {} in round {}", name(text), u64::from(*round) + 1)
            }
            (Self::Forbid { student, place }, _) => format!("{student} may not go to {}", name(place)),
            (Self::Withdraw { student }, _) => format!("{student} is withdrawn"),
            (Self::Close { place }, _) => format!("{} is closed", name(place)),
            (Self::Cap { place, cap }, _) if text.is_empty() => format!("{}: {cap} has no cap", name(place)),
            (Self::Cap { place, cap }, _) => format!("{}: {cap} is {text}", name(place)),
            (Self::Setting { name }, _) if text.is_empty() => format!("{name} is at its default"),
            (Self::Setting { name }, _) => format!("{name} is {}", value_text(text)),
            (Self::Published, EditValue::Assignments(told)) => {
                format!("Published to {}", count(told.len(), "student"))
            }
            (Self::Accepted { .. }, EditValue::Round(round)) => format!("{} is accepted", round.name),
            (Self::Published | Self::Accepted { .. }, _) => "An empty edit".into(),
        }
    }

    /// The student or place that this edit names and the files no longer have.
    pub fn missing<'a>(&'a self, value: &'a EditValue, input: &Input) -> Option<&'a str> {
        let place = match self {
            Self::Pin { .. } => {
                Some(value.text()).filter(|place| !place.is_empty() && input.places().is_some())
            }
            Self::Cap { cap: EditedCap::Supervisor(_), .. } => None,
            Self::Forbid { place, .. } | Self::Close { place } | Self::Cap { place, .. } => {
                Some(place.as_str())
            }
            _ => None,
        };
        let student = self.student().filter(|id| input.students.ids.find(id).is_none());
        student.or(place.filter(|id| input.places().and_then(|places| places.ids.find(id)).is_none()))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<(Edit, EditValue)>", into = "Vec<(Edit, EditValue)>")]
pub struct Edits(BTreeMap<Edit, EditValue>);

impl From<Vec<(Edit, EditValue)>> for Edits {
    fn from(entries: Vec<(Edit, EditValue)>) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl From<Edits> for Vec<(Edit, EditValue)> {
    fn from(edits: Edits) -> Self {
        edits.0.into_iter().collect()
    }
}

impl Edits {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Edit, &EditValue)> {
        self.0.iter()
    }

    pub fn get(&self, edit: &Edit) -> Option<&EditValue> {
        self.0.get(edit)
    }

    /// Returns the change that undoes it.
    pub fn apply(&mut self, (edit, value): Change) -> Change {
        let before = match value {
            Some(value) => self.0.insert(edit.clone(), value),
            None => self.0.remove(&edit),
        };
        (edit, before)
    }

    /// What turns `self` into `target`.
    pub fn changes_to(&self, target: &Self) -> Vec<Change> {
        let edits: BTreeSet<&Edit> = self.0.keys().chain(target.0.keys()).collect();
        let differing = edits.into_iter().filter(|edit| self.get(edit) != target.get(edit));
        differing.map(|edit| (edit.clone(), target.get(edit).cloned())).collect()
    }

    pub fn published(&self) -> Option<&Arc<Assignments>> {
        match self.get(&Edit::Published)? {
            EditValue::Assignments(assignments) => Some(assignments),
            _ => None,
        }
    }

    pub fn accepted(&self) -> impl Iterator<Item = &PastRound> {
        self.0.values().filter_map(|value| match value {
            EditValue::Round(round) => Some(&**round),
            _ => None,
        })
    }
}
