//! Which job the tables make, and which table plays which part in it.

use super::kinds::{Kind, has_attributes};
use super::layout::{self, Layout};
use super::roles::{Role, Sure};
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Question, Result};
use crate::base::text::list;
use crate::input::files::OpenedFiles;
use crate::input::read::agreements::Offers;
use crate::input::read::catalogue::Catalogue;
use crate::input::read::faculties::lists_fields;
use crate::input::read::projects::Supply;
use crate::input::read::students::Cohort;
use crate::input::read::{applications, join, roster};
use crate::input::sheet::table::Table;
use crate::input::{JobTables, Students};
use crate::settings::{Job, Reading};

/// The tables of one run, by kind, and what was passed over.
struct Candidates<'a> {
    tables: Vec<&'a mut Table>,
    /// For each file or table that is not in use, why not.
    doubts: Vec<String>,
    /// Whether the roles of some table's columns could supply what is missing.
    can_ask: bool,
}

pub fn two_candidates(one: &Table, other: &Table, part: &str) -> Error {
    Error::input(format!(
        "both {} and {} look like the table of {part}. Move one away, or give the files to use by name.",
        one.name, other.name
    ))
}

impl<'a> Candidates<'a> {
    fn has(&self, kind: Kind) -> bool {
        self.tables.iter().any(|table| table.kind == kind)
    }

    /// Hidden sheets count only if there is no other table of their kind.
    fn take(&mut self, kind: Kind) -> Vec<&'a mut Table> {
        let mut tables: Vec<_> = self.tables.extract_if(.., |table| table.kind == kind).collect();
        if tables.iter().any(|table| !table.hidden) {
            tables.retain(|table| !table.hidden);
        }
        tables
    }

    fn take_one(&mut self, kind: Kind, part: &'static str) -> Result<Option<&'a mut Table>> {
        let mut tables = self.take(kind);
        if let [one, other, ..] = tables.as_slice() {
            return Err(two_candidates(one, other, part));
        }
        tables.iter_mut().for_each(|table| table.used_as = Some(part));
        Ok(tables.pop())
    }

    fn relabel(&mut self, from: Kind, to: Kind) {
        self.tables.iter_mut().filter(|table| table.kind == from).for_each(|table| table.kind = to);
    }

    /// A workbook's menu of options, or a tally of the demand, names the places too but has no seats.
    fn set_aside_bare_lists(&mut self) {
        let has_seats = |table: &Table| table.find(Role::Max).is_some();
        let key =
            |table: &Table| table.real_columns().map(|column| table.role(column)).find(|role| role.is_key());
        let seated = self
            .tables
            .iter()
            .filter(|table| matches!(table.kind, Kind::Places | Kind::Projects) && has_seats(table));
        let seated: Vec<_> = seated.map(|table| key(table)).collect();
        let is_bare = |table: &&mut Table| {
            table.kind == Kind::Places && !has_seats(table) && seated.contains(&key(table))
        };
        for table in self.tables.extract_if(.., |table| is_bare(table)) {
            self.doubts
                .push(format!("{} was passed over: it has a row per place, but no seats.", table.name));
        }
    }

    fn missing(&self, message: &str) -> Error {
        let doubts: String = self.doubts.iter().take(6).map(|doubt| format!(" {doubt}")).collect();
        let finding = Finding::new(format!("{message}{doubts}"));
        if self.can_ask { Error::asking(finding, Question::Columns) } else { finding.into() }
    }

    fn no_students(&self) -> Error {
        self.missing(
            "the table of students is missing. Add a table with a row per student and a column \"Student\".",
        )
    }

    /// Agreements without a programme, level or semester on either side are plain places.
    fn job(&self) -> Job {
        let has_any = |kind: Kind, roles: &[Role]| {
            let has = |table: &Table| roles.iter().any(|&role| table.has(role, Sure::Likely));
            self.tables.iter().any(|table| table.kind == kind && has(table))
        };
        let is_exchange = !self.has(Kind::People)
            || has_any(Kind::People, &[Role::Programme, Role::Field, Role::Level, Role::Semester])
            || has_any(
                Kind::Agreements,
                &[Role::MaxLevel, Role::MaxFirst, Role::MaxFaculty, Role::AgreementType],
            );
        match (self.has(Kind::Agreements), self.has(Kind::Places) || self.has(Kind::Projects)) {
            (true, _) if is_exchange => Job::Exchange,
            (false, false) => Job::Groups,
            _ => Job::Projects,
        }
    }

    /// The table with the students' choices, and the further tables about them.
    fn choosers(&mut self, catalogue: &Catalogue) -> Result<(&'a mut Table, Layout, Vec<&'a mut Table>)> {
        let mut people = self.take(Kind::People);
        let known = people.len();
        // A matrix with nothing in its corner has no header that says what it is.
        people.append(&mut self.take(Kind::Unknown));
        let mut found: Vec<(usize, Layout)> = Vec::new();
        for (index, table) in people.iter().enumerate() {
            found.extend(layout::detect(table, catalogue)?.map(|layout| (index, layout)));
        }
        if found.iter().any(|(_, layout)| !layout.is_guessed) {
            found.retain(|(_, layout)| !layout.is_guessed);
        }
        if let [(one, _), (other, _), ..] = found.as_slice() {
            return Err(two_candidates(people[*one], people[*other], "students"));
        }
        let Some((index, layout)) = found.pop() else {
            return Err(
                match people[..known].iter().find(|table| table.rows.is_empty()).or(people[..known].first()) {
                    Some(table) if table.rows.is_empty() => crate::input::read::students::no_rows(table),
                    Some(table) => layout::no_choices(table, catalogue),
                    None => self.no_students(),
                },
            );
        };
        let table = people.remove(index);
        people.retain(|table| table.kind == Kind::People);
        layout.assign_roles(table);
        Ok((table, layout, people))
    }
}

