//! One requirement that places make of students, as the user writes it in `require`.

use toml::{Table, Value};

use super::entry::{Entry, read_entries, written_entries};
use super::given::{Checked, GivenValue};

/// How a student's cell is held against what a place asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    AtLeast,
    AtMost,
    OneOf,
    NoneOf,
    Language,
}

impl Comparison {
    pub const ALL: [Self; 5] = [Self::AtLeast, Self::AtMost, Self::OneOf, Self::NoneOf, Self::Language];

    pub fn name(self) -> &'static str {
        match self {
            Self::AtLeast => "at-least",
            Self::AtMost => "at-most",
            Self::OneOf => "one-of",
            Self::NoneOf => "none-of",
            Self::Language => "language",
        }
    }

    /// The words between the student's column and what is asked for.
    pub fn words(self) -> &'static str {
        match self {
            Self::AtLeast => "is at least",
            Self::AtMost => "is at most",
            Self::OneOf => "is one of",
            Self::NoneOf => "is none of",
            Self::Language => "has a language of",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::AtLeast | Self::AtMost => "numbers, or levels such as B2",
            Self::OneOf => "the place lists whom it takes",
            Self::NoneOf => "the place lists whom it does not take",
            Self::Language => "cells such as German B2; English C1",
        }
    }

    fn read(given: GivenValue) -> Checked<Self> {
        given.one_of(&Self::ALL.map(|comparison| (comparison.name(), comparison)))
    }
}

/// Where it is written what a place asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Demand {
    /// The header of a column of the places.
    Column(String),
    /// The same for every place, written as a cell would have it.
    Value(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct RequirementSetting {
    /// The header of a column of the students.
    pub student_column: String,
    pub comparison: Comparison,
    pub demand: Demand,
}

impl RequirementSetting {
    /// Reads the value of `require`.
    pub(super) fn read_list(given: GivenValue) -> Checked<Vec<Self>> {
        read_entries(given, "requirement", Self::read)
    }

    fn read(value: &Value) -> Result<Self, String> {
        let entry = Entry::new(value, &["student", "is", "place", "value"])?;
        let student_column = entry.required("student", GivenValue::text)?;
        let comparison = entry.required("is", Comparison::read)?;
        let column = entry.optional("place", GivenValue::text)?;
        let demand = match (column, entry.optional("value", GivenValue::texts)?) {
            (Some(column), None) => Demand::Column(column),
            (None, Some(items)) => Demand::Value(items.join("; ")),
            _ => return Err("needs either a place, which is a column, or a value".into()),
        };
        Ok(Self { student_column, comparison, demand })
    }

    /// The value of `require` that means these requirements.
    pub fn written(requirements: &[Self]) -> String {
        written_entries(requirements.iter().map(Self::to_toml))
    }

    fn to_toml(&self) -> Table {
        let mut table = Table::new();
        table.insert("student".into(), self.student_column.as_str().into());
        table.insert("is".into(), self.comparison.name().into());
        match &self.demand {
            Demand::Column(column) => table.insert("place".into(), column.as_str().into()),
            Demand::Value(value) => table.insert("value".into(), value.as_str().into()),
        };
        table
    }

    /// The header of the places' column, if the demand is in one.
    pub fn place_column(&self) -> Option<&str> {
        match &self.demand {
            Demand::Column(column) => Some(column),
            Demand::Value(_) => None,
        }
    }

    /// Such as "GPA is at least the place's Min GPA".
    pub fn label(&self) -> String {
        let start = format!("{} {}", self.student_column, self.comparison.words());
        match &self.demand {
            Demand::Column(column) => format!("{start} the place's {column}"),
            Demand::Value(value) => format!("{start} {value}"),
        }
    }
}
