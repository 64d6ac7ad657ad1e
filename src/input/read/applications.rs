//! Exchange students: programme, level, semester and faculty, and the caps that go by them.

use foldhash::HashMap;

use super::agreements::{CapColumns, Offers, programme_name, take_as_cap};
use super::choices::Collector;
use super::faculties::Faculties;
use super::students::{Cohort, Directory};
use super::suggestions::slip_of;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Question, Result, Subject};
use crate::base::index::{IndexVec, PlaceIndex, TypedIndex};
use crate::base::text::{compact, did_you_mean, list};
use crate::input::cells::terms::{self, field_and_level, level_in_words};
use crate::input::detect::layout::{CHOICE_ROLES, Layout};
use crate::input::detect::roles::{Role, Sure};
use crate::input::sheet::table::Table;
use crate::input::{
    Application, Exchange, FacultyIndex, Names, ProgrammeIndex, Semester, Students, StudyFieldIndex,
    StudyLevelIndex, now_and_then,
};
use crate::settings::Reading;

pub struct Tables<'a> {
    pub students: &'a mut Table,
    pub agreements: &'a mut Table,
    pub faculties: Option<&'a mut Table>,
}

/// The names that applications and agreements share, and the column of each one's cap.
#[derive(Default)]
struct Terms {
    programmes: Names<ProgrammeIndex>,
    fields: Names<StudyFieldIndex>,
    levels: Names<StudyLevelIndex>,
    level_columns: Vec<usize>,
    faculties: Names<FacultyIndex>,
    faculty_columns: Vec<usize>,
    /// What the agreements call each programme's study field.
    field_of: HashMap<ProgrammeIndex, String>,
    has_two_seasons: bool,
}

/// The students' columns: programme, study field, level, semester and faculty.
type Columns = [Option<usize>; 5];

pub fn read(
    Tables { students: table, agreements, faculties }: Tables,
    offers: Offers,
    cohort: Cohort,
    layout: &Layout,
    reading: &Reading,
    control: &Control,
) -> Result<(Students, Exchange)> {
    let listing = &offers.listing;
    let collector = Collector::new(table, &cohort, listing.menu(agreements), "agreement", &agreements.name);
    let (choices, mut findings) = collector.read(&layout.shape, reading, control)?;
    table.findings.append(&mut findings);
    if choices.ratings.is_some() {
        let message =
            "these are ratings, but an exchange needs ranks: 1 for the first choice, 2 for the second.";
        return Err(Finding::in_file(&table.name, message).into());
    }
    let faculties = Faculties::read(faculties, reading)?;
    let (columns, offered) = columns(table, agreements)?;
    let mut terms = Terms::of(agreements, offered, table, columns, &faculties)?;

    let mut applications = Vec::with_capacity(table.rows.len());
    let mut profiles: HashMap<[&str; 5], Application> = HashMap::default();
    for (student, &row) in cohort.ids.indices().zip(&table.rows) {
        now_and_then(control, "reading applications", student.get(), table.rows.len())?;
        let cells = columns.map(|column| table.cell_in(row, column));
        let id = || cohort.ids.get(student);
        // Someone who chose nothing needs no programme, level or semester.
        let mut blank = [0, 2, 3].into_iter().filter(|&at| cells[at].is_empty()).filter_map(|at| columns[at]);
        if let Some(column) = blank.next().filter(|_| !choices.lists[student].is_empty()) {
            let message = format!("{} has nothing here, but the caps depend on it. Fill it in.", id());
            return Err(table.at(row, column, message).into());
        }
        let applicant = match profiles.get(&cells) {
            Some(&applicant) => applicant,
            None => {
                let mut remark = |at: usize, what: String| {
                    let finding = table.at(row, columns[at].unwrap_or(0), format!("{} {what}", id()));
                    finding.about(Subject::Student(student))
                };
                let programme = columns[0].map_or("", |column| programme_name(table, column, cells[0]));
                let applicant = terms.applicant(programme, cells, &faculties, &mut remark, &mut findings)?;
                *profiles.entry(cells).or_insert(applicant)
            }
        };
        applications.push(applicant);
    }
    table.findings.append(&mut findings);

    let padded = |columns: &[usize], count: usize| (0..count).map(|at| columns.get(at).copied()).collect();
    let caps = CapColumns {
        levels: padded(&terms.level_columns, terms.levels.count()),
        faculties: padded(&terms.faculty_columns, terms.faculties.count()),
        programme: offered,
    };
    let all = offers.agreements(agreements, &caps, &mut terms.programmes)?;
    let own = [Role::Programme, Role::Field, Role::Level, Role::Semester, Role::Faculty];
    let students = cohort.finish(table, &[&CHOICE_ROLES[..], &own].concat(), true)?;
    let pins = listing.pins(agreements, &Directory::of(&students))?;
    {
        use Role::*;
        let caps = [Max, MaxFirst, MaxSecond, MaxLevel, MaxFaculty, MaxProgramme];
        agreements.keep_roles(
            &[&caps[..], &[Place, PlaceName, Programme, Field, Country, AgreementType, Assigned]].concat(),
        );
    }
    fn texts<I: TypedIndex>(names: &Names<I>) -> IndexVec<I, String> {
        names.iter().map(str::to_owned).collect()
    }
    let exchange = Exchange {
        places: offers.listing.finish(agreements, choices, pins),
        agreements: all.into(),
        applications: applications.into(),
        programmes: texts(&terms.programmes),
        fields: texts(&terms.fields),
        levels: texts(&terms.levels),
        faculties: texts(&terms.faculties),
    };
    check_faculties(&students, &exchange, terms.faculty_columns.len(), &faculties)?;
    Ok((students, exchange))
}

