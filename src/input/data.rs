//! What the files say, with every name resolved to an index. Everything is in file order.

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;

use super::cells::names::Names;
use super::cells::terms::Semester;
use super::file_table::FileTable;
use super::notes::TableNote;
use super::requirement::Requirement;
use super::vocabulary::{UNIVERSITIES, among};
use crate::base::error::{Finding, Subject};
use crate::base::grid::Grid;
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex, TypedIndex, index_type};
use crate::base::lists::Lists;
use crate::settings::Job;
use crate::settings::NamedCells;

index_type!(
    /// A programme of study, in exchange.
    pub ProgrammeIndex
);
index_type!(
    /// A study field, in exchange.
    pub StudyFieldIndex
);
index_type!(
    /// A level of study, in exchange.
    pub StudyLevelIndex
);
index_type!(
    /// A faculty, in exchange.
    pub FacultyIndex
);
index_type!(
    /// A supervisor over projects.
    pub SupervisorIndex
);
index_type!(
    /// A category of places, in projects.
    pub CategoryIndex
);

pub struct Input {
    pub students: Students,
    pub tables: JobTables,
    pub rankings: Option<Rankings>,
    pub findings: Vec<Finding>,
    pub notes: Vec<TableNote>,
    /// The files that hold a table in use.
    pub files: Vec<SourceFile>,
    /// The settings for reading that these files have no use for.
    pub needless_settings: Vec<&'static str>,
    /// The tables in use, without corrections. Only the app has them kept.
    pub file_tables: Vec<FileTable>,
    pub corrected: Vec<Corrected>,
}

/// A cell that the user has corrected, or a row that they have added.
pub struct Corrected {
    pub table: String,
    /// As a spreadsheet would show it.
    pub row: usize,
    /// What the correction knows its row by.
    pub key: NamedCells,
    pub about: Option<Subject>,
    pub text: String,
}

pub enum JobTables {
    Exchange(Arc<Exchange>),
    Projects(Arc<Projects>),
    Groups(Roster),
}

impl JobTables {
    pub fn places(&self) -> Option<&Places> {
        match self {
            Self::Exchange(tables) => Some(&tables.places),
            Self::Projects(tables) => Some(&tables.places),
            Self::Groups(_) => None,
        }
    }
}

impl Input {
    /// The student or place whose row a correction knows by these cells. A name may take up two.
    pub fn subject_of_key(&self, table: &str, key: &NamedCells) -> Option<Subject> {
        let cells = Vec::from_iter(key.iter().take(2).map(|(_, text)| text.as_str()));
        self.subject_of_row(table, &cells.join(" ")).or_else(|| self.subject_of_row(table, cells.first()?))
    }

    /// The student or place that a row with this ID is about.
    pub fn subject_of_row(&self, table: &str, id: &str) -> Option<Subject> {
        match self.places().filter(|places| places.file == table && self.students.file != table) {
            Some(places) => places.ids.find(id).map(Subject::Place),
            None => self.students.ids.find(id).map(Subject::Student),
        }
    }

    pub fn places(&self) -> Option<&Places> {
        self.tables.places()
    }

