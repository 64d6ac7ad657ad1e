//! The pages about one group and about one student.

use super::words::penalty_text;
use crate::base::index::StudentIndex;
use crate::jobs::groups::grouping::{Grouping, PlannedGroup};
use crate::report::{Doc, Link, Tone};

/// A page lists no more conflicts of one group than this, and no more members.
const MOST_LISTED: usize = 300;

impl Grouping {
    pub(super) fn group_page(&self, group: PlannedGroup) -> Doc {
        let mut doc = Doc::titled(self.group_title(group));
        self.describe_group(group, &mut doc);
        doc
    }

    /// The student's group in each round, and then their row of the file.
    pub(super) fn student_page(&self, student: StudentIndex) -> Doc {
        let mut doc = Doc::titled(self.member_line(0, student));
        for round in 0..self.rounds() {
            let Some(group) = self.group(round, student) else { continue };
            let group = PlannedGroup { round, group };
            doc.line(self.group_title(group), Tone::Strong, 0, group.link());
            self.describe_group(group, &mut doc);
        }

        self.describe_requests(student, &mut doc);
        doc.heading("From the file");
        let headers = self.setup.students().columns.iter().enumerate();
        doc.pairs(headers.map(|(column, header)| (header, self.setup.cell(student, column))));
        doc
    }

    fn group_title(&self, group: PlannedGroup) -> String {
        format!("{} · penalty {}", self.group_name(group), penalty_text(self.penalty_of(group)))
    }

    /// Adds a group's conflicts and members.
    fn describe_group(&self, group: PlannedGroup, doc: &mut Doc) {
        for conflict in self.conflicts_in(group).iter().take(MOST_LISTED) {
            let sentence = self.conflict_sentence(conflict);
            let remark = if conflict.unavoidable { "; the hard rules make it unavoidable" } else { "" };
            doc.warning(format!("{sentence}: {}{remark}.", penalty_text(conflict.penalty)));
        }
        self.describe_meeting_times(group, doc);
        for &student in self.members(group).iter().take(MOST_LISTED) {
            doc.line(self.member_line(group.round, student), Tone::Plain, 2, Link::Student(student));
        }
    }
}
