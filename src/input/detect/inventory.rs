//! Every table of an input with its profile and its likely kind, and what has been decided about each so far.

use std::ops::Deref;
use std::rc::Rc;

use super::kinds::{TableKind, kind_of, may_rank_students};
use super::profile::TableProfile;
use super::roles::which_table;
use crate::base::error::{Finding, Result};
use crate::input::files::{InputFile, OpenedFiles};
use crate::input::headers::for_table;
use crate::input::mapping::MappedTable;
use crate::input::role::{Confidence, Reason, Role};
use crate::input::sheet::{Table, fill_down, is_written_once};
use crate::settings::{Job, Reading, TableUse};

pub struct KnownTable {
    profile: TableProfile,
    pub kind: TableKind,
    /// Whether its kind holds whatever the other tables say.
    pub is_sure: bool,
    pub reason: Reason,
}

impl Deref for KnownTable {
    type Target = TableProfile;

    fn deref(&self) -> &TableProfile {
        &self.profile
    }
}

pub struct Inventory<'a> {
    pub opened: &'a OpenedFiles,
    pub reading: &'a Reading,
    /// The job, if the user has said which.
    pub given_job: Option<Job>,
    pub tables: Vec<KnownTable>,
}

impl<'a> Inventory<'a> {
    pub fn new(opened: &'a OpenedFiles, reading: &'a Reading, given_job: Option<Job>) -> Self {
        let mut tables = Vec::new();
        for table in &opened.tables {
            let mut profile = TableProfile::new(table, &opened.given);
            let given = for_table(&reading.tables, &table.name)
                .map(|(_, &table_use)| (TableKind::of_use(table_use), true));
            let (kind, is_sure) = given.unwrap_or_else(|| kind_of(&profile));
            if let Some(filled) =
                (kind == TableKind::Agreements).then(|| with_shared_cells_filled(&profile)).flatten()
            {
                profile = TableProfile::new(&filled, &opened.given);
            }
            let reason = if given.is_some() { Reason::Given } else { Reason::Header };
            tables.push(KnownTable { profile, kind, is_sure, reason });
        }
        mark_sheets_of_exports(&mut tables, &opened.files);
        correct_by_company(&mut tables, &opened.files);
        Self { opened, reading, given_job, tables }
    }

    pub fn file_of(&self, table: &KnownTable) -> &InputFile {
        &self.opened.files[table.file]
    }

    pub fn is_skipped(&self, file: &InputFile) -> bool {
        for_table(&self.reading.tables, &file.name).is_some_and(|(_, &table_use)| table_use == TableUse::Skip)
    }

    /// The whole tables that `fits` takes. Hidden sheets count only if there is no other.
    pub fn select(&self, fits: impl Fn(&KnownTable) -> bool) -> Vec<&KnownTable> {
        let mut tables: Vec<&KnownTable> =
            self.tables.iter().filter(|table| table.broken.is_none() && fits(table)).collect();
        let is_shown = |table: &&KnownTable| !table.is_hidden || table.reason == Reason::Given;
        if tables.iter().any(is_shown) {
            tables.retain(is_shown);
        }
        tables
    }

    pub fn of_kind(&self, kind: TableKind) -> Vec<&KnownTable> {
        self.select(|table| table.kind == kind)
    }

    /// The only table of a kind. `what` says what it holds, for the question if there are several.
    pub fn one_of_kind(&self, kind: TableKind, what: &str) -> Result<Option<&KnownTable>> {
        only(given_first(self.of_kind(kind)), what)
    }
}

/// Just the tables whose kind the user has given, if there are any.
pub fn given_first(mut tables: Vec<&KnownTable>) -> Vec<&KnownTable> {
    if tables.iter().any(|table| table.reason == Reason::Given) {
        tables.retain(|table| table.reason == Reason::Given);
    }
    tables
}

