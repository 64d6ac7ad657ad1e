//! Which cap an edit sets. Its text is shown to the user and is part of the saved format: never reword it.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub enum EditedCap {
    /// In exchange, a cap of an agreement in semester 1 or 2.
    InSemester(SemesterCap, u8),
    /// In exchange, the students of an agreement over both semesters.
    PerYear,
    /// In exchange, the months of all students of an agreement.
    Months,
    /// In projects, a cap of a place.
    Place(CapSide),
    /// In projects, a cap over all of a supervisor's projects.
    Supervisor(CapSide),
    /// In projects, how many times a place can run.
    Copies,
    /// In projects, how many of a supervisor's projects may run.
    MaxProjects,
    /// A saved text that names no cap. It is kept as it is, and has no effect.
    Unknown(String),
}

/// Whom a cap of an agreement counts, by the names in the files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SemesterCap {
    Programme(String),
    Faculty(String),
    Level(String),
    Total,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CapSide {
    Min,
    Max,
}

impl fmt::Display for EditedCap {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::InSemester(cap, semester) => write!(out, "{cap}, semester {semester}"),
            Self::PerYear => out.write_str("per year"),
            Self::Months => out.write_str("months"),
            Self::Place(CapSide::Min) => out.write_str("min"),
            Self::Place(CapSide::Max) => out.write_str("max"),
            Self::Supervisor(CapSide::Min) => out.write_str("supervisor min"),
            Self::Supervisor(CapSide::Max) => out.write_str("supervisor max"),
            Self::Copies => out.write_str("copies"),
            Self::MaxProjects => out.write_str("max projects"),
            Self::Unknown(text) => out.write_str(text),
        }
    }
}

impl fmt::Display for SemesterCap {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Programme(name) => write!(out, "programme {name}"),
            Self::Faculty(name) => write!(out, "faculty {name}"),
            Self::Level(name) => write!(out, "level {name}"),
            Self::Total => out.write_str("total"),
        }
    }
}

impl From<EditedCap> for String {
    fn from(cap: EditedCap) -> Self {
        cap.to_string()
    }
}

impl From<String> for EditedCap {
    fn from(text: String) -> Self {
        match text.as_str() {
            "per year" => Self::PerYear,
            "months" => Self::Months,
            "copies" => Self::Copies,
            "max projects" => Self::MaxProjects,
            "min" => Self::Place(CapSide::Min),
            "max" => Self::Place(CapSide::Max),
            "supervisor min" => Self::Supervisor(CapSide::Min),
            "supervisor max" => Self::Supervisor(CapSide::Max),
            _ => parse_semester_cap(&text).unwrap_or(Self::Unknown(text)),
        }
    }
}

fn parse_semester_cap(text: &str) -> Option<EditedCap> {
    let (name, semester) = match text.rsplit_once(", semester ")? {
        (name, "1") => (name, 1),
        (name, "2") => (name, 2),
        _ => return None,
    };
    let cap = match name.split_once(' ') {
        Some(("programme", name)) => SemesterCap::Programme(name.into()),
        Some(("faculty", name)) => SemesterCap::Faculty(name.into()),
        Some(("level", name)) => SemesterCap::Level(name.into()),
        None if name == "total" => SemesterCap::Total,
        _ => return None,
    };
    Some(EditedCap::InSemester(cap, semester))
}

/// Edits are saved and listed in the order of their texts.
impl Ord for EditedCap {
    fn cmp(&self, other: &Self) -> Ordering {
        self.to_string().cmp(&other.to_string())
    }
}

impl PartialOrd for EditedCap {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::EditedCap;

    #[test]
    fn every_saved_text_is_written_back_as_it_was() {
        let known = [
            "max",
            "months",
            "per year",
            "supervisor min",
            "total, semester 2",
            "programme A, semester 2, semester 1",
        ];
        let unknown = ["", "total, semester 01", "level, semester 1"];
        for text in known.into_iter().chain(unknown) {
            let cap = EditedCap::from(text.to_owned());
            assert_eq!(cap.to_string(), text);
            assert_eq!(matches!(cap, EditedCap::Unknown(_)), unknown.contains(&text), "{text}");
        }
    }
}