/// The students' columns, and the agreements' column that their programme is compared with.
fn columns(students: &mut Table, agreements: &mut Table) -> Result<(Columns, Option<usize>)> {
    let (programme, field) = (students.only(Role::Programme)?, students.only(Role::Field)?);
    let (programme, offered) = match (agreements.only(Role::Programme)?, agreements.only(Role::Field)?) {
        (Some(offered), _) if programme.is_some() => (programme, Some(offered)),
        (_, Some(offered)) if field.is_some() => (field, Some(offered)),
        (None, None) if students.has(Role::Programme, Sure::Exactly) => {
            return Err(agreements.missing(Role::Programme, "Abbr. of study field"));
        }
        (None, None) => (programme.or(field), None),
        (abbreviation, name) => {
            let (own, offered) = (programme.or(field), abbreviation.or(name));
            let cells = |table: &Table, at: Option<usize>| {
                let names = at
                    .into_iter()
                    .flat_map(|at| table.filled(at))
                    .map(|cell| compact(field_and_level(cell).0));
                names.collect::<foldhash::HashSet<_>>()
            };
            if cells(students, own).is_disjoint(&cells(agreements, offered)) {
                return Err(students.missing(Role::Programme, "Abbreviation of study field"));
            }
            (own, offered)
        }
    };
    let (level, semester) = (students.only(Role::Level)?, students.only(Role::Semester)?);
    if level.is_none() && agreements.has(Role::MaxLevel, Sure::Likely) {
        return Err(students.missing(Role::Level, "Study level"));
    }
    if semester.is_none() && agreements.find(Role::MaxFirst).is_some() {
        return Err(students.missing(Role::Semester, "Semester"));
    }
    if semester.is_none() {
        let message = "there is no column \"Semester\", so everyone counts in the first semester.";
        students.findings.push(students.at_row(students.header_row as u32, message.into()));
    }
    students.report_slips(&["Faculty", "Study level", "Study field"]);
    Ok(([programme, field, level, semester, students.only(Role::Faculty)?], offered))
}

/// Adds the name of a level or faculty with a cap. Returns its position if it was there already.
fn add_capped<I: TypedIndex>(names: &mut Names<I>, name: &str) -> Option<usize> {
    let (index, is_new) = names.intern(name);
    if !is_new {
        return Some(index.get());
    }
    names.add_alias(&compact(name), index);
    None
}

