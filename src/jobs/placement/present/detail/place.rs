//! One place: how full its caps are, who is there, and who would rather be.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{count, list};
use crate::jobs::placement::present::fragments::{in_semester, join_facts, readable_name};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapReach};
use crate::report::{Doc, Link, Tone};

const MOST_PLACED_LISTED: usize = 200;
const MOST_WAITING_NAMED: usize = 12;

impl Placement {
    pub(in crate::jobs::placement) fn place_detail(
        &self,
        place: PlaceIndex,
        control: Option<&Control>,
    ) -> Result<Doc> {
        let mut facts = vec![readable_name(&self.place_header(), self.place_name(place))];
        facts.extend(self.wording.place_columns().iter().map(|column| column.cell(place).into()));
        let mut doc = Doc::titled(join_facts(facts));

        let semesters = self.rules().caps().by_semester(place);
        doc.pairs(semesters.map(|caps| (self.semester_label(caps[0]), self.semester_usage(caps))));
        self.add_not_running(&mut doc, place, control)?;
        for cut_off in self.cut_offs(place) {
            let last = self.standing_text(cut_off.last.student, place);
            doc.text(format!("Cut-off{}: {last}.", in_semester(cut_off.semester)));
        }
        self.add_students_at(&mut doc, place);
        match self.reserve_lists() {
            Some(lists) => self.add_reserve_list(&mut doc, place, &lists[place]),
            None => self.add_those_waiting(&mut doc, place),
        }

        let cells = self.places().cells.row(place.get());
        if cells.clone().any(|cell| !cell.is_empty()) {
            doc.heading("From the file");
            doc.pairs(self.places().columns.iter().zip(cells));
        }
        Ok(doc)
    }

    fn semester_label(&self, cap: CapIndex) -> String {
        match self.rules().cap(cap).semester {
            Some(semester) => format!("Semester {semester}"),
            None if self.rules().cap_name_among_others(cap).is_some() => "Whole year".into(),
            None => "Used".into(),
        }
    }

    /// The caps of one semester, the widest first, such as "total 3/3, level BSc 1/2".
    fn semester_usage(&self, caps: &[CapIndex]) -> String {
        let mut parts = Vec::new();
        for &cap in caps.iter().rev() {
            let bounds = self.rules().cap(cap);
            if bounds.reach == CapReach::WholePlace && bounds.max == 0 {
                return "no seats".into();
            }
            let remarks = self.remarks_on_cap(cap).join(", ");
            parts.push(if remarks.is_empty() {
                self.named_usage(cap)
            } else {
                format!("{} ({remarks})", self.named_usage(cap))
            });
        }
        parts.join(", ")
    }

    /// What a cap asks for besides its maximum.
    fn remarks_on_cap(&self, cap: CapIndex) -> Vec<String> {
        let bounds = self.rules().cap(cap);
        let mut remarks = Vec::new();
        if bounds.copies.count > 1 {
            let each = bounds.each_copy();
            remarks.push(format!("up to {} copies of {} to {}", bounds.copies.count, each.min, each.max));
        } else if bounds.has_copy_rule() {
            remarks.push(format!("runs with {} or more", bounds.copies.min));
        }
        remarks.extend((bounds.min > 0).then(|| format!("at least {}", bounds.min)));
        remarks.extend(
            bounds.most_running.map(|most| format!("runs {} of {most}", self.copies_running_under(cap))),
        );
        remarks
    }

    fn add_students_at(&self, doc: &mut Doc, place: PlaceIndex) {
        let mut students = self.students_at(place);
        students.sort_by_key(|&student| self.matching.copy_of(student));
        doc.line(format!("Placed here: {}", count(students.len(), "student")), Tone::Strong, 0, Link::None);
        for student in students.into_iter().take(MOST_PLACED_LISTED) {
            let mut facts = vec![self.input().student_table().name(student), self.how_placed(student)];
            facts.extend(self.matching.copy_of(student).map(|copy| format!("copy {copy}")));
            facts.extend(self.input().teams.of(student).map(|team| format!("team {}", team.name)));
            facts.push(self.standing_text(student, place));
            facts.extend(self.student_facts(student));
            let text = format!("{}  {}", self.student_id(student), join_facts(facts));
            doc.line(text, Tone::Plain, 0, Link::Student(student));
        }
    }

    fn add_reserve_list(&self, doc: &mut Doc, place: PlaceIndex, students: &[StudentIndex]) {
        if students.is_empty() {
            return;
        }
        doc.line(format!("Reserve list: {}", count(students.len(), "student")), Tone::Strong, 0, Link::None);
        for (&student, position) in students.iter().take(MOST_PLACED_LISTED).zip(1..) {
            let now = self.stay_label(student).map_or("unmatched".into(), |stay| format!("has {stay}"));
            let facts =
                vec![self.input().student_table().name(student), self.standing_text(student, place), now];
            let text = format!("{position}. {}  {}", self.student_id(student), join_facts(facts));
            doc.line(text, Tone::Plain, 0, Link::Student(student));
        }
    }

    fn add_those_waiting(&self, doc: &mut Doc, place: PlaceIndex) {
        let waiting = self.students().filter(|&student| self.would_rather_be_at(student, place));
        let waiting = list(waiting.map(|student| self.student_label(student)), MOST_WAITING_NAMED);
        if !waiting.is_empty() {
            doc.aside(format!("Would rather be here: {waiting}."));
        }
    }

    fn would_rather_be_at(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        let rank_there = self.rules().rank(student, place);
        rank_there.is_some_and(|rank| rank < self.matching.valuation(student).rank_or_worst())
    }
}
