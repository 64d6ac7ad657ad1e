//! Runs the stages of reading one after another.

use std::path::{Path, PathBuf};

use super::data::Input;
use super::detect::{TableProfile, detect, is_our_export};
use super::files::{self, OpenedFiles};
use super::mapping::{ChoiceLayout, JobMapping, Mapping};
use super::notes::Survey;
use super::read::{Contents, read};
use super::role::Role;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::settings::{Job, Reading};

/// `job` goes before the setting `input.job`.
pub fn load(paths: &[PathBuf], job: Option<Job>, reading: &Reading, control: &Control) -> Result<Input> {
    let opened = files::open(paths, reading, control)?;
    let detection = detect(&opened, job, reading);
    let mapping = detection.mapping.map_err(|error| with_doubtful_cell(error, &opened))?;
    let needless_settings = needless_settings(&mapping);
    let Contents { students, tables, rankings, findings: read_findings } =
        read(mapping, reading, control).map_err(|error| with_doubtful_cell(error, &opened))?;

    let mut findings = [detection.findings, read_findings].concat();
    sort_findings(&mut findings, &opened);
    let used = opened.files.iter().enumerate().filter(|(file, _)| detection.used_files.contains(file));
    let files = used.map(|(_, file)| file.source.clone()).collect();
    Ok(Input {
        students,
        tables,
        rankings,
        findings,
        notes: detection.survey.tables,
        files,
        needless_settings,
    })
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
fn with_doubtful_cell(mut error: Error, opened: &OpenedFiles) -> Error {
    if let Error::Input(cause) | Error::Unclear(cause, _) = &mut error {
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
