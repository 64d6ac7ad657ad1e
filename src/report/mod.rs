//! What a job says about its result: plain tables, figures and prose. One widget, one printer and
//! one exporter serve all three jobs.

mod by_hand;
mod doc;
mod json;
mod render;
mod view;

use std::sync::Arc;

pub use by_hand::{ByHand, Violation};
pub use doc::{Bar, Doc, Series, Tone};
pub use json::{Assignment, Figure, SolveJson};
pub use render::Line;
pub use view::{RESULT_MARKS, View, result_sheet, sheet};

use crate::brief::Brief;
use crate::control::Control;
use crate::edits::{Change, Edit, Seating};
use crate::error::{Finding, Result, Subject};
use crate::table::Sheet;

/// Where a row or a cell leads.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Link {
    #[default]
    None,
    Student(u32),
    Place(u32),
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
    pub seating: Option<Arc<Seating>>,
}

impl Proposal {
    pub fn new(label: impl Into<String>, changes: Vec<Change>) -> Self {
        Self { label: label.into(), changes, seating: None }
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

/// One answer, for people and for programs.
pub struct Answer {
    pub doc: Doc,
    pub json: serde_json::Value,
}

pub fn status(proven: bool) -> &'static str {
    if proven { "optimal" } else { "feasible" }
}

pub trait Report: Send + Sync {
    fn brief(&self) -> &Brief;
    fn findings(&self) -> &[Finding];
    /// Such as "438 of 500 placed", "cost 1099" and "optimal".
    fn headline(&self) -> [String; 3];
    fn is_optimal(&self) -> bool;
    fn status(&self) -> &'static str {
        status(self.is_optimal())
    }
    fn json(&self) -> SolveJson<'_>;
    fn seating(&self) -> Seating;
    /// A value of a `Seating`, in words.
    fn seat_name(&self, seat: &str) -> String;
    fn summary(&self) -> Doc;
    /// Who goes where, and nothing else.
    fn roll(&self) -> Doc;
    /// One of the job's three tables, from 0. `moved` marks students.
    fn view(&self, table: usize, moved: &[bool]) -> View;
    /// Which of them has every student.
    fn students_tab(&self) -> usize;
    /// With a `control` it may also solve, to say what things would cost.
    fn detail(&self, link: &Link, control: Option<&Control>) -> Result<Doc>;
    /// The first sheet is the result itself; a CSV file has no others.
    fn result_sheet(&self) -> Sheet;
    fn other_sheets(&self) -> Vec<Sheet>;
}
