//! The exchange job in the terms of `placement`.

use std::sync::Arc;

use super::caps;
use super::costs::{Tariff, UNIT};
use crate::base::error::{Error, Finding, Question, Result};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::{count, list};
use crate::edits::Edit;
use crate::input::{Agreement, Application, Choice, Exchange, Places, Semester};
use crate::jobs::placement::{
    Base, Cap, CapField, CapKind, Placement, Rules, Worth, breakdown, screen_choices,
};
use crate::jobs::request::Request;
use crate::report::Sheet;
use crate::report::{Doc, result_sheet};

pub struct ExchangeRules {
    base: Base,
    tables: Arc<Exchange>,
    tariff: Tariff,
    /// By agreement, a bit for each of the first 64 programmes: the rows are slow to search at scale.
    accepted: IndexVec<PlaceIndex, u64>,
}

impl ExchangeRules {
    pub fn new(tables: &Arc<Exchange>, request: &Request) -> Result<Self> {
        let (caps, findings) = caps::build(tables, request);
        let tariff = Tariff::new(tables, &request.settings.exchange)?;
        let accepted = tables.agreements.iter().map(programme_bits).collect();
        let mut rules =
            Self { base: Base::new(request, caps, findings), tables: Arc::clone(tables), tariff, accepted };
        let (shortened, closed) = screen_choices(&rules, request);
        rules.base.shortened = shortened;
        let lists: Vec<Finding> = rules
            .idle_priority()
            .into_iter()
            .chain(rules.base.students().flat_map(|student| rules.list_findings(student)))
            .collect();
        rules.base.findings.extend(closed.into_iter().chain(lists));
        Ok(rules)
    }

    fn idle_priority(&self) -> Option<Finding> {
        let settings = &self.base.settings.exchange;
        (settings.priority_factor != 1.0 && !self.tariff.has_priority.contains(&true)).then(|| {
            let types = list(&settings.priority_types, 9);
            let message = format!(
                "No agreement has the type {types}, so exchange.priority_factor favours \
                 none. Check exchange.priority_types."
            );
            Finding::in_file(&self.tables.places.file, message)
        })
    }

    fn list_findings(&self, student: StudentIndex) -> impl Iterator<Item = Finding> {
        let (settings, choices, id) =
            (&self.base.settings.exchange, self.list(student), self.student_id(student));
        let least = settings.min_choices.min(self.tables.places.choices.full_list as usize);
        let short = (choices.len() < least).then(|| {
            let message =
                format!("{id} lists {}; at least {least} are asked for.", count(choices.len(), "choice"));
            self.list_finding(student, choices.len(), message)
        });
        let has_priority = |choice: &&Choice| self.tariff.has_priority.get(choice.place) == Some(&true);
        let (priority, most) = (choices.iter().filter(has_priority), settings.max_priority_choices);
        let too_many = priority.clone().nth(most).map(|extra| {
            let amount = count(priority.count(), "priority agreement");
            self.list_finding(
                student,
                extra.column.into(),
                format!("{id} lists {amount}; at most {most} are allowed."),
            )
        });
        short.into_iter().chain(too_many)
    }

    fn applicant(&self, student: StudentIndex) -> &Application {
        &self.tables.applications[student]
    }

    fn agreement(&self, place: PlaceIndex) -> &Agreement {
        &self.tables.agreements[place]
    }

    fn faculty(&self, student: StudentIndex) -> &str {
        self.applicant(student).faculty.map_or("", |faculty| &self.tables.faculties[faculty])
    }

    fn level(&self, student: StudentIndex) -> &str {
        &self.tables.levels[self.applicant(student).level]
    }

    fn programme(&self, student: StudentIndex) -> &str {
        &self.tables.programmes[self.applicant(student).programme]
    }

    fn semester(&self, student: StudentIndex) -> &'static str {
        match self.applicant(student).semester {
            Semester::First => "1",
            Semester::Second => "2",
            Semester::FullYear => "Full year",
        }
    }

    fn edit(&self, place: PlaceIndex, kind: CapKind, semester: u8) -> Edit {
        Edit::Cap { place: self.place_id(place).into(), cap: caps::label(&self.tables, kind, semester) }
    }
}

