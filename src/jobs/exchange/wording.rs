//! The words and columns of an exchange result.

use std::cmp::Reverse;
use std::sync::Arc;

use super::caps::{CapMeanings, Counted, CountedStudents, SEMESTERS, possible_caps};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::number;
use crate::edits::{Edit, EditedCap};
use crate::input::{Exchange, Semester};
use crate::jobs::placement::{
    Cap, CapField, CapIndex, Figures, JobColumn, Matching, MissedOutTable, Phrases, PlacementInput, SeatGain,
    Wording,
};
use crate::report::Doc;

pub struct ExchangeWording {
    pub tables: Arc<Exchange>,
    pub input: Arc<PlacementInput>,
    pub meanings: CapMeanings,
    /// Whether anyone applies for another semester than the first, which is also that of files without semesters.
    pub has_second_semester: bool,
}

impl ExchangeWording {
    fn programme(&self, student: StudentIndex) -> &str {
        &self.tables.programmes[self.tables.applications[student].programme]
    }

    fn study_field(&self, student: StudentIndex) -> &str {
        &self.tables.fields[self.tables.applications[student].field]
    }

    fn level(&self, student: StudentIndex) -> &str {
        &self.tables.levels[self.tables.applications[student].level]
    }

    fn faculty(&self, student: StudentIndex) -> &str {
        self.tables.applications[student].faculty.map_or("", |faculty| &self.tables.faculties[faculty])
    }

    /// As an export and the summary have it.
    fn semester(&self, student: StudentIndex) -> &'static str {
        match self.tables.applications[student].semester {
            Semester::First => "1",
            Semester::Second => "2",
            Semester::FullYear => "Full year",
            Semester::Either => "Either",
        }
    }

    /// As `semester`, but for a student who could go in either, the one that they were given.
    fn given_semester(&self, matching: &Matching, student: StudentIndex) -> &'static str {
        match (self.tables.applications[student].semester, matching.semester_of(student)) {
            (Semester::Either, Some(1)) => "1",
            (Semester::Either, Some(_)) => "2",
            _ => self.semester(student),
        }
    }

    /// As it reads beside the student's other facts, without a header.
    fn semester_in_words(&self, student: StudentIndex) -> &'static str {
        match self.tables.applications[student].semester {
            Semester::First => "1st sem.",
            Semester::Second => "2nd sem.",
            Semester::FullYear => "full year",
            Semester::Either => "either sem.",
        }
    }

    fn agreement_type(&self, place: PlaceIndex) -> &str {
        &self.tables.agreements[place].kind
    }
}

impl Wording for ExchangeWording {
    fn phrases(&self) -> Phrases {
        Phrases {
            objective_name: "cost",
            objective_meaning: "The cost is lower the nearer students are to their first choice.",
            missed_out: MissedOutTable {
                title: "Unmatched",
                when_empty: "Every student has a place.",
                shows_place: false,
            },
            cannot_be_given: "Cannot be given: pinned students hold the seats.",
            off_list_remark: Some("Placed off their list, which adds no cost"),
            remedy_for_minimums: None,
        }
    }

    fn headline_counts(&self, figures: &Figures) -> String {
        format!("{} of {} placed", figures.placed, figures.students)
    }

    fn summary(&self, matching: &Matching) -> Doc {
        let mut cost_of_placed = 0;
        let mut cost_of_unmatched = 0;
        for student in matching.students() {
            let valuation = matching.valuation(student);
            if valuation.is_placed {
                cost_of_placed += i128::from(valuation.cost);
            } else {
                cost_of_unmatched += i128::from(valuation.cost);
            }
        }

        let mut doc = Doc::default();
        doc.aside(format!(
            "The choices given cost {}, and the unmatched {}. Other settings count the cost otherwise, so \
             between them, compare how many are placed and on which choice.",
            number(matching.rules().to_points(cost_of_placed)),
            number(matching.rules().to_points(cost_of_unmatched))
        ));
        doc
    }

    fn having_fact(&self, fact: &str, value: &str) -> String {
        match (fact, value) {
            ("semester", "Full year") => "want a full year".into(),
            ("semester", "Either") => "could go in either semester".into(),
            ("semester", _) => format!("want semester {value}"),
            ("level", _) => format!("are at {value} level"),
            _ => format!("are in {fact} {value}"),
        }
    }