pub fn read(
    opened: &mut OpenedFiles,
    job: Option<Job>,
    reading: &Reading,
    control: &Control,
) -> Result<(Students, JobTables)> {
    let unreadable: Vec<String> = opened
        .files
        .iter()
        .filter(|file| !file.may_be_notes())
        .filter_map(|file| Some(file.fault.as_ref()?.to_string()))
        .collect();
    let doubted = |table: &Table| table.findings.iter().find(|finding| finding.row.is_some()).cloned();
    let doubted: Vec<Finding> = opened.tables.iter().filter_map(doubted).collect();
    let mut candidates = candidates(opened)?;
    let mut read = match job.unwrap_or_else(|| candidates.job()) {
        Job::Exchange => exchange(&mut candidates, reading, control),
        Job::Projects => projects(&mut candidates, reading, control),
        Job::Groups => groups(&mut candidates, job.is_some(), reading, control),
    };
    // A cell that seems blank may hold a formula that was never computed.
    if let Err(Error::Input(finding) | Error::Unclear(finding, _)) = &mut read
        && let Some(doubt) = doubted.iter().find(|doubt| doubt.file == finding.file)
    {
        finding.message += &format!(" Also, {doubt}");
    }
    // The answer to a question may be in a file that cannot be read.
    if let Err(Error::Unclear(finding, _)) = &mut read
        && let Some(fault) = unreadable.iter().find(|fault| !finding.message.contains(*fault))
    {
        finding.message += &format!(" Also, {fault}");
    }
    read
}

fn candidates(opened: &mut OpenedFiles) -> Result<Candidates<'_>> {
    let OpenedFiles { files, tables, unopened, .. } = opened;
    if let Some(fault) = files.iter().filter(|file| file.is_named).find_map(|file| file.fault.clone()) {
        return Err(fault.into());
    }
    let mut doubts: Vec<String> =
        files.iter().filter_map(|file| Some(file.fault.as_ref()?.to_string())).collect();
    let real_people = tables.iter().filter(|table| table.kind == Kind::People).count();
    for table in tables.iter_mut() {
        // Names with a gender and a number may be supervisors, but not if there are no students beside them.
        if real_people == 0
            && table.kind == Kind::Places
            && table.find(Role::Supervisor).is_none()
            && has_attributes(table)
        {
            table.kind = Kind::People;
        }
        let file = &files[table.file];
        if table.kind == Kind::People && real_people > 1 && file.may_be_notes() && table.columns.len() == 1 {
            table.kind = Kind::Notes;
        }
        let is_prose = matches!(table.kind, Kind::Notes | Kind::Unknown) && file.may_be_notes();
        match &table.broken {
            Some(quote) if !is_prose && table.kind != Kind::Result => return Err(quote.clone().into()),
            Some(quote) => doubts.push(quote.to_string()),
            None if matches!(table.kind, Kind::Result | Kind::Notes | Kind::Unknown) => {
                doubts.push(format!("{} was passed over: {}.", table.name, table.why_unused()));
            }
            None => {}
        }
    }
    if !unopened.is_empty() {
        doubts.push(format!(
            "Only CSV, TSV, XLSX, XLS and ODS files are read, and not {}.",
            list(unopened.iter(), 5)
        ));
    }
    let can_ask = tables.iter().any(|table| !matches!(table.kind, Kind::Result | Kind::BesideResult));
    Ok(Candidates {
        tables: tables.iter_mut().filter(|table| table.broken.is_none()).collect(),
        doubts,
        can_ask,
    })
}