fn programme_bits(agreement: &Agreement) -> u64 {
    let Some(rows) = &agreement.programmes else { return u64::MAX };
    rows.iter().filter_map(|row| 1u64.checked_shl(row.0.get() as u32)).fold(0, |bits, bit| bits | bit)
}

impl Rules for ExchangeRules {
    fn base(&self) -> &Base {
        &self.base
    }

    fn places(&self) -> &Places {
        &self.tables.places
    }

    fn objective_name(&self) -> &'static str {
        "cost"
    }

    fn unit(&self) -> f64 {
        UNIT
    }

    fn has_satisfaction(&self) -> bool {
        false
    }

    fn worth(&self, student: StudentIndex, place: Option<PlaceIndex>, rank: Option<u32>) -> Worth {
        let cost = match (place, rank) {
            (Some(place), Some(rank)) => self.tariff.choice(place, rank),
            (Some(_), None) => 0,
            (None, _) => self.tariff.unmatched(self.list(student).len()),
        };
        Worth { placed: place.is_some(), satisfied: place.is_some(), rank, cost }
    }

    fn cap_name(&self, cap: &Cap) -> String {
        caps::name(&self.tables, cap.kind).to_string()
    }

    fn cap_edit(&self, cap: &Cap) -> Edit {
        self.edit(cap.place.unwrap_or_default(), cap.kind, cap.semester.unwrap_or(1))
    }

    fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField> {
        let of_semester = |semester: u8| {
            caps::in_file(&self.tables, place, semester).map(move |(kind, in_file)| (kind, semester, in_file))
        };
        let mut all: Vec<_> = of_semester(1).chain(of_semester(2)).collect();
        // The caps that exist come first, outermost on top: most programmes have none.
        all.sort_by_key(|&(kind, semester, in_file)| (in_file.is_none(), std::cmp::Reverse(kind), semester));
        let field = |(kind, semester, in_file)| CapField {
            label: format!("Semester {semester}: {}", caps::name(&self.tables, kind)),
            edit: self.edit(place, kind, semester),
            in_file,
            may_be_blank: true,
        };
        all.into_iter().map(field).collect()
    }

    #[inline]
    fn counts(&self, cap: &Cap, student: StudentIndex) -> bool {
        let applicant = self.applicant(student);
        let in_semester = match applicant.semester {
            Semester::FullYear if self.base.settings.exchange.full_year_in_both => true,
            Semester::First | Semester::FullYear => cap.semester == Some(1),
            Semester::Second => cap.semester == Some(2),
        };
        in_semester
            && match cap.kind {
                CapKind::Programme(programme) => programme == applicant.programme,
                CapKind::Faculty(faculty) => Some(faculty) == applicant.faculty,
                CapKind::Level(level) => level == applicant.level,
                CapKind::Total | CapKind::Supervisor(_) => true,
            }
    }

    fn accepts(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        let programme = self.applicant(student).programme;
        if let Some(bits) = self.accepted[place].checked_shr(programme.get() as u32) {
            return bits & 1 == 1;
        }
        self.agreement(place)
            .programmes
            .as_ref()
            .is_none_or(|rows| rows.binary_search_by_key(&programme, |row| row.0).is_ok())
    }

    fn refusal(&self, student: StudentIndex, _place: PlaceIndex) -> String {
        format!("programme {}", self.programme(student))
    }

    fn check_known(&self, student: StudentIndex, place: PlaceIndex) -> Result<()> {
        if self.applicant(student).faculty.is_some() || self.agreement(place).faculties.is_empty() {
            return Ok(());
        }
        let field = &self.tables.fields[self.applicant(student).field];
        let message = format!(
            "{} has caps per faculty, and nothing says which faculty \"{field}\" is in. Add a table with the columns Study field \
             and Faculty, or set exchange.faculties.\"{field}\".",
            self.place_name(place)
        );
        let question = Question::Setting {
            name: format!("exchange.faculties.{field}"),
            prompt: format!("Which faculty is \"{field}\" in?"),
            answers: self.tables.faculties.iter().map(|faculty| (faculty.clone(), String::new())).collect(),
        };
        Err(Error::asking(self.base.input.students.finding(student, None, message), question))
    }

    fn profile(&self, student: StudentIndex) -> [usize; 4] {
        let applicant = self.applicant(student);
        [
            applicant.programme.get(),
            applicant.level.get(),
            applicant.faculty.map_or(usize::MAX, TypedIndex::get),
            applicant.semester as usize,
        ]
    }

    fn short_list_discount(&self, student: StudentIndex) -> f64 {
        let counts_cost = self.base.settings.solve.objective == crate::settings::Objective::Total;
        let discount = self.tariff.unmatched(usize::MAX) - self.tariff.unmatched(self.list(student).len());
        if counts_cost { discount as f64 / UNIT } else { 0.0 }
    }

    fn student_columns(&self) -> &'static [&'static str] {
        &["Programme", "Level", "Faculty", "Semester"]
    }

    fn student_facts(&self, student: StudentIndex) -> Vec<String> {
        let semester = ["1st sem.", "2nd sem.", "full year"][self.applicant(student).semester as usize];
        [self.programme(student), self.level(student), self.faculty(student), semester]
            .map(str::to_owned)
            .into()
    }

    fn place_columns(&self) -> Vec<&'static str> {
        vec!["Country", "Type", "ID"]
    }

    fn place_facts(&self, place: PlaceIndex) -> Vec<String> {
        vec![
            self.agreement(place).country.clone(),
            self.agreement(place).kind.clone(),
            self.place_id(place).into(),
        ]
    }

    fn export(&self, result: &Placement) -> (Sheet, Vec<StudentIndex>) {
        let columns = [
            "Student",
            "University",
            "Agreement ID",
            "#Semester",
            "#Preference",
            "Programme",
            "Study level",
            "Faculty",
            "Agreement-type",
        ];
        let mut order: Vec<StudentIndex> = result.students().collect();
        order.sort_by_cached_key(|&student| {
            let place = result.place_of(student);
            let id = place.map_or("", |place| self.place_id(place));
            // IDs are text, but 9 still comes before 10.
            let by_number = id.parse::<u64>().unwrap_or(u64::MAX);
            (
                place.is_none(),
                place.map(|place| &self.agreement(place).kind),
                self.faculty(student),
                by_number,
                id,
                self.semester(student),
            )
        });
        (result_sheet("Matching", &columns, &self.base.input.students.columns), order)
    }

    fn export_cells(&self, result: &Placement, student: StudentIndex) -> Vec<String> {
        let place = result.place_of(student);
        let rank = result.worth(student).rank.map(|rank| rank.to_string()).unwrap_or_default();
        let cells = [
            self.student_id(student),
            place.map_or("", |place| self.place_name(place)),
            place.map_or("", |place| self.place_id(place)),
            self.semester(student),
            &rank,
            &self.tables.fields[self.applicant(student).field],
            self.level(student),
            self.faculty(student),
            place.map_or("", |place| &self.agreement(place).kind),
        ];
        cells.map(str::to_owned).into()
    }

    fn summary(&self, result: &Placement) -> Doc {
        let mut doc = Doc::default();
        let cost = |placed: bool| {
            let worths = result.students().map(|student| result.worth(student));
            let units = worths.filter(|worth| worth.placed == placed).map(|worth| worth.cost as f64);
            crate::base::text::number(units.fold(0.0, |sum, cost| sum + cost) / self.unit())
        };
        doc.aside(format!("The choices given cost {}, and the unmatched {}.", cost(true), cost(false)));
        breakdown(result, &mut doc, "faculty", |student| self.faculty(student));
        breakdown(result, &mut doc, "level", |student| self.level(student));
        breakdown(result, &mut doc, "semester", |student| self.semester(student));
        doc
    }
}
