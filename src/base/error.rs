//! What can go wrong. An error stops the run; a finding is a warning, and the run goes on.

use std::fmt;
use std::path::Path;

use serde::{Serialize, Serializer};

use super::index::{PlaceIndex, StudentIndex};
use super::question::{Answer, Question};

/// A message and the cell that it is about. Rows count from 1, as a spreadsheet shows them.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Finding {
    pub file: Option<String>,
    pub row: Option<usize>,
    /// The header of the column.
    pub column: Option<String>,
    pub message: String,
    /// The settings that mend it, if there are any.
    #[serde(serialize_with = "settings_of_fix")]
    pub fix: Option<Box<Answer>>,
    #[serde(skip)]
    pub about: Option<Subject>,
    /// Nothing is wrong with the input, but the result could be better. `check --strict` lets it pass.
    #[serde(skip)]
    pub is_advice: bool,
}

/// What a finding or a row on screen leads to, by its position in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Student(StudentIndex),
    Place(PlaceIndex),
}

impl Finding {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    pub fn in_file(file: &str, message: impl Into<String>) -> Self {
        Self { file: Some(file.into()), ..Self::new(message) }
    }

    pub fn with_fix(self, fix: Answer) -> Self {
        Self { fix: Some(Box::new(fix)), ..self }
    }

    pub fn into_advice(self) -> Self {
        Self { is_advice: true, ..self }
    }

    pub fn about(self, subject: Subject) -> Self {
        Self { about: Some(subject), ..self }
    }

    /// The file, row and column, as far as they are known.
    pub fn location(&self) -> String {
        let mut parts = Vec::new();
        if let Some(file) = &self.file {
            parts.push(file.clone());
        }
        if let Some(row) = self.row {
            parts.push(format!("row {row}"));
        }
        if let Some(column) = &self.column {
            parts.push(format!("column \"{column}\""));
        }
        parts.join(", ")
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.location().as_str() {
            "" => write!(out, "{}", self.message),
            location => write!(out, "{location}: {}", self.message),
        }
    }
}

fn settings_of_fix<S: Serializer>(fix: &Option<Box<Answer>>, out: S) -> Result<S::Ok, S::Error> {
    fix.as_ref().map(|fix| &fix.set).serialize(out)
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// A file, a setting or the command line is wrong.
    #[error("{0}")]
    Input(Box<Finding>),
    /// The input can be read in more than one way, and the answer to the question would settle it.
    #[error("{0}")]
    Unclear(Box<Finding>, Box<Question>),
    /// No result keeps all the caps, pins and hard rules. The text says which of them clash.
    #[error("{0}")]
    Infeasible(String),
    #[error("cancelled")]
    Cancelled,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn input(message: impl Into<String>) -> Self {
        Finding::new(message).into()
    }

    /// An input error about a whole file or folder.
    pub fn about_path(path: &Path, message: impl Into<String>) -> Self {
        Finding::in_file(&path.display().to_string(), message).into()
    }

    pub fn asking(finding: Finding, question: Question) -> Self {
        Self::Unclear(Box::new(finding), Box::new(question))
    }
}

impl From<Finding> for Error {
    fn from(finding: Finding) -> Self {
        Self::Input(Box::new(finding))
    }
}
