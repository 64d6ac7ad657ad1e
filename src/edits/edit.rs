//! One edit, its value, and whom it is about.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::assignment::Assignments;
use super::cap::EditedCap;
use crate::base::error::Subject;
use crate::input::{Input, PastRound};
use crate::settings::{Correction, NamedCells, RowChange};

/// One thing that the user can change. Each has at most one value, so a later pin of a student replaces the first.
/// Students and places are named by their IDs.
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
    /// Its value is blank, as are those of `Withdraw` and `Close`.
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
    /// The place must have its minimum, and at least one student. Its value is blank.
    Run {
        place: String,
    },
    /// Its value is the one that the student's team shares. A blank one parts them from a team in the files.
    Team {
        student: String,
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
    /// Its value is the result that the students were told.
    Published,
    /// Its value is the name of the student's `Reply` to the published result.
    Answer {
        student: String,
    },
    /// Its value is the list that replaces the student's first in a later round.
    SecondList {
        student: String,
    },
    /// In groups, its value is a round that now counts as history. `number` keeps such rounds in order.
    Accepted {
        number: u32,
    },
    /// Its value is the text that replaces `was`, in a row that is known by some of its cells.
    Cell {
        table: String,
        row: NamedCells,
        column: String,
        was: String,
    },
    /// Its value is the cells of a row that the table lacks.
    Row {
        table: String,
        row: NamedCells,
    },
    /// Its value is the note, which changes no result. Notes sort last.
    Note {
        on: NoteOn,
        id: String,
    },
}

/// What a note is about. A pin goes by the ID of its student.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NoteOn {
    Student,
    Pin,
    Place,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum EditValue {
    Text(String),
    Round(Arc<PastRound>),
    Assignments(Arc<Assignments>),
    /// Each place with its rank, best first.
    Choices(Arc<Vec<(String, u32)>>),
    /// There is at least one.
    Cells(NamedCells),
}

/// An edit with its new value. A value of `None` removes the edit.
pub type Change = (Edit, Option<EditValue>);

impl EditValue {
    /// It is blank for a value that is not a text.
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            _ => "",
        }
    }

    /// There are none in a value that is not a list.
    pub fn choices(&self) -> &[(String, u32)] {
        match self {
            Self::Choices(choices) => choices,
            _ => &[],
        }
    }
}

impl Edit {
    /// The pin of a student to a place, or to a group in the first planned round.
    pub fn pin(student: &str) -> Self {
        Self::Pin { student: student.into(), round: 0 }
    }

    pub fn answer(student: &str) -> Self {
        Self::Answer { student: student.into() }
    }

    /// Whether it is about what happened after publishing.
    pub fn is_of_later_round(&self) -> bool {
        matches!(self, Self::Answer { .. } | Self::SecondList { .. })
    }

    pub fn is_note(&self) -> bool {
        matches!(self, Self::Note { .. })
    }

    /// What it does to a table, if it is an edit of one.
    pub fn correction(&self, value: &EditValue) -> Option<Correction> {
        let (table, row, change) = match (self, value) {
            (Self::Cell { table, row, column, was }, _) => (
                table,
                row,
                RowChange::Cell { column: column.clone(), was: was.clone(), now: value.text().into() },
            ),
            (Self::Row { table, row }, EditValue::Cells(cells)) => {
                (table, row, RowChange::Added(cells.clone()))
            }
            _ => return None,
        };
        Some(Correction { table: table.clone(), row: row.clone(), change })
    }

    pub fn setting(name: &str) -> Self {
        Self::Setting { name: name.into() }
    }

    /// The change that gives this edit a text as its value.
    pub fn to(self, value: impl Into<String>) -> Change {
        (self, Some(EditValue::Text(value.into())))
    }

    /// The ID of the student whom it is about.
    pub fn student(&self) -> Option<&str> {
        match self {
            Self::Pin { student, .. }
            | Self::Forbid { student, .. }
            | Self::Withdraw { student }
            | Self::Answer { student }
            | Self::SecondList { student }
            | Self::Team { student }
            | Self::Note { on: NoteOn::Student | NoteOn::Pin, id: student } => Some(student),
            _ => None,
        }
    }

    /// The student or place that it is about.
    pub fn subject(&self, input: &Input) -> Option<Subject> {
        match self {
            Self::Close { place }
            | Self::Run { place }
            | Self::Cap { place, .. }
            | Self::Note { on: NoteOn::Place, id: place } => {
                input.places()?.ids.find(place).map(Subject::Place)
            }
            Self::Cell { table, row, .. } | Self::Row { table, row } => input.subject_of_key(table, row),
            _ => input.students.ids.find(self.student()?).map(Subject::Student),
        }
    }

    /// The ID of a student or place that this edit names and the files no longer have.
    pub fn missing<'a>(&'a self, value: &'a EditValue, input: &Input) -> Option<&'a str> {
        if let Some(student) = self.student()
            && input.students.ids.find(student).is_none()
        {
            return Some(student);
        }

        let place = self.place(value, input)?;
        let is_in_files = input.places().is_some_and(|places| places.ids.find(place).is_some());
        if is_in_files { None } else { Some(place) }
    }

    /// The ID of the place that this edit names. A group or a supervisor over projects is not a place.
    fn place<'a>(&'a self, value: &'a EditValue, input: &Input) -> Option<&'a str> {
        match self {
            Self::Pin { .. } if input.places().is_some() && !value.text().is_empty() => Some(value.text()),
            Self::Cap { cap: EditedCap::Supervisor(_) | EditedCap::MaxProjects, .. } => None,
            Self::Forbid { place, .. }
            | Self::Close { place }
            | Self::Run { place }
            | Self::Cap { place, .. } => Some(place),
            _ => None,
        }
    }
}
