//! The students who apply together: those in the files, unless the user has joined or parted them.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::base::index::StudentIndex;
use crate::edits::Edit;
use crate::jobs::request::Request;

pub struct Team {
    /// The value that its members share.
    pub name: String,
    /// Those who take part, by ID. There are at least two.
    pub members: Vec<StudentIndex>,
}

#[derive(Default)]
pub struct Teams {
    all: Vec<Team>,
    team_of: HashMap<StudentIndex, usize>,
    /// For each member without a list, the member whose list they have.
    list_owners: HashMap<StudentIndex, StudentIndex>,
}

impl Teams {
    pub fn read(
        request: &Request,
        in_files: &[(StudentIndex, String)],
        has_list: impl Fn(StudentIndex) -> bool,
    ) -> Self {
        let mut names: HashMap<StudentIndex, &str> =
            in_files.iter().map(|(student, name)| (*student, name.as_str())).collect();
        let edits = request.student_edits().filter(|(_, edit, _)| matches!(edit, Edit::Team { .. }));
        names.extend(edits.map(|(student, _, name)| (student, name.text())));
        let mut members_by_name: BTreeMap<&str, Vec<StudentIndex>> = BTreeMap::new();
        for (student, name) in names.into_iter().filter(|(_, name)| !name.is_empty()) {
            members_by_name.entry(name).or_default().push(student);
        }

        let is_taking_part = request.taking_part();
        let mut teams = Self::default();
        for (name, mut members) in members_by_name {
            members.sort_by_key(|&member| request.input.students.ids.get(member));
            // The list stays with the team even if the member who wrote it withdraws.
            if let Some(&owner) = members.iter().find(|&&member| has_list(member)) {
                teams.list_owners.extend(
                    members.iter().filter(|&&member| !has_list(member)).map(|&member| (member, owner)),
                );
            }
            members.retain(|&member| is_taking_part[member]);
            if members.len() > 1 {
                teams.team_of.extend(members.iter().map(|&member| (member, teams.all.len())));
                teams.all.push(Team { name: name.into(), members });
            }
        }
        teams
    }

    pub fn all(&self) -> &[Team] {
        &self.all
    }

    pub fn of(&self, student: StudentIndex) -> Option<&Team> {
        Some(&self.all[*self.team_of.get(&student)?])
    }

    /// The student's team, or else the student alone.
    pub fn party_of(&self, student: StudentIndex) -> Vec<StudentIndex> {
        self.of(student).map_or_else(|| vec![student], |team| team.members.clone())
    }

    /// Whose row in the files has the student's list.
    pub fn list_owner(&self, student: StudentIndex) -> StudentIndex {
        if self.list_owners.is_empty() {
            student
        } else {
            self.list_owners.get(&student).copied().unwrap_or(student)
        }
    }
}