impl Terms {
    /// Sorts the agreements' columns of caps into levels and faculties.
    fn of(
        table: &mut Table,
        offered: Option<usize>,
        students: &Table,
        columns: Columns,
        faculties: &Faculties,
    ) -> Result<Self> {
        let has_two_seasons =
            columns[3].is_some_and(|column| terms::has_two_seasons(students.filled(column)));
        let mut terms = Self { has_two_seasons, ..Self::default() };
        let has = |column: Option<usize>, name: &str| {
            let (mut seen, name) = (foldhash::HashSet::default(), compact(name));
            column.is_some_and(|column| {
                students.filled(column).any(|cell| seen.insert(cell) && compact(cell) == name)
            })
        };
        for column in table.all(Role::Other) {
            let header = table.header(column);
            if table.is_told(column) || !table.holds_counts(column) {
                continue;
            } else if faculties.has(header) || has(columns[4], header) {
                take_as_cap(table, column, Role::MaxFaculty);
            } else if columns[2].is_some() && header.len() > 1 && terms::level(header).is_some() {
                take_as_cap(table, column, Role::MaxLevel);
            }
        }
        for column in [table.all(Role::MaxLevel), table.all(Role::MaxFaculty)].concat() {
            let label = table.columns[column].guess.label.clone();
            if table.role(column) == Role::MaxLevel
                && table.sure(column) == Sure::Barely
                && !has(columns[2], &label)
            {
                if has(columns[4], &label)
                    || faculties.has(&label)
                    || compact(table.header(column)).contains("for")
                {
                    table.set_role(column, Role::MaxFaculty);
                } else {
                    table.set_role(column, Role::Other);
                    let levels = columns[2].into_iter().flat_map(|level| students.sample(level));
                    let known = ["BSc", "MSc", "programme"].into_iter().chain(levels);
                    let is_near = |name: &&str| strsim::osa_distance(&compact(name), &compact(&label)) <= 1;
                    if let Some(meant) = known.clone().find(is_near).or_else(|| slip_of(&label, known)) {
                        let message = format!(
                            "no student has the level \"{label}\", so this cap is not used. Did you mean \
                             \"{meant}\"?"
                        );
                        table.findings.push(table.at_header(column, message));
                    }
                    continue;
                }
            }
            let (columns, name, earlier) = if table.role(column) == Role::MaxLevel {
                let usual = terms::level(&label)
                    .filter(|usual| usual.eq_ignore_ascii_case(&label) || label.len() > 4);
                let name = usual.unwrap_or(&label);
                (&mut terms.level_columns, name, add_capped(&mut terms.levels, name))
            } else {
                (&mut terms.faculty_columns, label.as_str(), add_capped(&mut terms.faculties, &label))
            };
            if let Some(earlier) = earlier {
                return Err(table.either_column(columns[earlier], column, &format!("the cap for {name}")));
            }
            columns.push(column);
        }
        for index in terms.levels.indices() {
            if let Some(usual) = terms::level(terms.levels.get(index)) {
                terms.levels.add_alias(usual, index);
            }
        }
        if let (Some(offered), Some(field)) = (offered, table.find(Role::Field)) {
            for &row in &table.rows {
                let programme = programme_name(table, offered, table.cell(row, offered));
                if !programme.contains([',', ';', '*']) && !table.cell(row, field).is_empty() {
                    let name = || field_and_level(table.cell(row, field)).0.into();
                    terms.field_of.entry(terms.programmes.intern(programme).0).or_insert_with(name);
                }
            }
        }
        Ok(terms)
    }

