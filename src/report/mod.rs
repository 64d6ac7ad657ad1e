//! What a job says about its result: plain tables, figures and prose. One widget, one printer and
//! one exporter serve all three jobs.

mod doc;
mod json;
mod render;
mod view;
mod write;

use std::sync::Arc;

pub use doc::{Bar, Doc, Series, Tone};
pub use json::{AssignmentJson, Figure, SolveJson};
pub use render::Line;
pub use view::{RESULT_MARKS, View, result_sheet, sheet};
pub use write::{Chart, Column, Sheet, to_csv, to_xlsx};

use crate::base::error::Subject;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::edits::{Assignments, Change, Edit};

/// Where a row or a cell leads.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Link {
    #[default]
    None,
    Student(StudentIndex),
    Place(PlaceIndex),
    Group {
        round: u32,
        group: u32,
    },
    Try(Arc<Proposal>),
}

/// Edits that one key makes, as one step to undo.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Proposal {
    pub label: String,
    pub changes: Vec<Change>,
    /// A result to stay close to, instead of the present one.
    pub assignments: Option<Arc<Assignments>>,
}

impl Proposal {
    pub fn new(label: impl Into<String>, changes: Vec<Change>) -> Self {
        Self { label: label.into(), changes, assignments: None }
    }

    pub fn link(self) -> Link {
        Link::Try(Arc::new(self))
    }

    pub fn adopting(name: &str, settings: &[(&str, String)]) -> Link {
        let changes = settings.iter().map(|(name, value)| Edit::setting(name).to(value)).collect();
        Self::new(format!("Adopted {name}"), changes).link()
    }
}

impl From<Option<Subject>> for Link {
    fn from(subject: Option<Subject>) -> Self {
        match subject {
            Some(Subject::Student(student)) => Self::Student(student),
            Some(Subject::Place(place)) => Self::Place(place),
            None => Self::None,
        }
    }
}

/// What a command has to say, for people and for programs.
pub struct DocAndJson {
    pub doc: Doc,
    pub json: serde_json::Value,
}

pub fn status(proven: bool) -> &'static str {
    if proven { "optimal" } else { "feasible" }
}
