//! What detection has decided: the part of each table and the role of each column. Readers take a mapping
//! as it is, and never guess.

mod finder;
mod layout;
mod mapped_table;
mod named_column;
mod place_list;
mod questions;
mod stated_seats;

pub use finder::PlaceFinder;
pub use layout::{ChoiceLayout, MarkOrder, MatrixColumn};
pub use mapped_table::MappedTable;
pub use named_column::{named_column, no_such_column};
pub use place_list::{PlaceList, PlaceNaming};
pub use questions::{form_groups, key_answer, other_key_answers, seats_answers, skip_table};
pub use stated_seats::StatedSeats;

use super::sheet::RowKey;

pub struct Mapping {
    pub students: StudentTable,
    pub job: JobMapping,
    pub rankings: Vec<RankingTable>,
}

impl Mapping {
    /// Without rankings, which can only be mapped once the rest is.
    pub fn new(students: StudentTable, job: JobMapping) -> Self {
        Self { students, job, rankings: Vec::new() }
    }
}

/// A table in which places or supervisors rank students. It is read as one of choices, with the roles swapped.
pub struct RankingTable {
    /// Its key names who ranks, and its choices name students.
    pub rankers: StudentTable,
    pub is_of_supervisors: bool,
    /// Whether the rankings are columns of the table of places or supervisors.
    pub is_table_of_places: bool,
}

pub enum JobMapping {
    Exchange(Box<ExchangeMapping>),
    Projects(Box<ProjectsMapping>),
    Groups(Option<HistoryTable>),
}

/// The table of students, with the columns of any further table about them.
pub struct StudentTable {
    pub columns: MappedTable,
    pub key: RowKey,
    /// Whether the key is a name, which two students may share.
    pub is_named: bool,
    pub choices: ChoiceLayout,
    pub categories: ChoiceLayout,
}

/// A table of places, agreements or supervisors.
pub struct PlaceTable {
    pub columns: MappedTable,
    pub list: PlaceList,
}

pub struct ExchangeMapping {
    pub agreements: PlaceTable,
    pub faculties: Option<MappedTable>,
    /// The students' column and the agreements' column that say which programme.
    pub programme_of_student: Option<usize>,
    pub programme_of_agreement: Option<usize>,
}

pub struct ProjectsMapping {
    /// Without a table, the places are those that the choices name.
    pub places: Option<PlaceTable>,
    pub supervisors: Option<PlaceTable>,
    /// The column of the places that names their supervisors, if they are projects.
    pub supervisor_column: Option<usize>,
}

pub struct HistoryTable {
    pub columns: MappedTable,
    pub layout: HistoryLayout,
}

/// How a table holds past groups. The columns of the round, the group and the members have their roles.
#[derive(Clone, Copy)]
pub enum HistoryLayout {
    /// A row per student and round, or per group with its members in one cell.
    Rows {
        round: usize,
        group: usize,
        key: RowKey,
    },
    ColumnPerMember {
        round: usize,
        group: usize,
    },
    ColumnPerRound {
        key: RowKey,
    },
}
