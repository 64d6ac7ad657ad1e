//! Where each student goes in a result, by IDs, so that it outlives a reload of the files.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A result, by the students' IDs. Withdrawn students are not in it.
pub type Assignments = BTreeMap<String, Assignment>;

/// Where one student goes: nowhere, to a place, or to a group in each round.
///
/// It is saved, and displayed, as one text: blank, the place's ID, or group numbers such as "3 1 4".
/// That text does not say whether "3" is a place or a group. So the cases are private, and a job asks
/// for the one that it has, with `place_id` or `groups`. A student who could go in either semester is
/// saved with the one that they were given, as a list of the ID and the semester.
#[derive(Clone, Debug)]
pub struct Assignment(AssignedTo);

#[derive(Clone, Debug)]
enum AssignedTo {
    Unmatched,
    /// A place's ID, or any text that was read from a saved file.
    Named(String),
    InSemester(String, u8),
    /// For each round, the group, from 0.
    Groups(Vec<u32>),
}

impl Assignment {
    pub const UNMATCHED: Self = Self(AssignedTo::Unmatched);

    /// At the place with this ID, or else unmatched.
    pub fn at(place_id: Option<&str>) -> Self {
        place_id.map_or(Self::UNMATCHED, |id| Self(AssignedTo::Named(id.to_owned())))
    }

    /// For a student who could have gone in either semester.
    pub fn in_semester(place_id: &str, semester: u8) -> Self {
        Self(AssignedTo::InSemester(place_id.to_owned(), semester))
    }

    pub fn semester(&self) -> Option<u8> {
        if let AssignedTo::InSemester(_, semester) = self.0 { Some(semester) } else { None }
    }

    /// In one group for each round. Groups count from 0.
    pub fn in_groups(groups: impl IntoIterator<Item = u32>) -> Self {
        Self(AssignedTo::Groups(groups.into_iter().collect()))
    }

    pub fn is_unmatched(&self) -> bool {
        matches!(self.0, AssignedTo::Unmatched)
    }

    pub fn place_id(&self) -> Option<&str> {
        match &self.0 {
            AssignedTo::Named(id) | AssignedTo::InSemester(id, _) => Some(id),
            AssignedTo::Unmatched | AssignedTo::Groups(_) => None,
        }
    }

    /// The group in each round, from 0.
    pub fn groups(&self) -> Vec<u32> {
        match &self.0 {
            AssignedTo::Unmatched | AssignedTo::InSemester(..) => Vec::new(),
            AssignedTo::Named(text) => text.split(' ').map_while(group_from_number).collect(),
            AssignedTo::Groups(groups) => groups.clone(),
        }
    }
}

fn group_from_number(number: &str) -> Option<u32> {
    number.parse::<u32>().ok()?.checked_sub(1)
}

/// An assignment equals what it becomes when it is saved and read again.
impl PartialEq for Assignment {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (AssignedTo::Unmatched, AssignedTo::Unmatched) => true,
            (AssignedTo::Unmatched, _) | (_, AssignedTo::Unmatched) => false,
            (AssignedTo::Named(own), AssignedTo::Named(other)) => own == other,
            (AssignedTo::Groups(own), AssignedTo::Groups(other)) => own == other,
            _ => self.to_string() == other.to_string(),
        }
    }
}

impl Eq for Assignment {}

impl fmt::Display for Assignment {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            AssignedTo::Unmatched => Ok(()),
            AssignedTo::Named(id) => out.write_str(id),
            AssignedTo::InSemester(id, semester) => write!(out, "{id}, semester {semester}"),
            AssignedTo::Groups(groups) => {
                for (round, group) in groups.iter().enumerate() {
                    let gap = if round == 0 { "" } else { " " };
                    write!(out, "{gap}{}", group + 1)?;
                }
                Ok(())
            }
        }
    }
}

impl Serialize for Assignment {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            AssignedTo::Named(id) => out.serialize_str(id),
            AssignedTo::InSemester(id, semester) => (id, semester).serialize(out),
            AssignedTo::Unmatched | AssignedTo::Groups(_) => out.collect_str(self),
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
enum SavedAssignment {
    Text(String),
    InSemester(String, u8),
}

impl<'de> Deserialize<'de> for Assignment {
    fn deserialize<D: Deserializer<'de>>(saved: D) -> Result<Self, D::Error> {
        Ok(match SavedAssignment::deserialize(saved)? {
            SavedAssignment::Text(text) if text.is_empty() => Self::UNMATCHED,
            SavedAssignment::Text(text) => Self(AssignedTo::Named(text)),
            SavedAssignment::InSemester(id, semester) => Self(AssignedTo::InSemester(id, semester)),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Assignment;

    #[test]
    fn an_assignment_is_saved_and_comes_back_equal() {
        let cases = [
            (Assignment::UNMATCHED, r#""""#),
            (Assignment::at(Some("3")), r#""3""#),
            (Assignment::in_semester("3", 2), r#"["3",2]"#),
            (Assignment::in_groups([2]), r#""3""#),
            (Assignment::in_groups([2, 0, 3]), r#""3 1 4""#),
        ];
        for (assignment, saved) in cases {
            assert_eq!(serde_json::to_string(&assignment).unwrap(), saved);
            let read: Assignment = serde_json::from_str(saved).unwrap();
            assert_eq!(read, assignment);
            assert_eq!(read.groups(), assignment.groups());
        }
    }
}
