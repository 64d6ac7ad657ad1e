//! Writes a made-up exchange input in the columns of a Mobility Online export.

use super::agreement::{MadeUpAgreement, StayAbroad};
use super::application::FULL_LIST;
use super::particulars;
use super::programme::{FACULTIES, FIELDS};
use super::universities::PartnerUniversity;
use super::whole::MadeUpExchange;
use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::text::ordinal;
use crate::simulate::file::{MadeUpFile, csv_file};

const FIRST_AGREEMENT_ID: usize = 4001;
const FIRST_STUDENT_ID: usize = 1_000_001;
/// What such an export has in place of a choice that was not made.
const NO_CHOICE: usize = 0;

/// A column for each faculty follows these.
const AGREEMENT_HEADERS: [&str; 13] = [
    "ID",
    "Host country",
    "Partner institution",
    "Abbr. of study field",
    "Study field",
    "Agreement type",
    "Total #",
    "Max # BSc",
    "Max # MSc",
    "Nr of agreed spots in 1st sem.",
    "Nr of agreed spots in 2nd sem.",
    "Students assigned",
    "Max # programme",
];
/// A column for each choice follows these.
const STUDENT_HEADERS: [&str; 5] =
    ["ID of application", "Abbreviation of study field", "Study field", "Study level", "Semester"];

impl MadeUpExchange {
    pub fn files(&self) -> Result<Vec<MadeUpFile>> {
        Ok(vec![self.agreements_file()?, self.students_file()?, faculties_file()?])
    }

    fn agreements_file(&self) -> Result<MadeUpFile> {
        let mut rows = Grid::default();
        for ((index, agreement), partner) in
            self.agreements.iter_enumerated().zip(self.partners.iter().cycle())
        {
            let particulars = self.agreement_particulars.get(index).map_or(&[][..], |cells| cells);
            push_agreement(&mut rows, index, agreement, partner, particulars);
        }

        let mut header = Vec::from(AGREEMENT_HEADERS.map(String::from));
        header.extend(FACULTIES.map(|faculty| format!("The maximum number of spots/seats for {faculty}")));
        if !self.agreement_particulars.is_empty() {
            header.extend(particulars::AGREEMENT_HEADERS.map(String::from));
        }
        csv_file("agreements.csv", header, rows)
    }

    fn students_file(&self) -> Result<MadeUpFile> {
        let mut rows = Grid::default();
        for (student, application) in self.applications.iter_enumerated() {
            rows.push_display(student_id(student));
            rows.push_cell(&application.programme.code());
            rows.push_cell(&application.programme.name());
            rows.push_cell(application.programme.level().name());
            rows.push_cell(stay_name(application.stay));
            for position in 0..FULL_LIST {
                rows.push_display(application.choices.get(position).copied().map_or(NO_CHOICE, agreement_id));
            }
            rows.push_row(self.student_particulars.get(student).into_iter().flatten());
        }

        let mut header = Vec::from(STUDENT_HEADERS.map(String::from));
        header.extend((1..=FULL_LIST as u64).map(|rank| format!("Agreement-ID {} choice", ordinal(rank))));
        if !self.student_particulars.is_empty() {
            header.extend(particulars::STUDENT_HEADERS.map(String::from));
        }
        csv_file("students.csv", header, rows)
    }
}

/// Adds a row for each programme that the agreement admits.
fn push_agreement(
    rows: &mut Grid,
    index: PlaceIndex,
    agreement: &MadeUpAgreement,
    partner: &PartnerUniversity,
    particulars: &[String],
) {
    let by_semester = agreement.by_semester.unwrap_or_default();
    let pinned_ids: Vec<String> =
        agreement.pinned.iter().map(|&student| student_id(student).to_string()).collect();
    let pinned_ids = pinned_ids.join(", ");

    for row in &agreement.rows {
        rows.push_display(agreement_id(index));
        rows.push_cell(partner.country);
        rows.push_cell(partner.name);
        rows.push_cell(&row.programme.code());
        rows.push_cell(&row.programme.name());
        rows.push_cell(agreement_type(agreement, partner));
        rows.push_display(row.total);
        rows.push_display(agreement.by_level.bachelor);
        rows.push_display(agreement.by_level.master);
        rows.push_display(by_semester.first);
        rows.push_display(by_semester.second);
        rows.push_cell(&pinned_ids);
        push_cap(rows, row.cap);
        for cap in agreement.by_faculty {
            push_cap(rows, cap);
        }
        rows.push_row(particulars);
    }
}

fn push_cap(rows: &mut Grid, cap: Option<usize>) {
    match cap {
        Some(cap) => rows.push_display(cap),
        None => rows.push_cell(""),
    }
}

fn faculties_file() -> Result<MadeUpFile> {
    let mut rows = Grid::default();
    for field in &FIELDS {
        rows.push_row([field.name, field.faculty]);
    }
    csv_file("faculties.csv", ["Study field", "Faculty"], rows)
}

fn agreement_id(agreement: PlaceIndex) -> usize {
    FIRST_AGREEMENT_ID + agreement.get()
}

fn student_id(student: StudentIndex) -> usize {
    FIRST_STUDENT_ID + student.get()
}

fn agreement_type(agreement: &MadeUpAgreement, partner: &PartnerUniversity) -> &'static str {
    if agreement.has_priority {
        "Exchange-I"
    } else if partner.is_overseas {
        "Exchange-II"
    } else {
        "Erasmus"
    }
}

fn stay_name(stay: StayAbroad) -> &'static str {
    match stay {
        StayAbroad::FirstSemester => "1st semester",
        StayAbroad::SecondSemester => "2nd semester",
        StayAbroad::FullYear => "Full academic year",
    }
}