    pub fn job(&self) -> Job {
        match self.tables {
            JobTables::Exchange(_) => Job::Exchange,
            JobTables::Projects(_) => Job::Projects,
            JobTables::Groups(_) => Job::Groups,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SourceFile {
    /// Canonical.
    pub path: PathBuf,
    pub sha256: String,
}

pub struct Students {
    pub file: String,
    pub id_column: String,
    /// Distinct: the second student of one name is "Name (2)".
    pub ids: Names<StudentIndex>,
    /// Each student's row, as a spreadsheet shows it.
    pub rows: IndexVec<StudentIndex, u32>,
    /// The columns to keep and show: all but the ID, the choices and, in exchange, those of `Application`.
    pub columns: Vec<String>,
    /// A row per student and a cell for each of `columns`.
    pub cells: Grid,
    /// The places in `columns` of first, last or full names. The first name comes first, and the last name last.
    pub name_columns: Vec<usize>,
    /// The places in `columns` of further IDs, addresses and full names, by which other tables may name a student.
    pub alias_columns: Vec<usize>,
    /// The places in `columns` of addresses.
    pub email_columns: Vec<usize>,
    /// The places in `columns` of the first and the last name.
    pub split_name: Option<(usize, usize)>,
    /// By student and place in `columns`, the number cells of a workbook whose text could be read otherwise.
    pub stored_numbers: HashMap<(StudentIndex, usize), f64>,
    /// The columns that `merit.order` names, or else the Merit column, if there is one.
    pub merit: Vec<MeritColumn>,
}

pub struct MeritColumn {
    /// As `merit.order` has it.
    pub name: String,
    /// `None` for a blank cell.
    pub amounts: IndexVec<StudentIndex, Option<f64>>,
    /// A row per student, with the cell as it is written.
    pub texts: Grid,
    /// Whether it has only yes and blanks, so that a blank is no.
    pub is_tick_box: bool,
    /// About blank cells. They matter only where merit decides something.
    pub findings: Vec<Finding>,
}

/// Who has made a ranking of students.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ranker {
    Place(PlaceIndex),
    Supervisor(SupervisorIndex),
}

impl Default for Ranker {
    fn default() -> Self {
        Self::Place(PlaceIndex::default())
    }
}

/// How places and supervisors rank students.
pub struct Rankings {
    /// Whose ranking holds at each place: its own, or else its supervisor's.
    pub ranker_of: IndexVec<PlaceIndex, Option<Ranker>>,
    /// Each student's rank, from 1, with everyone who ranks them, by ranker.
    pub ranks: Lists<(Ranker, u32), StudentIndex>,
}

impl Rankings {
    /// `None` if the student is not in the ranking that holds at the place.
    pub fn rank(&self, student: StudentIndex, place: PlaceIndex) -> Option<u32> {
        let wanted = self.ranker_of[place]?;
        let ranks = &self.ranks[student];
        let found = ranks.binary_search_by_key(&wanted, |&(ranker, _)| ranker).ok()?;
        Some(ranks[found].1)
    }
}

impl Students {
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// Every student, in file order.
    pub fn indices(
        &self,
    ) -> impl DoubleEndedIterator<Item = StudentIndex> + ExactSizeIterator + Clone + use<> {
        (0..self.count()).map(StudentIndex::new)
    }

    /// The student's cell in one of `columns`.
    pub fn cell(&self, student: StudentIndex, column: usize) -> &str {
        self.cells.cell(student.get(), column)
    }

    pub fn name(&self, student: StudentIndex) -> String {
        let cells = self.name_columns.iter().map(|&column| self.cell(student, column));
        let parts: Vec<&str> = cells.filter(|part| !part.is_empty()).collect();
        // A full name may stand beside its own parts.
        let has_all_others = |full: &&&str| {
            full.contains(' ') && parts.iter().all(|part| full.starts_with(part) || full.ends_with(part))
        };
        parts.iter().find(has_all_others).map_or_else(|| parts.join(" "), |&full| full.into())
    }

    /// The name, or the ID of a student who has none.
    pub fn name_or_id(&self, student: StudentIndex) -> String {
        Some(self.name(student))
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| self.ids.get(student).into())
    }

    pub fn id_and_name(&self, student: StudentIndex) -> String {
        let (id, name) = (self.ids.get(student), self.name(student));
        if name.split(' ').all(|word| id.split([' ', ',']).any(|own| own == word)) {
            id.into()
        } else {
            format!("{id} {name}").trim_end().into()
        }
    }

    pub fn finding(&self, student: StudentIndex, column: Option<&str>, message: String) -> Finding {
        let (row, column) = (Some(self.rows[student] as usize), column.map(str::to_owned));
        Finding { row, column, ..Finding::in_file(&self.file, message) }.about(Subject::Student(student))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choice {
    /// A place, or the number of places plus an index into `Choices::unknown`.
    pub place: PlaceIndex,
    /// From 1. Ranked lists have no gaps; a matrix may have gaps and ties.
    pub rank: u32,
    /// An index into `Choices::columns`.
    pub column: u16,
}

#[derive(Default)]
pub struct Choices {
    /// Best first, without repeats. Repeats and unknown places already have their findings.
    pub lists: Lists<Choice, StudentIndex>,
    pub unknown: Vec<String>,
    pub columns: Vec<String>,
    /// The length of a full list: the number of choice columns, or else the largest rank.
    pub full_list: u32,
    /// In a matrix of ratings, the file's distinct values, highest first: rank k is rated `[k - 1]`.
    pub ratings: Option<Vec<f64>>,
}

/// What exchange and projects have in common.
pub struct Places {
    pub file: String,
    /// The file's own word for a place, in lower case: "university", "supervisor", "project".
    pub noun: String,
    /// Found by ID, or by a name that only one place has.
    pub ids: Names<PlaceIndex>,
    /// What to show: the institution or title, or else the ID.
    pub names: IndexVec<PlaceIndex, String>,
    /// Each place's first row, as a spreadsheet shows it.
    pub rows: IndexVec<PlaceIndex, u32>,
    /// The columns without a role, and a row of them per place.
    pub columns: Vec<String>,
    pub cells: Grid,
    pub choices: Choices,
    /// `(student, place)`, from a column of pins. A student may come twice, with different places.
    pub pins: Vec<(StudentIndex, PlaceIndex)>,
    /// The places that each student must not get, sorted.
    pub vetoes: Vec<(StudentIndex, PlaceIndex)>,
    pub requirements: Vec<Requirement>,
}

impl Places {
    /// Whether the file's own word for a place is that of a university abroad.
    pub fn look_like_universities(&self) -> bool {
        among(&self.noun, UNIVERSITIES)
    }

    pub fn is_vetoed(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        self.vetoes.binary_search(&(student, place)).is_ok()
    }

    /// False for a choice that names no place in the files.
    pub fn is_known(&self, place: PlaceIndex) -> bool {
        place.get() < self.ids.count()
    }
}

pub struct Exchange {
    pub places: Places,
    pub agreements: IndexVec<PlaceIndex, Agreement>,
    pub applications: IndexVec<StudentIndex, Application>,
    /// Abbreviations, such as "B-PSY".
    pub programmes: IndexVec<ProgrammeIndex, String>,
    /// Names of study fields; the abbreviation where no table has a name.
    pub fields: IndexVec<StudyFieldIndex, String>,
    pub levels: IndexVec<StudyLevelIndex, String>,
    pub faculties: IndexVec<FacultyIndex, String>,
}

/// Caps hold per semester unless they say otherwise, with the rows of one agreement already reconciled.
/// `None` is no cap.
pub struct Agreement {
    pub country: String,
    pub kind: String,
    pub total: [Option<u32>; 2],
    /// The students over both semesters.
    pub per_year: Option<u32>,
    /// The months abroad of all students in a year.
    pub months: Option<u32>,
    /// One for each of `Exchange::levels`.
    pub levels: IndexVec<StudyLevelIndex, Option<u32>>,
    /// One for each of `Exchange::faculties`; empty if there are no faculty caps.
    pub faculties: IndexVec<FacultyIndex, u32>,
    /// The programmes that it accepts, ascending, each with its own cap. `None` accepts all.
    pub programmes: Option<AcceptedProgrammes>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Application {
    pub programme: ProgrammeIndex,
    pub field: StudyFieldIndex,
    pub level: StudyLevelIndex,
    /// Known for everyone who lists, or is pinned in the file to, an agreement with faculty caps.
    pub faculty: Option<FacultyIndex>,
    pub semester: Semester,
}

pub struct Projects {
    pub places: Places,
    pub details: IndexVec<PlaceIndex, PlaceDetails>,
    /// Those over projects. Empty where the places are the supervisors themselves.
    pub supervisors: IndexVec<SupervisorIndex, Supervisor>,
    /// Finds those with a row of their own by any of their names. They are the first of `supervisors`.
    pub listed_supervisors: Names<PlaceIndex>,
    /// Those of the places, and those that only students name, which already have their findings.
    pub categories: IndexVec<CategoryIndex, String>,
    /// Each student's categories, best first, without repeats.
    pub category_choices: Lists<CategoryIndex, StudentIndex>,
    /// Each student who applies with others, with the value that they share.
    pub joint_applications: Vec<(StudentIndex, String)>,
}

/// What a place in projects has besides its name.
pub struct PlaceDetails {
    pub min: u32,
    pub max: u32,
    /// How many times it can run, each time from `min` to `max`.
    pub copies: u32,
    pub supervisor: Option<SupervisorIndex>,
    /// Ascending. A project without any has its supervisor's here.
    pub categories: Vec<CategoryIndex>,
}

pub struct Supervisor {
    pub id: String,
    pub min: u32,
    pub max: Option<u32>,
    /// The most of their projects, or copies, that may have students.
    pub max_projects: Option<u32>,
}

#[derive(Default)]
pub struct Roster {
    pub leaders: Vec<StudentIndex>,
    /// `(leader, student)`.
    pub picks: Vec<(StudentIndex, StudentIndex)>,
    /// `(student, cell)` for each `Group` cell that is filled in; "Group 3" and "3.0" read "3".
    pub fixed: Vec<(StudentIndex, String)>,
    pub history: Vec<PastRound>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct PastRound {
    pub name: String,
    pub residential: bool,
    /// Each group's name and its members' IDs, those who have since left included.
    pub groups: Vec<(String, Vec<String>)>,
    /// For a round accepted in the app, a checksum of what the students' table said about that round.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub roster: String,
}

/// One row of a matching made elsewhere. `place` is blank for an unmatched student.
pub struct AssignmentRow {
    pub row: usize,
    pub student: String,
    pub place: String,
    pub semester: Option<Semester>,
}

/// Programmes in ascending order, each with its own cap if it has one.
pub type AcceptedProgrammes = Vec<(ProgrammeIndex, Option<u32>)>;
