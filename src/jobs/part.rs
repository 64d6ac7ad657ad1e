//! The students whom an export is about.

use crate::base::index::{IndexVec, StudentIndex};
use crate::input::Students;

/// By default it is everyone.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// What the students have in common, such as "faculty:SCI". It is blank for everyone.
    pub name: String,
    is_member: Option<IndexVec<StudentIndex, bool>>,
}

impl Part {
    pub fn is_whole(&self) -> bool {
        self.is_member.is_none()
    }

    pub fn has(&self, student: StudentIndex) -> bool {
        self.is_member.as_ref().is_none_or(|is_member| is_member.get(student) == Some(&true))
    }

    /// Someone who is no longer among the students belongs only to the whole.
    pub fn has_id(&self, id: &str, students: &Students) -> bool {
        self.is_whole() || students.ids.find(id).is_some_and(|student| self.has(student))
    }

    /// Those of `chosen` who are in this part too.
    pub fn narrowed(
        &self,
        name: &str,
        students: &Students,
        chosen: impl IntoIterator<Item = StudentIndex>,
    ) -> Self {
        let mut is_member: IndexVec<StudentIndex, bool> = vec![false; students.count()].into();
        for student in chosen {
            is_member[student] = self.has(student);
        }
        let name = if self.name.is_empty() { name.into() } else { format!("{}, {name}", self.name) };
        Self { name, is_member: Some(is_member) }
    }
}
