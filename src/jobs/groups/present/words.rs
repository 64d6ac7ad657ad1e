//! Groups, their members and penalties, in words.

use std::collections::BTreeSet;

use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::decimal;
use crate::jobs::groups::grouping::{Grouping, PlannedGroup};

pub fn penalty_text(penalty: f64) -> String {
    decimal(penalty, 2)
}

impl Grouping {
    /// Such as "Group 3", or "Round 2, group 3" if several rounds are planned.
    pub fn name_of(&self, round: u32, group: u32) -> String {
        self.group_name(PlannedGroup { round, group })
    }

    pub(super) fn group_name(&self, PlannedGroup { round, group }: PlannedGroup) -> String {
        let part = &self.setup.division.part_with_group(group.get()).name;
        let part = if part.is_empty() { String::new() } else { format!(" ({part})") };
        if self.rounds() > 1 {
            format!("Round {}, group {}{part}", round + 1, group + 1)
        } else {
            format!("Group {}{part}", group + 1)
        }
    }

    /// What sets a student apart in a round, such as "leader, locked". It is empty for most.
    pub fn role(&self, round: u32, student: StudentIndex) -> String {
        let Some(member) = self.setup.members.find(student) else { return "withdrawn".into() };
        let problem = &self.setup.problem;
        let mut roles = Vec::new();
        if problem.leaders.binary_search(&member).is_ok() {
            roles.push("leader");
        }
        if round == 0 && problem.picks.binary_search_by_key(&member, |pick| pick.student).is_ok() {
            roles.push("picked");
        }
        if self.is_fixed(round, student) {
            roles.push("locked");
        }
        roles.join(", ")
    }

    /// A student in one line, such as "S4 (leader)  F · Germany".
    pub fn member_line(&self, round: u32, student: StudentIndex) -> String {
        let id = self.student_id(student);
        let role = self.role(round, student);
        let attributes = self.name_and_attributes(student);
        if role.is_empty() { format!("{id}  {attributes}") } else { format!("{id} ({role})  {attributes}") }
    }

    /// The student's name, and their cells in the columns that the rules look at.
    fn name_and_attributes(&self, student: StudentIndex) -> String {
        let columns: BTreeSet<usize> = self
            .setup
            .rules
            .iter()
            .filter(|rule| !rule.setting.kind.reads_lists())
            .map(|rule| rule.column())
            .collect();
        let mut parts = vec![self.setup.students().name(student)];
        parts.extend(columns.into_iter().map(|column| self.setup.cell(student, column).into_owned()));
        parts.retain(|part| !part.is_empty());
        parts.join(" · ")
    }
}