    /// `remark` makes a finding about one of the five cells.
    fn applicant(
        &mut self,
        programme: &str,
        [_, field, level, semester, faculty]: [&str; 5],
        faculties: &Faculties,
        remark: &mut impl FnMut(usize, String) -> Finding,
        findings: &mut Vec<Finding>,
    ) -> Result<Application> {
        let read = if self.has_two_seasons { terms::season } else { terms::semester };
        let semester =
            read(semester).or(semester.is_empty().then_some(Semester::First)).ok_or_else(|| {
                remark(
                    3,
                    format!(
                        "has the semester \"{semester}\". Write \"1st semester\", \"2nd semester\" \
                 or \"Full academic year\"."
                    ),
                )
            })?;
        let usual = level_in_words(level);
        let capped = || self.levels.iter().take(self.level_columns.len());
        let known = self.levels.find(level).or_else(|| self.levels.find(usual.unwrap_or(&compact(level))));
        if known.is_none() && usual.is_none() && !self.level_columns.is_empty() && !level.is_empty() {
            let is_near = |name: &&str| strsim::osa_distance(&compact(name), &compact(level)) <= 1;
            let hint =
                did_you_mean(capped().find(is_near).or_else(|| slip_of(level, ["Bachelor", "Master"])));
            let caps = list(capped(), 5);
            findings.push(remark(2, format!("has the level \"{level}\", but only {caps} have caps.{hint}")));
        }
        let level = known.unwrap_or_else(|| self.levels.intern(usual.unwrap_or(level)).0);

        let programme_index = self.programmes.intern(programme).0;
        let offered_as = self.field_of.get(&programme_index).map_or("", String::as_str);
        let names: Vec<&str> = [field_and_level(field).0, offered_as, programme]
            .into_iter()
            .filter(|name| !name.is_empty())
            .collect();
        let name =
            if faculty.is_empty() { faculties.of(&names, self.levels.get(level))? } else { Some(faculty) };
        let faculty_index = name.map(|name| {
            self.faculties.find(name).or_else(|| self.faculties.find(&compact(name))).unwrap_or_else(|| {
                let capped = self.faculties.iter().take(self.faculty_columns.len());
                if let Some(meant) = slip_of(name, capped) {
                    let what = format!(
                        "is in the faculty \"{name}\", which has no column of seats. Did \
                         you mean \"{meant}\"?"
                    );
                    findings.push(remark(if faculty.is_empty() { 0 } else { 4 }, what));
                }
                self.faculties.push(name)
            })
        });
        let field = self.fields.intern(names.first().unwrap_or(&"")).0;
        Ok(Application { programme: programme_index, field, level, faculty: faculty_index, semester })
    }
}

/// Everyone who lists, or is pinned to, an agreement with faculty caps needs a faculty.
fn check_faculties(
    students: &Students,
    exchange: &Exchange,
    capped: usize,
    faculties: &Faculties,
) -> Result<()> {
    let has_caps =
        |place: PlaceIndex| exchange.agreements.get(place).is_some_and(|all| !all.faculties.is_empty());
    let places = &exchange.places;
    let listed = students
        .indices()
        .filter(|&student| places.choices.lists[student].iter().any(|choice| has_caps(choice.place)));
    let pinned = places.pins.iter().filter(|&&(_, place)| has_caps(place)).map(|&(student, _)| student);
    let mut lacking =
        listed.chain(pinned).filter(|&student| exchange.applications[student].faculty.is_none()).peekable();
    let Some(&first) = lacking.peek() else { return Ok(()) };
    let mut seen = foldhash::HashSet::default();
    let fields =
        lacking.map(|student| exchange.applications[student].field).filter(|&field| seen.insert(field));
    let fields: Vec<&str> = fields.map(|field| exchange.fields[field].as_str()).collect();
    let message = format!(
        "some agreements have seats per faculty, but nothing says which faculty {} {} in.{} Add a table with the \
         columns \"Study field\" and \"Faculty\", give the students a column \"Faculty\", or set \
         exchange.faculties.\"{}\".",
        list(fields.iter().map(|field| format!("\"{field}\"")), 30),
        if fields.len() == 1 { "is" } else { "are" },
        did_you_mean(slip_of(fields[0], faculties.fields())),
        fields[0]
    );
    let question = Question::Setting {
        name: format!("exchange.faculties.{}", fields[0]),
        prompt: format!("Which faculty is {} in?", fields[0]),
        answers: exchange.faculties.raw[..capped]
            .iter()
            .map(|faculty| (faculty.clone(), String::new()))
            .collect(),
    };
    Err(Error::asking(students.finding(first, None, message), question))
}