fn exchange(
    candidates: &mut Candidates,
    reading: &Reading,
    control: &Control,
) -> Result<(Students, JobTables)> {
    if !candidates.has(Kind::Agreements) {
        candidates.relabel(Kind::Places, Kind::Agreements);
    }
    let Some(agreements) = candidates.take_one(Kind::Agreements, "agreements")? else {
        return Err(candidates.missing(
            "the table of agreements is missing. Add one with the columns \"ID\", \"Partner institution\", \
             \"Abbr. of study field\" and \"Total #\".",
        ));
    };
    let mut faculties = candidates.take_one(Kind::Faculties, "faculties")?;
    let offers = Offers::index(agreements)?;
    let (table, layout, mut further) = candidates.choosers(&offers.catalogue(agreements))?;
    let cohort = Cohort::read(table, Some(&layout.shape), reading, control)?;
    if let Some(at) = further.iter().position(|other| faculties.is_none() && lists_fields(other, &cohort)) {
        further[at].used_as = Some("faculties");
        faculties = Some(further.remove(at));
    }
    join::add_columns(table, &cohort, further)?;
    let tables = applications::Tables { students: table, agreements, faculties };
    let (students, exchange) = applications::read(tables, offers, cohort, &layout, reading, control)?;
    Ok((students, JobTables::Exchange(exchange.into())))
}

fn projects(
    candidates: &mut Candidates,
    reading: &Reading,
    control: &Control,
) -> Result<(Students, JobTables)> {
    candidates.relabel(Kind::Agreements, Kind::Places);
    candidates.set_aside_bare_lists();
    let plain = || candidates.tables.iter().filter(|table| table.kind == Kind::Places);
    if !candidates.has(Kind::Projects) && plain().count() == 2 {
        // Of two tables that name supervisors, the one with IDs of its own lists their projects.
        let lists_projects = |table: &Table| table.find(Role::Supervisor).and(table.find(Role::Id)).is_some();
        if plain().filter(|table| lists_projects(table)).count() == 1 {
            let tables = candidates
                .tables
                .iter_mut()
                .filter(|table| table.kind == Kind::Places && lists_projects(table));
            tables.for_each(|table| table.kind = Kind::Projects);
        }
    }
    let (places, supervisors) = match candidates.take_one(Kind::Projects, "projects")? {
        Some(projects) => (Some(projects), candidates.take_one(Kind::Places, "supervisors")?),
        None => (candidates.take_one(Kind::Places, "places")?, None),
    };
    let Some(places) = places else { return Err(candidates.missing(NO_PLACES)) };
    let supply = Supply::read(places, supervisors)?;
    let (table, layout, further) = candidates.choosers(&supply.catalogue(places))?;
    let cohort = Cohort::read(table, Some(&layout.shape), reading, control)?;
    join::add_columns(table, &cohort, further)?;
    let (students, projects) = supply.meet(places, table, cohort, &layout, reading, control)?;
    Ok((students, JobTables::Projects(projects.into())))
}

const NO_PLACES: &str = "the table of places is missing. Add the agreements, or a table with the columns \
    \"Project\" (or \"Supervisor\") and \"Max\".";

fn groups(
    candidates: &mut Candidates,
    is_told: bool,
    reading: &Reading,
    control: &Control,
) -> Result<(Students, JobTables)> {
    if !candidates.has(Kind::People) {
        // Alone, a table with "Module" and "Group", or one that starts with "University", is the roster.
        let is_roster = |table: &Table| match table.kind {
            Kind::History => !table.has(Role::Round, Sure::Exactly),
            Kind::Places | Kind::Projects => is_told,
            _ => false,
        };
        candidates
            .tables
            .iter_mut()
            .filter(|table| is_roster(table))
            .for_each(|table| table.kind = Kind::People);
    }
    let mut people = candidates.take(Kind::People);
    let ranks =
        |table: &Table| [Role::Choice, Role::PlaceColumn].iter().any(|&role| table.find(role).is_some());
    if let Some(table) = people.iter().find(|table| !is_told && ranks(table)) {
        let message =
            format!("{} has choices, but {NO_PLACES} To form groups, use --job groups.", table.name);
        return Err(candidates.missing(&message));
    }
    let Some(main) = join::main_table(&people)? else { return Err(candidates.no_students()) };
    let table = people.remove(main);
    let history = candidates.take_one(Kind::History, "history")?;
    let cohort = Cohort::read(table, None, reading, control)?;
    join::add_columns(table, &cohort, people)?;
    let (students, roster) = roster::read(table, cohort, history)?;
    Ok((students, JobTables::Groups(roster)))
}