/// The one table of these, or the question which of them has `what`.
pub fn only<'a>(tables: Vec<&'a KnownTable>, what: &str) -> Result<Option<&'a KnownTable>> {
    if tables.len() > 1 {
        return Err(which_table(&tables.iter().map(|table| &table.profile).collect::<Vec<_>>(), what));
    }
    Ok(tables.first().copied())
}

/// An agreement may be written out on its first row alone, with just a programme on each of the others.
fn with_shared_cells_filled(table: &TableProfile) -> Option<Rc<Table>> {
    let id = [Role::Place, Role::Id, Role::PlaceName].into_iter().find_map(|role| table.find(role))?;
    let programme = table.find(Role::Programme).or(table.find(Role::Field))?;
    if !is_written_once(table, id) {
        return None;
    }
    let is_shared =
        |&column: &usize| !matches!(table.role(column), Role::Programme | Role::Field | Role::MaxProgramme);
    let shared: Vec<usize> = table.real_columns().filter(is_shared).collect();
    let name = table.find(Role::PlaceName);
    Some(fill_down(&table.table, &shared, |row| {
        table.cell(row, id).is_empty()
            && table.cell_in(row, name).is_empty()
            && !table.cell(row, programme).is_empty()
    }))
}

/// The further sheets of an exported workbook are no input. But one that is given by name is there for its last
/// history, which has the planned rounds too.
fn mark_sheets_of_exports(tables: &mut [KnownTable], files: &[InputFile]) {
    for sheets in
        tables.chunk_by_mut(|a, b| a.file == b.file).filter(|sheets| sheets[0].kind == TableKind::Export)
    {
        let history =
            sheets.iter().rposition(|sheet| sheet.kind == TableKind::History && files[sheet.file].is_named);
        for (position, sheet) in sheets.iter_mut().enumerate() {
            if Some(position) != history && sheet.reason != Reason::Given {
                sheet.kind = TableKind::Export;
            }
        }
    }
}

/// What a table is may depend on whether there are students beside it.
fn correct_by_company(tables: &mut [KnownTable], files: &[InputFile]) {
    let student_tables = tables.iter().filter(|table| table.kind == TableKind::Students).count();
    let has_choices = |table: &KnownTable| {
        table.kind == TableKind::Students && table.has(Role::Choice, Confidence::Clearly)
    };
    let are_choices_found = tables.iter().any(has_choices);
    for table in tables.iter_mut().filter(|table| table.reason != Reason::Given) {
        // Names with a gender and a number may be supervisors, but not if there are no students.
        let may_be_roster =
            table.kind == TableKind::Places && !table.has_any(&[Role::Supervisor]) && table.has_attributes();
        let may_be_prose =
            table.kind == TableKind::Students && table.columns.len() == 1 && files[table.file].may_be_notes();
        if may_be_roster && student_tables == 0 {
            table.kind = TableKind::Students;
        } else if may_be_prose && student_tables > 1 {
            table.kind = TableKind::Notes;
        } else if are_choices_found
            && table.kind == TableKind::Students
            && !has_choices(table)
            && may_rank_students(table)
        {
            table.kind = TableKind::Rankings;
        }
    }
}

/// A table that has been given a part in the job.
pub struct UsedTable {
    pub columns: MappedTable,
    pub kind: TableKind,
    /// What it holds, such as "supervisors".
    pub part: &'static str,
}

/// What has been decided so far. If a question stops the detection, this is what the user is shown.
#[derive(Default)]
pub struct Decisions {
    pub job: Option<Job>,
    pub used: Vec<UsedTable>,
    pub findings: Vec<Finding>,
}

impl Decisions {
    /// Records a table's part. A later record of the same table, with its final roles, replaces the earlier one.
    pub fn record(&mut self, columns: &MappedTable, kind: TableKind, part: &'static str) {
        self.used.retain(|used| used.columns.name != columns.name);
        self.used.push(UsedTable { columns: columns.clone(), kind, part });
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.used.iter().any(|used| used.columns.name == name)
    }
}
