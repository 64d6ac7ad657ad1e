//! Which students an agreement accepts, and which of its caps each of them counts against.

use std::sync::Arc;

use super::caps::{CapMeanings, Counted};
use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex};
use crate::input::{Agreement, Exchange, Input, ProgrammeIndex, Semester, faculty_question};
use crate::jobs::placement::{Admission, CapIndex, CapList, StudentProfile, Valuation};
use crate::jobs::request::Request;

pub struct ExchangeAdmission {
    files: Arc<Input>,
    tables: Arc<Exchange>,
    meanings: CapMeanings,
    /// Whether a full-year student counts in the second semester as well as in the first.
    full_year_counts_twice: bool,
    /// For each agreement, a bit for each of the first 64 programmes that it accepts. Searching its rows
    /// instead is slow in a large input.
    accepted_programmes: IndexVec<PlaceIndex, u64>,
}

impl ExchangeAdmission {
    pub fn new(tables: &Arc<Exchange>, request: &Request, meanings: &CapMeanings) -> Self {
        Self {
            files: Arc::clone(&request.input),
            tables: Arc::clone(tables),
            meanings: Arc::clone(meanings),
            full_year_counts_twice: request.settings.exchange.full_year_in_both,
            accepted_programmes: tables.agreements.iter().map(accepted_bits).collect(),
        }
    }

    /// The error that asks for the faculty of the student's study field.
    fn ask_for_faculty(&self, student: StudentIndex, place: PlaceIndex) -> Error {
        let tables = &self.tables;
        let field = &tables.fields[tables.applications[student].field];
        let message = format!(
            "{} has caps per faculty, and nothing says which faculty \"{field}\" is in.",
            tables.places.names[place]
        );
        let question = faculty_question(field, tables.faculties.iter());
        Error::asking(self.files.students.finding(student, None, message), question)
    }
}

impl Admission for ExchangeAdmission {
    fn accepts(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        let programme = self.tables.applications[student].programme;
        if let Some(bit) = programme_bit(programme) {
            return self.accepted_programmes[place] & bit != 0;
        }
        match &self.tables.agreements[place].programmes {
            Some(rows) => rows.binary_search_by_key(&programme, |&(accepted, _)| accepted).is_ok(),
            None => true,
        }
    }

    fn refused_trait(&self, student: StudentIndex, _place: PlaceIndex) -> String {
        format!("programme {}", self.tables.programmes[self.tables.applications[student].programme])
    }

    fn may_give(&self, valuation: &Valuation) -> bool {
        valuation.rank.is_some()
    }

    fn starts(&self, student: StudentIndex) -> &'static [Option<u8>] {
        match self.tables.applications[student].semester {
            Semester::First | Semester::FullYear => &[Some(1)],
            Semester::Second => &[Some(2)],
            Semester::Either => &[Some(1), Some(2)],
        }
    }

    fn caps_counting(&self, student: StudentIndex, start: Option<u8>, caps: &[CapIndex]) -> CapList {
        let application = &self.tables.applications[student];
        let is_full_year = application.semester == Semester::FullYear;
        let counts_in_both = is_full_year && self.full_year_counts_twice;
        let mut counting = CapList::new();
        for &cap in caps {
            match self.meanings[cap].counted {
                Counted::InSemester(students, semester) => {
                    if (counts_in_both || start == Some(semester)) && students.includes(application) {
                        counting.push(cap);
                    }
                }
                Counted::Months if is_full_year => counting.extend([cap, cap]),
                Counted::Months | Counted::PerYear => counting.push(cap),
            }
        }
        counting
    }

    fn ensure_caps_are_known(&self, student: StudentIndex, place: PlaceIndex) -> Result<()> {
        let lacks_faculty = self.tables.applications[student].faculty.is_none();
        if lacks_faculty && !self.tables.agreements[place].faculties.is_empty() {
            return Err(self.ask_for_faculty(student, place));
        }
        Ok(())
    }

    fn profile(&self, student: StudentIndex) -> StudentProfile {
        let application = &self.tables.applications[student];
        StudentProfile::of(&[
            application.programme.get(),
            application.level.get(),
            application.faculty.map_or(usize::MAX, TypedIndex::get),
            application.semester as usize,
        ])
    }

    fn cap_name(&self, cap: CapIndex) -> String {
        self.meanings[cap].counted.name(&self.tables)
    }
}

/// `None` for a programme beyond the first 64.
fn programme_bit(programme: ProgrammeIndex) -> Option<u64> {
    1u64.checked_shl(programme.get() as u32)
}

fn accepted_bits(agreement: &Agreement) -> u64 {
    let Some(rows) = &agreement.programmes else { return u64::MAX };
    rows.iter().filter_map(|&(programme, _)| programme_bit(programme)).fold(0, |bits, bit| bits | bit)
}
