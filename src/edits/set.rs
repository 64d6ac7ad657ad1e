//! The set of all edits, each with its value.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::assignment::Assignments;
use super::edit::{Change, Edit, EditValue, NoteOn};
use crate::input::PastRound;

/// It is saved as a list of pairs, because the keys of a JSON object can only be texts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<(Edit, EditValue)>", into = "Vec<(Edit, EditValue)>")]
pub struct Edits(BTreeMap<Edit, EditValue>);

impl From<Vec<(Edit, EditValue)>> for Edits {
    fn from(pairs: Vec<(Edit, EditValue)>) -> Self {
        Self(pairs.into_iter().collect())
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

    /// Makes a change, and returns the change that undoes it.
    pub fn apply(&mut self, (edit, value): Change) -> Change {
        let before = match value {
            Some(value) => self.0.insert(edit.clone(), value),
            None => self.0.remove(&edit),
        };
        (edit, before)
    }

    /// The changes that turn these edits into `target`.
    pub fn changes_to(&self, target: &Self) -> Vec<Change> {
        // The app asks this for every frame, and mostly nothing differs.
        if self == target {
            return Vec::new();
        }
        let edits: BTreeSet<&Edit> = self.0.keys().chain(target.0.keys()).collect();
        let differing = edits.into_iter().filter(|edit| self.get(edit) != target.get(edit));
        differing.map(|edit| (edit.clone(), target.get(edit).cloned())).collect()
    }

    pub fn notes(&self) -> impl Iterator<Item = (&Edit, &EditValue)> {
        self.0.range(Edit::Note { on: NoteOn::Student, id: String::new() }..)
    }

    /// The result that the students have been told.
    pub fn published(&self) -> Option<&Arc<Assignments>> {
        match self.get(&Edit::Published)? {
            EditValue::Assignments(assignments) => Some(assignments),
            _ => None,
        }
    }

    /// The rounds that have been accepted, in order.
    pub fn accepted(&self) -> impl Iterator<Item = &PastRound> {
        self.0.values().filter_map(|value| match value {
            EditValue::Round(round) => Some(&**round),
            _ => None,
        })
    }
}
