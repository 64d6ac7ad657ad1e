//! Each exchange student's programme, level, semester and faculty.

use foldhash::HashMap;

use super::faculties::Faculties;
use super::terms::{Terms, programme_name};
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexVec, StudentIndex, TypedIndex};
use crate::base::text::{compact, did_you_mean, list};
use crate::input::cells::suggestions::slip_of;
use crate::input::cells::terms::{self, Semester, field_and_level, level_in_words};
use crate::input::data::{Application, Choices, FacultyIndex, StudyLevelIndex};
use crate::input::mapping::ExchangeMapping;
use crate::input::progress::row_checkpoint;
use crate::input::read::context::ReadContext;
use crate::input::read::students::StudentRows;
use crate::input::role::Role;

/// The columns of an application, or its cells in one row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ApplicationParts<T> {
    programme: T,
    field: T,
    level: T,
    semester: T,
    faculty: T,
}

pub fn read(
    students: &StudentRows,
    job: &ExchangeMapping,
    choices: &Choices,
    terms: &mut Terms,
    faculties: &Faculties,
    context: &mut ReadContext,
) -> Result<IndexVec<StudentIndex, Application>> {
    let table = &students.table;
    let columns = ApplicationParts {
        programme: job.programme_of_student,
        field: table.find(Role::Field),
        level: table.find(Role::Level),
        semester: table.find(Role::Semester),
        faculty: table.find(Role::Faculty),
    };
    let has_two_seasons = columns.semester.is_some_and(|column| terms::has_two_seasons(table.filled(column)));
    let mut reader =
        ApplicationReader { students, columns, terms, faculties, has_two_seasons, findings: Vec::new() };

    // Many students have the same cells, so each combination is read once.
    let mut known: HashMap<ApplicationParts<&str>, Application> = HashMap::default();
    let mut applications = IndexVec::with_capacity(students.rows.len());
    for (student, &row) in students.rows.iter_enumerated() {
        row_checkpoint(context.control, "reading applications", student.get(), students.rows.len())?;
        let cells = ApplicationParts {
            programme: table.cell_in(row, columns.programme),
            field: table.cell_in(row, columns.field),
            level: table.cell_in(row, columns.level),
            semester: table.cell_in(row, columns.semester),
            faculty: table.cell_in(row, columns.faculty),
        };
        // Someone who chose nothing needs no programme, level or semester.
        let needed = [
            (columns.programme, cells.programme),
            (columns.level, cells.level),
            (columns.semester, cells.semester),
        ];
        let blank = needed.into_iter().find_map(|(column, cell)| column.filter(|_| cell.is_empty()));
        if blank.is_some() && !choices.lists[student].is_empty() {
            return Err(reader
                .finding(student, blank, "has nothing here, but the caps depend on it. Fill it in.")
                .into());
        }
        applications.push(match known.get(&cells) {
            Some(&application) => application,
            None => *known.entry(cells).or_insert(reader.application(student, cells)?),
        });
    }
    context.findings.extend(reader.findings);
    Ok(applications)
}

struct ApplicationReader<'a> {
    students: &'a StudentRows<'a>,
    columns: ApplicationParts<Option<usize>>,
    terms: &'a mut Terms,
    faculties: &'a Faculties<'a>,
    /// Whether the semesters are called winter and summer.
    has_two_seasons: bool,
    findings: Vec<Finding>,
}

impl ApplicationReader<'_> {
    fn finding(&self, student: StudentIndex, column: Option<usize>, what: &str) -> Finding {
        self.students.finding(student, self.students.rows[student], column.unwrap_or(0), what)
    }

    fn application(&mut self, student: StudentIndex, cells: ApplicationParts<&str>) -> Result<Application> {
        let semester = self.semester(student, cells.semester)?;
        let level = self.level(student, cells.level);
        let name = self
            .columns
            .programme
            .map_or("", |column| programme_name(&self.students.table, column, cells.programme));
        let programme = self.terms.programmes.intern(name).0;

        let field_of_agreements = self.terms.field_of.get(&programme).cloned().unwrap_or_default();
        let mut field_names = vec![field_and_level(cells.field).0, &field_of_agreements, name];
        field_names.retain(|name| !name.is_empty());
        let faculties = self.faculties;
        let faculty = match cells.faculty {
            "" => faculties
                .of(&field_names, self.terms.levels.get(level))?
                .map(|name| self.faculty(student, name, self.columns.programme)),
            name => Some(self.faculty(student, name, self.columns.faculty)),
        };
        let field = self.terms.fields.intern(field_names.first().unwrap_or(&"")).0;
        Ok(Application { programme, field, level, faculty, semester })
    }

    fn semester(&self, student: StudentIndex, cell: &str) -> Result<Semester> {
        let semester = match cell {
            "" => Some(Semester::First),
            _ if self.has_two_seasons => terms::season(cell),
            _ => terms::semester(cell),
        };
        let what = || {
            format!(
                "has the semester \"{cell}\". Write \"1st semester\", \"2nd semester\", \"Full academic year\" \
                 or \"either\"."
            )
        };
        semester.ok_or_else(|| self.finding(student, self.columns.semester, &what()).into())
    }

    fn level(&mut self, student: StudentIndex, cell: &str) -> StudyLevelIndex {
        let levels = &self.terms.levels;
        let usual = level_in_words(cell);
        if let Some(known) = levels.find(cell).or_else(|| levels.find(usual.unwrap_or(&compact(cell)))) {
            return known;
        }
        let capped: Vec<&str> = levels.iter().take(self.terms.level_columns.len()).collect();
        if usual.is_none() && !capped.is_empty() && !cell.is_empty() {
            let near =
                capped.iter().copied().find(|name| strsim::osa_distance(&compact(name), &compact(cell)) <= 1);
            let hint = did_you_mean(near.or_else(|| slip_of(cell, ["Bachelor", "Master"])));
            let what = format!("has the level \"{cell}\", but only {} have caps.{hint}", list(&capped, 5));
            self.findings.push(self.finding(student, self.columns.level, &what));
        }
        self.terms.levels.intern(usual.unwrap_or(cell)).0
    }

    /// `column` is where the name came from.
    fn faculty(&mut self, student: StudentIndex, name: &str, column: Option<usize>) -> FacultyIndex {
        let faculties = &self.terms.faculties;
        if let Some(known) = faculties.find(name).or_else(|| faculties.find(&compact(name))) {
            return known;
        }
        if let Some(meant) = slip_of(name, faculties.iter().take(self.terms.faculty_columns.len())) {
            let what = format!(
                "is in the faculty \"{name}\", which has no column of seats. Did you mean \"{meant}\"?"
            );
            self.findings.push(self.finding(student, column, &what));
        }
        self.terms.faculties.push(name)
    }
}
