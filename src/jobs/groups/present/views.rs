//! The three tables on screen: groups, students and conflicts.

use super::words::penalty_text;
use crate::base::index::{IndexSlice, StudentIndex};
use crate::base::text::list;
use crate::jobs::groups::grouping::{Grouping, PlannedGroup};
use crate::report::{Link, Tone, View, sheet};

/// A group's card shows no more members than this, and no more conflicts.
const MOST_ON_A_CARD: usize = 12;

impl Grouping {
    pub(super) fn groups_view(&self) -> View {
        let columns = ["Group", "#Penalty", "Why", "Members"];
        let mut view = View { cards: true, ..View::new(sheet("Groups", &columns, &[]), "") };
        for group in self.planned_groups() {
            view.push(self.card(group), group.link());
        }
        view
    }

    /// A group's name, penalty and conflicts, and then a cell for each member.
    fn card(&self, group: PlannedGroup) -> Vec<String> {
        let mut conflicts = Vec::from_iter(self.conflicts_in(group));
        conflicts.sort_by(|a, b| b.penalty.total_cmp(&a.penalty));
        let why: Vec<String> =
            conflicts.into_iter().take(MOST_ON_A_CARD).map(|conflict| self.conflict_text(conflict)).collect();
        let mut cells = vec![self.group_name(group), penalty_text(self.penalty_of(group)), why.join("; ")];

        let members = self.members(group);
        cells.extend(
            members.iter().take(MOST_ON_A_CARD).map(|&student| self.member_line(group.round, student)),
        );
        if members.len() > MOST_ON_A_CARD {
            cells.push(format!("and {} more", members.len() - MOST_ON_A_CARD));
        }
        cells
    }

    /// `moved` says which students to mark as moved.
    pub(super) fn students_view(&self, moved: &IndexSlice<StudentIndex, bool>) -> View {
        let students = self.setup.students();
        let round_headers = self.round_headers();
        let mut columns = vec!["Student"];
        columns.extend(round_headers.iter().map(String::as_str));
        columns.push("Mark");

        let mut view = View::new(sheet("Students", &columns, &students.columns), "");
        for student in students.indices() {
            let rows = &mut view.sheet.rows;
            rows.push_cell(self.student_id(student));
            for round in 0..self.rounds() {
                match self.group(round, student) {
                    Some(group) => rows.push_display(group + 1),
                    None => rows.push_cell(""),
                }
            }
            rows.push_cell(&self.marks(student, moved.get(student) == Some(&true)));
            for column in 0..students.columns.len() {
                rows.push_cell(&self.setup.cell(student, column));
            }
            if moved.get(student) == Some(&true) {
                view.tint("Mark", Tone::Accent);
            }
            view.end_row(Link::Student(student));
        }
        view
    }

    /// The header of each column that holds a student's group.
    fn round_headers(&self) -> Vec<String> {
        if self.rounds() == 1 {
            return vec!["#Group".into()];
        }
        (1..=self.rounds()).map(|number| format!("#Round {number}")).collect()
    }

    /// Such as "leader, moved".
    fn marks(&self, student: StudentIndex, has_moved: bool) -> String {
        let role = self.role(0, student);
        if !has_moved {
            role
        } else if role.is_empty() {
            "moved".into()
        } else {
            format!("{role}, moved")
        }
    }

    pub(super) fn conflicts_view(&self) -> View {
        let columns = ["Group", "#Penalty", "What", "Unavoidable", "Students"];
        let mut view = View::new(sheet("Conflicts", &columns, &[]), "No group has a penalty.");
        for conflict in &self.conflicts {
            let group = PlannedGroup::of(conflict);
            let ids = self.students_in_conflict(conflict).into_iter().map(|student| self.student_id(student));
            let cells = [
                self.group_name(group),
                penalty_text(conflict.penalty),
                self.conflict_sentence(conflict),
                if conflict.unavoidable { "yes".into() } else { String::new() },
                list(ids, 12),
            ];
            view.push(cells, group.link());
        }
        view
    }
}
