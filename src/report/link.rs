//! Where a row or a cell leads when the user follows it.

use std::sync::Arc;

use crate::base::error::Subject;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::question::Answer;
use crate::edits::{Assignments, Change, Edit};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Link {
    #[default]
    None,
    Student(StudentIndex),
    Place(PlaceIndex),
    /// A group of a planned round. Both count from 0.
    Group {
        round: u32,
        group: u32,
    },
    /// Following the link carries out the proposal.
    Try(Arc<Proposal>),
}

impl Link {
    /// The student or place that it leads to.
    pub fn subject(&self) -> Option<Subject> {
        match *self {
            Self::Student(student) => Some(Subject::Student(student)),
            Self::Place(place) => Some(Subject::Place(place)),
            _ => None,
        }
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

/// Changes that one key makes, as one step to undo.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Proposal {
    /// What the step is called once it is done, such as "Adopted first-come".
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

    /// The changes that give an answer to a question, or apply the fix of a finding.
    pub fn of_answer(answer: &Answer) -> Self {
        let changes = answer.set.iter().map(|setting| Edit::setting(&setting.name).to(&setting.value));
        Self::new(&answer.label, changes.collect())
    }

    /// A link that adopts the settings of one row of a comparison. `name` is what that row is called.
    pub fn adopting(name: &str, settings: &[(&str, String)]) -> Link {
        let changes = settings.iter().map(|(setting, value)| Edit::setting(setting).to(value)).collect();
        Self::new(format!("Adopted {name}"), changes).link()
    }
}