    fn summary_facts(&self) -> Vec<JobColumn<'_, StudentIndex>> {
        vec![
            JobColumn::text("faculty", |student| self.faculty(student)),
            JobColumn::text("level", |student| self.level(student)),
            JobColumn::text("semester", |student| self.semester(student)),
        ]
    }

    fn stay_for_student(&self, matching: &Matching, student: StudentIndex, place: PlaceIndex) -> String {
        let name = self.input.place_name(place);
        match (self.tables.applications[student].semester, matching.semester_of(student)) {
            (Semester::FullYear, _) => format!("at {name} for the full year"),
            (_, Some(semester)) if self.has_second_semester => format!("at {name} in semester {semester}"),
            _ => format!("at {name}"),
        }
    }

    fn partner_of(&self, place: PlaceIndex) -> (&str, &str) {
        (self.input.place_name(place), &self.tables.agreements[place].country)
    }

    fn partner_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, StudentIndex>> {
        vec![
            JobColumn::text("Programme", |student| self.study_field(student)),
            JobColumn::text("Level", |student| self.level(student)),
            JobColumn::text("Semester", |student| self.given_semester(matching, student)),
        ]
    }

    fn student_columns(&self) -> Vec<JobColumn<'_, StudentIndex>> {
        vec![
            JobColumn::text("Programme", |student| self.programme(student)),
            JobColumn::text("Level", |student| self.level(student)),
            JobColumn::text("Faculty", |student| self.faculty(student)),
            JobColumn::text("Semester", |student| self.semester_in_words(student)),
        ]
    }

    fn place_columns(&self) -> Vec<JobColumn<'_, PlaceIndex>> {
        vec![
            JobColumn::text("Country", |place: PlaceIndex| self.tables.agreements[place].country.as_str()),
            JobColumn::text("Type", |place| self.agreement_type(place)),
            JobColumn::text("ID", |place| self.input.place_id(place)),
        ]
    }

    fn load_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, PlaceIndex>> {
        let in_semesters = SEMESTERS.map(|semester| Counted::InSemester(CountedStudents::All, semester));
        let mut columns = Vec::new();
        for (header, counted) in ["Sem 1", "Sem 2", "Year", "Months"]
            .into_iter()
            .zip(in_semesters.into_iter().chain([Counted::PerYear, Counted::Months]))
            .filter(|&(_, counted)| self.meanings.iter().any(|meaning| meaning.counted == counted))
        {
            columns.push(JobColumn::numeric(header, move |place| {
                let mut totals = matching.rules().caps().totals_of(place);
                let total = totals.find(|&cap| self.meanings[cap].counted == counted);
                total.map(|cap| matching.usage(cap)).unwrap_or_default()
            }));
        }
        columns
    }

    fn cap_column(&self) -> JobColumn<'_, Cap> {
        JobColumn::numeric("Semester", |cap: Cap| number_or_blank(cap.semester))
    }

    fn extra_seat_column(&self) -> JobColumn<'_, SeatGain> {
        JobColumn::numeric("Sem", |seat: SeatGain| number_or_blank(seat.semester))
    }

    fn export_columns<'a>(&'a self, matching: &'a Matching) -> Vec<JobColumn<'a, StudentIndex>> {
        let input = &self.input;
        vec![
            JobColumn::text("Student", |student| input.student_id(student)),
            JobColumn::text("University", |student| {
                matching.place_of(student).map_or("", |place| input.place_name(place))
            }),
            JobColumn::text("Agreement ID", |student| {
                matching.place_of(student).map_or("", |place| input.place_id(place))
            }),
            JobColumn::numeric("Semester", |student| self.given_semester(matching, student)),
            JobColumn::numeric("Preference", |student| number_or_blank(matching.valuation(student).rank)),
            JobColumn::text("Programme", |student| self.study_field(student)),
            JobColumn::text("Study level", |student| self.level(student)),
            JobColumn::text("Faculty", |student| self.faculty(student)),
            JobColumn::text("Agreement-type", |student| {
                matching.place_of(student).map_or("", |place| self.agreement_type(place))
            }),
        ]
    }

    /// By type of agreement, faculty, agreement and semester. The unmatched come last.
    fn export_order(&self, matching: &Matching) -> Vec<StudentIndex> {
        let mut students: Vec<StudentIndex> = matching.students().collect();
        students.sort_by_cached_key(|&student| {
            let place = matching.place_of(student);
            let agreement_type = place.map(|place| self.agreement_type(place));
            let id = place.map_or("", |place| self.input.place_id(place));
            // IDs are text, but 9 still comes before 10.
            let id_as_number = id.parse::<u64>().unwrap_or(u64::MAX);
            let semester = self.given_semester(matching, student);
            (place.is_none(), agreement_type, self.faculty(student), id_as_number, id, semester)
        });
        students
    }

    fn edited_maximum(&self, cap: CapIndex) -> (&str, EditedCap) {
        let meaning = self.meanings[cap];
        (self.input.place_id(meaning.place), meaning.counted.edited(&self.tables))
    }

    fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField> {
        let mut caps: Vec<_> = possible_caps(&self.tables, place).collect();
        // Most programmes have no cap, so the caps that exist come first, the widest on top.
        caps.sort_by_key(|&(counted, in_file)| {
            let (students, semester) = match counted {
                Counted::InSemester(students, semester) => (students, semester),
                Counted::PerYear | Counted::Months => (CountedStudents::All, u8::MAX),
            };
            (in_file.is_none(), Reverse(students), semester)
        });

        let field = |(counted, in_file): (Counted, Option<u32>)| CapField {
            label: match counted {
                Counted::InSemester(_, semester) => {
                    format!("Semester {semester}: {}", counted.name(&self.tables))
                }
                Counted::PerYear => "Whole year: students".into(),
                Counted::Months => "Whole year: months".into(),
            },
            edit: Edit::Cap { place: self.input.place_id(place).into(), cap: counted.edited(&self.tables) },
            in_file,
            may_be_blank: true,
        };
        caps.into_iter().map(field).collect()
    }
}

fn number_or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
