//! A placement as the front ends see it.

use super::Placement;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexSlice, StudentIndex};
use crate::edits::{Assignment, Assignments};
use crate::jobs::request::Request;
use crate::jobs::{Headline, Report, ResultTable};
use crate::report::Sheet;
use crate::report::{AssignmentJson, Doc, Figure, Link, SolveJson, View};
use crate::settings::Method;
use crate::solver::assignment::Pick;

impl Placement {
    pub(super) fn assignments_json(&self, picks: &[Pick]) -> Vec<AssignmentJson<'_>> {
        let rules = self.rules();
        let assignment = |student: StudentIndex| {
            let place = self.place_in(picks, student);
            AssignmentJson {
                student: rules.student_id(student),
                place: place.map(|place| rules.place_id(place).into()),
                rank: place.and_then(|place| rules.rank(student, place)),
                pinned: self.is_pinned(student),
                round: None,
            }
        };
        self.students().map(assignment).collect()
    }
}

impl Report for Placement {
    fn request(&self) -> &Request {
        &self.request
    }

    fn findings(&self) -> &[Finding] {
        &self.findings
    }

    fn headline(&self) -> Headline {
        let figures = &self.figures;
        let counts = match (self.rules().has_satisfaction(), figures.placed == figures.students) {
            (true, true) => format!("{} of {} satisfied", figures.satisfied, figures.students),
            (true, false) => {
                format!("{} of {} placed, {} satisfied", figures.placed, figures.students, figures.satisfied)
            }
            (false, _) => format!("{} of {} placed", figures.placed, figures.students),
        };
        let status = match self.request.settings.solve.method {
            Method::Optimal => self.status(),
            Method::FirstCome => "first-come",
            Method::Merit => "by merit",
        };
        let objective = crate::base::text::number(figures.objective);
        Headline { counts, objective_name: self.objective_name(), objective, status }
    }

    fn is_optimal(&self) -> bool {
        self.allocation.is_optimal()
    }

    fn json(&self) -> SolveJson<'_> {
        SolveJson {
            job: self.request.input.job().name(),
            status: self.status(),
            objective: Figure(self.figures.objective),
            bound: self.bound().map(Figure),
            students: self.figures.students,
            placed: self.figures.placed,
            satisfied: self.rules().has_satisfaction().then_some(self.figures.satisfied),
            ranks: self.figures.ranks.clone(),
            assignments: self.assignments_json(&self.allocation.picks),
            findings: &self.findings,
            more: Default::default(),
        }
    }

    fn assignments(&self) -> Assignments {
        let rules = self.rules();
        let seat =
            |student: StudentIndex| Assignment::at(self.place_of(student).map(|place| rules.place_id(place)));
        self.students().map(|student| (rules.student_id(student).into(), seat(student))).collect()
    }

    fn describe_assignment(&self, assignment: &Assignment) -> String {
        let Some(id) = assignment.place_id() else { return "(unmatched)".into() };
        self.places().ids.find(id).map_or(id, |place| self.place_name(place)).into()
    }

    fn summary(&self) -> Doc {
        self.summary_doc()
    }

    fn who_goes_where(&self) -> Doc {
        let (rules, students, mut doc) = (self.rules(), &self.request.input.students, Doc::default());
        let row = |student: StudentIndex| {
            let (place, standing) = match self.place_of(student) {
                Some(place) => (rules.place_with_id(place), self.standing(student)),
                None => ("(unmatched)".into(), self.short_reason(student)),
            };
            vec![students.id_and_name(student), place, standing]
        };
        doc.table(
            ["Student", &crate::base::text::capitalised(&rules.places().noun), ""],
            self.students().map(row),
        );
        doc
    }

    fn view(&self, table: ResultTable, moved: &IndexSlice<StudentIndex, bool>) -> View {
        // Tables are made beside the keys, but the detail of a row is not, and it needs these.
        self.all_holders();
        match table {
            ResultTable::Students => self.students_view(moved),
            ResultTable::PlacesOrGroups => self.places_view(),
            ResultTable::Shortcomings => self.missed_out_view(),
        }
    }

    fn table_order(&self) -> [ResultTable; 3] {
        [ResultTable::Students, ResultTable::PlacesOrGroups, ResultTable::Shortcomings]
    }

    fn detail(&self, link: &Link, control: Option<&Control>) -> Result<Doc> {
        match *link {
            Link::Student(student) => self.student_detail(student, control),
            Link::Place(place) => Ok(self.place_detail(place)),
            _ => Ok(Doc::default()),
        }
    }

    fn result_sheet(&self) -> Sheet {
        self.matching_sheet()
    }

    fn other_sheets(&self) -> Vec<Sheet> {
        vec![self.unmatched_sheet(), self.seats_sheet(), self.summary_sheet()]
    }
}
