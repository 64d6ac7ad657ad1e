//! Runs the stages of reading one after another.

use std::path::{Path, PathBuf};

use super::corrections::MadeCorrection;
use super::data::{Corrected, Input, Students};
use super::detect::{TableProfile, detect, is_our_export};
use super::file_table::FileTable;
use super::files::{self, OpenedFiles};
use super::mapping::{ChoiceLayout, JobMapping, Mapping};
use super::notes::{Survey, TableNote};
use super::read::{Contents, read};
use super::role::Role;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::settings::{Job, Reading, RowChange};

/// `job` goes before the setting `input.job`.
pub fn load(paths: &[PathBuf], job: Option<Job>, reading: &Reading, control: &Control) -> Result<Input> {
    let opened = files::open(paths, reading, control)?;
    let detection = detect(&opened, job, reading);
    let mapping = detection.mapping.map_err(|error| with_doubtful_cell(error, &opened))?;
    let needless_settings = needless_settings(&mapping);
    let Contents { students, tables, rankings, findings: read_findings } =
        read(mapping, reading, control).map_err(|error| with_doubtful_cell(error, &opened))?;

    let mut findings = [opened.corrections.findings.clone(), detection.findings, read_findings].concat();
    sort_findings(&mut findings, &opened);
    let used = opened.files.iter().enumerate().filter(|(file, _)| detection.used_files.contains(file));
    let files = used.map(|(_, file)| file.source.clone()).collect();
    let notes = detection.survey.tables;
    let file_tables = if reading.keeps_tables { file_tables(&opened, &notes, &students) } else { Vec::new() };
    let mut input = Input {
        students,
        tables,
        rankings,
        findings,
        notes,
        files,
        needless_settings,
        file_tables,
        corrected: Vec::new(),
    };
    let corrected = |made: &MadeCorrection| Corrected {
        table: made.correction.table.clone(),
        row: made.row,
        key: made.correction.row.clone(),
        about: input.subject_of_key(&made.correction.table, &made.key),
        text: made.correction.describe(),
    };
    input.corrected = opened.corrections.made.iter().map(corrected).collect();
    Ok(input)
}

/// The tables in use, the students' first.
fn file_tables(opened: &OpenedFiles, notes: &[TableNote], students: &Students) -> Vec<FileTable> {
    let mut found = Vec::new();
    for table in &opened.uncorrected {
        let Some(note) = notes.iter().find(|note| note.is_used && note.name == table.name) else { continue };
        let headers: Vec<String> = table
            .columns
            .iter()
            .map(|column| if column.is_void { String::new() } else { column.header.clone() })
            .collect();
        let role_of = |header: &String| {
            note.columns
                .iter()
                .find(|column| column.header == *header)
                .map_or(Role::Other, |column| column.role)
        };
        let roles: Vec<Role> = headers.iter().map(role_of).collect();
        let of_students =
            headers.iter().position(|header| table.name == students.file && *header == students.id_column);
        let mut by_role = [
            Role::Student,
            Role::Place,
            Role::PlaceName,
            Role::Supervisor,
            Role::Id,
            Role::Email,
            Role::Name,
        ]
        .into_iter();
        let id_column =
            of_students.or_else(|| by_role.find_map(|wanted| roles.iter().position(|&role| role == wanted)));
        let Some(id_column) = id_column.or_else(|| table.real_columns().next()) else { continue };
        let rows = table.rows.iter().map(|&row| row as usize).collect();
        found.push(FileTable {
            name: table.name.clone(),
            headers,
            roles,
            id_column,
            rows,
            grid: (*table.grid).clone(),
        });
    }
    found.sort_by_key(|table| table.name != students.file);
    found
}

/// How each table would be read, as far as that is known even if `load` fails.
pub fn survey(paths: &[PathBuf], job: Option<Job>, reading: &Reading) -> Survey {
    let opened = files::open(paths, reading, &Control::default());
    opened.map(|opened| detect(&opened, job, reading).survey).unwrap_or_default()
}

/// Whether matchdesk wrote this file, so that it is never read as input.
pub fn is_export(path: &Path) -> bool {
    let Ok(opened) = files::open(&[path.into()], &Reading::default(), &Control::default()) else {
        return false;
    };
    opened.tables.first().is_some_and(|table| is_our_export(&TableProfile::new(table, &opened.given)))
}

/// Those about no table come first, and then those of each table by row.
fn sort_findings(findings: &mut [Finding], opened: &OpenedFiles) {
    findings.sort_by_cached_key(|finding| {
        (opened.tables.iter().position(|table| Some(&table.name) == finding.file.as_ref()), finding.row)
    });
}

/// A cell that seems blank may hold a formula that was never computed, which an error about its table should say.
/// So it should if the row is not as the file has it.
fn with_doubtful_cell(mut error: Error, opened: &OpenedFiles) -> Error {
    if let Error::Input(cause) | Error::Unclear(cause, _) = &mut error {
        let is_in_row = |made: &&MadeCorrection| {
            cause.file.as_ref() == Some(&made.correction.table) && cause.row == Some(made.row)
        };
        let is_in_column = |made: &&MadeCorrection| match &made.correction.change {
            RowChange::Cell { column, .. } => cause.column.as_ref().is_none_or(|at_fault| at_fault == column),
            RowChange::Added(_) => true,
        };
        if let Some(made) = opened.corrections.made.iter().filter(is_in_row).find(is_in_column) {
            cause.message +=
                &format!(" That is an edit of yours, which undo takes back: {}.", made.correction.describe());
        }
        let mut findings = opened.tables.iter().flat_map(|table| &table.findings);
        if let Some(doubt) = findings.find(|finding| finding.file == cause.file && finding.row.is_some()) {
            cause.message += &format!(" Also, {doubt}");
        }
    }
    error
}

fn needless_settings(mapping: &Mapping) -> Vec<&'static str> {
    let students = &mapping.students;
    let mut needless = Vec::new();
    let mut choosers = mapping.rankings.iter().map(|table| &table.rankers).chain([students]);
    if !choosers.any(|table| matches!(table.choices, ChoiceLayout::Matrix(..))) {
        needless.push("projects.matrix");
    }
    if !students.columns.has_any(&[Role::PlaceColumn, Role::Rating]) {
        needless.push("projects.scale");
    }
    if !students.columns.has_any(&[Role::ChoiceList, Role::Categories]) {
        needless.push("projects.ticked");
    }
    let has_all_seats = match &mapping.job {
        JobMapping::Projects(job) => job.places.as_ref().is_some_and(|places| {
            let max = places.columns.find(Role::Max);
            places.list.first_rows.iter().all(|&row| !places.columns.cell_in(row, max).is_empty())
        }),
        _ => true,
    };
    if has_all_seats {
        needless.push("projects.seats");
    }
    needless
}
