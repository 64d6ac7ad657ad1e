//! A placement behind the interface that the results of all jobs share.

use super::fragments::{UNMATCHED_LABEL, with_semester};
use super::proposals::assignments_of;
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexSlice, StudentIndex};
use crate::base::text::number;
use crate::edits::{Assignment, Assignments};
use crate::jobs::placement::explain::OpenPlacesByProfile;
use crate::jobs::placement::result::Placement;
use crate::jobs::request::Request;
use crate::jobs::{Headline, Part, PersonalResult, Report, ResultTable};
use crate::report::{Doc, Figure, Link, Sheet, SolveJson, View};
use crate::settings::Method;

impl Report for Placement {
    fn request(&self) -> &Request {
        &self.request
    }

    fn findings(&self) -> &[Finding] {
        &self.findings
    }

    fn headline(&self) -> Headline {
        Headline {
            counts: self.wording.headline_counts(self.figures()),
            first_choices: self.figures().ranks.first().copied(),
            objective_name: self.objective_name(),
            objective: number(self.figures().objective),
            status: match self.request.settings.solve.method {
                Method::Optimal => self.status(),
                Method::FirstCome => "first-come",
                Method::Merit => "by merit",
                Method::Stable => "stable",
            },
        }
    }

    fn is_optimal(&self) -> bool {
        self.allocation.is_optimal()
    }

    fn json(&self) -> SolveJson<'_> {
        let figures = self.figures();
        SolveJson {
            job: self.request.input.job().name(),
            status: self.status(),
            objective: Figure(figures.objective),
            bound: self.bound().map(Figure),
            students: figures.students,
            placed: figures.placed,
            satisfied: figures.satisfied,
            passed_over: self.passed_over().map(<[_]>::len),
            not_run: Some(self.empty_places().map(|place| self.place_id(place)).collect()),
            ranks: figures.ranks.clone(),
            second_ranks: figures.second_ranks.clone(),
            assignments: self.assignments_json(&self.matching),
            findings: &self.findings,
            more: Default::default(),
        }
    }

    fn assignments(&self) -> Assignments {
        assignments_of(&self.matching)
    }

    fn describe_assignment(&self, assignment: &Assignment) -> String {
        let Some(id) = assignment.place_id() else { return UNMATCHED_LABEL.into() };
        // The place of an earlier result may have left the files since.
        let name = self.places().ids.find(id).map_or(id, |place| self.place_name(place));
        with_semester(name, assignment.semester())
    }

    fn prefers(&self, student: StudentIndex, one: &Assignment, other: &Assignment) -> bool {
        let dislike = |assignment: &Assignment| {
            self.dislike(student, assignment.place_id().and_then(|id| self.places().ids.find(id)))
        };
        dislike(one) < dislike(other)
    }

    fn summary(&self) -> Doc {
        self.summary_doc()
    }

    fn who_goes_where(&self) -> Doc {
        let rows = self.students().map(|student| {
            let who = self.input().student_table().id_and_name(student);
            match self.place_of(student) {
                Some(place) => {
                    let stay = with_semester(
                        &self.input().place_with_id(place),
                        self.matching.chosen_semester(student),
                    );
                    vec![who, stay + &self.copy_text(student), self.how_placed(student)]
                }
                None => vec![who, UNMATCHED_LABEL.into(), self.short_reason(student)],
            }
        });
        let mut doc = Doc::default();
        doc.table(["Student", &self.place_header(), ""], rows);
        doc
    }

    fn view(&self, table: ResultTable, moved: &IndexSlice<StudentIndex, bool>) -> View {
        // The app builds tables in the background, but the detail of a row while the user waits. The detail
        // needs the holders and the reserve lists, so they are made now.
        self.all_holders();
        self.reserve_lists();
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
            Link::Place(place) => self.place_detail(place, control),
            _ => Ok(Doc::default()),
        }
    }

    fn result_sheet(&self) -> Sheet {
        self.matching_sheet()
    }

    fn other_sheets(&self, part: &Part) -> Vec<Sheet> {
        let mut sheets = vec![
            self.by_place_sheet(),
            self.unmatched_sheet(part),
            self.caps_sheet(part),
            self.summary_sheet(part),
        ];
        sheets.extend(self.standing_sheets(part));
        sheets
    }

    fn overview(&self, part: &Part) -> Doc {
        self.overview_doc(part)
    }

    fn personal_results(&self, students: &[StudentIndex]) -> Vec<PersonalResult> {
        let mut open = OpenPlacesByProfile::default();
        students.iter().map(|&student| self.personal_result(student, &mut open)).collect()
    }
}
