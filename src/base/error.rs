//! What can go wrong. An error stops the run; a finding is a warning, and the run goes on.

use std::fmt;

use serde::Serialize;

use super::index::{PlaceIndex, StudentIndex};

/// A message and the cell that it is about. Rows count from 1, as a spreadsheet shows them.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Finding {
    pub file: Option<String>,
    pub row: Option<usize>,
    pub column: Option<String>,
    pub message: String,
    #[serde(skip)]
    pub about: Option<Subject>,
}

/// What a finding or a row on screen leads to, by its position in the input.
#[derive(Clone, Copy, Debug, PartialEq)]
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

    pub fn about(self, subject: Subject) -> Self {
        Self { about: Some(subject), ..self }
    }

    #[cfg(test)]
    pub fn place(&self) -> String {
        self.location()
    }

    /// The file, row and column, as far as they are known.
    pub fn location(&self) -> String {
        let row = self.row.map(|row| format!("row {row}"));
        let column = self.column.as_ref().map(|column| format!("column \"{column}\""));
        [self.file.clone(), row, column].into_iter().flatten().collect::<Vec<_>>().join(", ")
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

/// Something that only the user can tell. The app asks it; the command line names the setting.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    /// Which column is which.
    Columns,
    /// The value of a setting: `answers` holds `(value, what it means)`.
    Setting { name: String, prompt: String, answers: Vec<(String, String)> },
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Input(Box<Finding>),
    #[error("{0}")]
    Unclear(Box<Finding>, Box<Question>),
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

    pub fn asking(finding: Finding, question: Question) -> Self {
        Self::Unclear(Box::new(finding), Box::new(question))
    }
}

impl From<Finding> for Error {
    fn from(finding: Finding) -> Self {
        Self::Input(Box::new(finding))
    }
}
