//! The faculties and programmes of the made-up university.

use crate::base::index::{TypedIndex, index_type};

pub const FACULTIES: [&str; 5] = ["BUS", "SOC", "ENG", "ICT", "SCI"];

/// A study field. Each is taught at both levels.
pub struct MadeUpField {
    pub code: &'static str,
    pub name: &'static str,
    pub faculty: &'static str,
    /// Its weight when the field of an applicant is drawn.
    pub share: usize,
}

pub static FIELDS: [MadeUpField; 12] = [
    MadeUpField { code: "IB", name: "International Business", faculty: "BUS", share: 20 },
    MadeUpField { code: "ECO", name: "Economics", faculty: "BUS", share: 9 },
    MadeUpField { code: "PSY", name: "Psychology", faculty: "SOC", share: 13 },
    MadeUpField { code: "COM", name: "Communication Science", faculty: "SOC", share: 8 },
    MadeUpField { code: "PA", name: "Public Administration", faculty: "SOC", share: 5 },
    MadeUpField { code: "ME", name: "Mechanical Engineering", faculty: "ENG", share: 9 },
    MadeUpField { code: "CE", name: "Civil Engineering", faculty: "ENG", share: 5 },
    MadeUpField { code: "ID", name: "Industrial Design", faculty: "ENG", share: 7 },
    MadeUpField { code: "CS", name: "Computer Science", faculty: "ICT", share: 11 },
    MadeUpField { code: "EE", name: "Electrical Engineering", faculty: "ICT", share: 4 },
    MadeUpField { code: "PHY", name: "Applied Physics", faculty: "SCI", share: 4 },
    MadeUpField { code: "BIO", name: "Biomedical Science", faculty: "SCI", share: 5 },
];

#[derive(Clone, Copy, PartialEq)]
pub enum MadeUpLevel {
    Bachelor,
    Master,
}

const LEVELS: [MadeUpLevel; 2] = [MadeUpLevel::Bachelor, MadeUpLevel::Master];

impl MadeUpLevel {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bachelor => "BSc",
            Self::Master => "MSc",
        }
    }
}

index_type!(
    /// A field at one level. The programmes are numbered field by field.
    pub MadeUpProgramme
);

impl MadeUpProgramme {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::range(FIELDS.len() * LEVELS.len())
    }

    pub fn field(self) -> &'static MadeUpField {
        &FIELDS[self.get() / LEVELS.len()]
    }

    pub fn level(self) -> MadeUpLevel {
        LEVELS[self.get() % LEVELS.len()]
    }

    /// Its weight when the programme of an applicant is drawn. Three in four applicants are bachelor's students.
    pub fn share(self) -> usize {
        match self.level() {
            MadeUpLevel::Bachelor => 3 * self.field().share,
            MadeUpLevel::Master => self.field().share,
        }
    }

    /// Such as "B-PSY".
    pub fn code(self) -> String {
        format!("{}-{}", &self.level().name()[..1], self.field().code)
    }

    /// Such as "Psychology (BSc)".
    pub fn name(self) -> String {
        format!("{} ({})", self.field().name, self.level().name())
    }
}
