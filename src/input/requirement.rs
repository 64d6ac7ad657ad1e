//! A requirement with the cells that it compares, and whether a student meets it at a place.

use super::cells::languages::LanguageSkill;
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex, index_type};
use crate::settings::Comparison;

index_type!(
    /// One of the distinct cells of a column.
    pub CellIndex
);

/// What a cell says.
#[derive(Clone, Debug, PartialEq)]
pub enum CellValue {
    Blank,
    /// A number, a level or a date, on a scale that both sides share.
    Amount(f64),
    /// Each in the form that all its spellings share.
    Items(Vec<String>),
    Languages(Vec<LanguageSkill>),
}

/// A column in which each distinct cell is read once.
pub struct DistinctCells<Owner: TypedIndex> {
    pub cell_of: IndexVec<Owner, CellIndex>,
    pub texts: IndexVec<CellIndex, String>,
    pub values: IndexVec<CellIndex, CellValue>,
}

impl<Owner: TypedIndex> DistinctCells<Owner> {
    pub fn text(&self, owner: Owner) -> &str {
        &self.texts[self.cell_of.raw[owner.get()]]
    }

    pub fn value(&self, owner: Owner) -> &CellValue {
        &self.values[self.cell_of.raw[owner.get()]]
    }
}

pub struct Requirement {
    /// The header of the students' column.
    pub subject: String,
    pub comparison: Comparison,
    pub students: DistinctCells<StudentIndex>,
    pub places: DistinctCells<PlaceIndex>,
    /// The distinct amounts that places ask for, ascending.
    thresholds: Vec<f64>,
}

impl Requirement {
    pub fn new(
        subject: String,
        comparison: Comparison,
        students: DistinctCells<StudentIndex>,
        places: DistinctCells<PlaceIndex>,
    ) -> Self {
        let mut thresholds = Vec::new();
        for value in &places.values {
            if let CellValue::Amount(amount) = *value {
                thresholds.push(amount);
            }
        }
        thresholds.sort_by(f64::total_cmp);
        Self { subject, comparison, students, places, thresholds }
    }

    pub fn is_met(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        use CellValue::{Amount, Blank, Items, Languages};
        match (self.students.value(student), self.places.value(place)) {
            (_, Blank) => true,
            (Amount(has), Amount(needs)) if self.comparison == Comparison::AtMost => has <= needs,
            (Amount(has), Amount(needs)) => has >= needs,
            (Items(has), Items(listed)) => {
                let is_listed = has.iter().any(|item| listed.contains(item));
                is_listed == (self.comparison == Comparison::OneOf)
            }
            (Languages(has), Languages(needs)) => needs.iter().any(|needed| {
                has.iter().any(|skill| skill.language == needed.language && skill.level >= needed.level)
            }),
            _ => self.comparison == Comparison::NoneOf,
        }
    }

    /// Students of one class meet the requirement at the same places. Grades that differ may be of one class.
    pub fn class_of(&self, student: StudentIndex) -> usize {
        let passed = match *self.students.value(student) {
            CellValue::Amount(has) if self.comparison == Comparison::AtMost => {
                self.thresholds.partition_point(|&needs| needs < has)
            }
            CellValue::Amount(has) => self.thresholds.partition_point(|&needs| needs <= has),
            _ => return self.students.cell_of[student].get(),
        };
        self.students.values.len() + passed
    }

    /// What the place asks for, such as "GPA 3.2" or "German B2 or French B1".
    pub fn demand(&self, place: PlaceIndex) -> String {
        let Self { subject, .. } = self;
        let text = self.places.text(place);
        match (self.comparison, self.places.value(place)) {
            (_, CellValue::Languages(skills)) => {
                skills.iter().map(|skill| skill.text.as_str()).collect::<Vec<_>>().join(" or ")
            }
            (Comparison::AtMost, _) => format!("{subject} at most {text}"),
            (Comparison::NoneOf, _) => format!("{subject} other than {}", text.replace(';', " and")),
            _ => format!("{subject} {}", text.replace(';', " or")),
        }
    }

    /// What the student has instead, such as "3.05", "B1", or "German B1" if several languages would do.
    pub fn shortfall(&self, student: StudentIndex, place: PlaceIndex) -> String {
        match (self.students.value(student), self.places.value(place)) {
            (CellValue::Blank, _) => "none".into(),
            (CellValue::Languages(has), CellValue::Languages(needs)) => {
                let is_asked_for =
                    |skill: &&LanguageSkill| needs.iter().any(|needed| needed.language == skill.language);
                let too_low: Vec<&str> = has
                    .iter()
                    .filter(is_asked_for)
                    .map(|skill| if needs.len() == 1 { skill.level_name() } else { skill.text.as_str() })
                    .collect();
                if too_low.is_empty() { self.students.text(student).into() } else { too_low.join(" and ") }
            }
            _ => self.students.text(student).into(),
        }
    }
}
