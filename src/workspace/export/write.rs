//! Makes the bytes of an export and writes them.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::edits_file::encode_edits;
use super::file_names::FileNames;
use super::letters::Letters;
use super::nominations::nomination_files;
use super::parts::split;
use super::platforms::platform_sheet;
use super::sheets::{changes_sheet, for_part, full_workbook, result_sheet};
use super::target::{ExportContent, ExportOrder, has_ending, is_input_file};
use crate::base::error::{Error, Finding, Result};
use crate::base::text::{count, list};
use crate::edits::Edits;
use crate::input::Input;
use crate::jobs::Part;
use crate::report::{Sheet, to_bare_csv, to_csv, to_xlsx};
use crate::workspace::job_result::JobResult;
use crate::workspace::store::{NamedFile, write_all_or_none, write_atomically};

const MOST_FILES_NAMED: usize = 3;

/// What an export has written.
pub struct Exported {
    /// The one file, or the folder that has them all.
    pub path: PathBuf,
    pub files: Vec<PathBuf>,
    /// Such as "12 letters". It is `None` for one table that needs no word.
    pub amount: Option<String>,
    pub findings: Vec<Finding>,
}

/// The ending of the path chooses the format. `edits` are the present ones, which the result may not have yet.
pub fn export(result: &JobResult, edits: &Edits, order: &ExportOrder) -> Result<Exported> {
    let ExportOrder { content, path, part, .. } = order;
    let input = &result.request().input;
    order.check(input)?;
    let is_csv = has_ending(path, "csv");
    match (content, &order.split) {
        (ExportContent::Edits, _) => write_file(
            path,
            &encode_edits(edits).map_err(|error| Error::about_path(path, error.to_string()))?,
        ),
        (ExportContent::Letters, _) => {
            let letters = Letters::write(result, part, order.template.as_deref())?;
            let written = if order.is_to_folder() {
                write_folder(input, path, &letters.to_drafts()?, true)?
            } else {
                write_file(path, &encode(&[letters.to_sheet()], is_csv)?)?
            };
            Ok(written.of(count(letters.count(), "letter"), letters.findings))
        }
        (ExportContent::Nominations, _) => {
            let (files, findings) = nomination_files(result, part)?;
            Ok(write_folder(input, path, &files, true)?.of(count(files.len(), "list"), findings))
        }
        (ExportContent::For(platform), _) => {
            write_file(path, &to_bare_csv(&platform_sheet(result, *platform, part)?)?)
        }
        (_, Some(column)) => export_split(result, edits, order, column),
        (_, None) => write_file(path, &encode(&sheets(result, edits, *content, part, is_csv)?, is_csv)?),
    }
}

impl Exported {
    fn of(mut self, amount: String, findings: Vec<Finding>) -> Self {
        self.findings.extend(findings);
        Self { amount: Some(amount), ..self }
    }
}

/// In a folder each file is named after its value. Otherwise the value is added to the name that was given.
fn export_split(result: &JobResult, edits: &Edits, order: &ExportOrder, column: &str) -> Result<Exported> {
    let is_csv = has_ending(&order.path, "csv");
    let (folder, prefix) = if order.is_to_folder() {
        (order.path.as_path(), String::new())
    } else {
        let folder = order.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        (
            folder.unwrap_or(Path::new(".")),
            format!("{}-", order.path.file_stem().unwrap_or_default().display()),
        )
    };
    let mut names = FileNames::default();
    let mut files = Vec::new();
    for (value, part) in split(result, &order.part, column)? {
        let name = names.take(&value, if is_csv { "csv" } else { "xlsx" });
        files.push((
            format!("{prefix}{name}"),
            encode(&sheets(result, edits, order.content, &part, is_csv)?, is_csv)?,
        ));
    }
    let written = write_folder(&result.request().input, folder, &files, order.is_to_folder())?;
    Ok(written.of(count(files.len(), "file"), Vec::new()))
}

/// A CSV file has only the first sheet.
fn encode(sheets: &[Sheet], is_csv: bool) -> Result<Vec<u8>> {
    match sheets.first() {
        Some(first) if is_csv => to_csv(first),
        _ => to_xlsx(&Vec::from_iter(sheets)),
    }
}

fn sheets(
    result: &JobResult,
    edits: &Edits,
    content: ExportContent,
    part: &Part,
    is_csv: bool,
) -> Result<Vec<Sheet>> {
    let sheet = match (content, result.grouping()) {
        (ExportContent::Changes, _) => changes_sheet(result)
            .ok_or_else(|| Error::input("Nothing has been published, so there are no changes to export."))?,
        (ExportContent::FreeSeats, _) => result.needs_places("A list of free seats")?.free_seats_sheet(),
        (ExportContent::Accepted, Some(grouping)) => {
            grouping.accepted_sheet().ok_or_else(|| Error::input("No round has been accepted."))?
        }
        (ExportContent::History, Some(grouping)) => grouping.history_sheet(false),
        _ if is_csv => result_sheet(result),
        _ => return Ok(full_workbook(result, edits, part)),
    };
    Ok(vec![for_part(sheet, result.request(), part)])
}

fn write_file(path: &Path, bytes: &[u8]) -> Result<Exported> {
    let lost = write_atomically(path, bytes).map_err(|error| not_written(path, &error))?;
    let findings = lost.map(|lost| Finding::in_file(&path.display().to_string(), lost.message()));
    Ok(Exported {
        path: path.into(),
        files: vec![path.into()],
        amount: None,
        findings: Vec::from_iter(findings),
    })
}

/// `is_own_folder` says that the user will take all its files for those of this export.
fn write_folder(input: &Input, folder: &Path, files: &[NamedFile], is_own_folder: bool) -> Result<Exported> {
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(path) = paths.iter().find(|path| is_input_file(input, path)) {
        return Err(Error::about_path(
            path,
            "this is one of the input files, and they are never overwritten. Choose another folder.",
        ));
    }
    let lost = write_all_or_none(folder, files).map_err(|(path, error)| not_written(&path, &error))?;
    let mut findings: Vec<Finding> = lost
        .iter()
        .map(|(path, lost)| Finding::in_file(&path.display().to_string(), lost.message()))
        .collect();
    findings.extend(older_files(folder, files).filter(|_| is_own_folder));
    Ok(Exported { path: folder.into(), files: paths, amount: None, findings })
}

/// Files of an earlier export are never deleted, but they must not be sent with these unnoticed.
fn older_files(folder: &Path, written: &[NamedFile]) -> Option<Finding> {
    let names: foldhash::HashSet<&str> = written.iter().map(|(name, _)| name.as_str()).collect();
    let entries = std::fs::read_dir(folder).ok()?.flatten();
    let mut others: Vec<String> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    others
        .retain(|name| (name.ends_with(".eml") || name.ends_with(".xlsx")) && !names.contains(name.as_str()));
    others.sort();
    let message = format!(
        "it also holds {} from before ({}). Do not send those by mistake.",
        count(others.len(), "file"),
        list(&others, MOST_FILES_NAMED)
    );
    (!others.is_empty()).then(|| Finding::in_file(&folder.display().to_string(), message))
}

fn not_written(path: &Path, error: &io::Error) -> Error {
    Error::about_path(path, format!("cannot be written: {}.", cause_and_remedy(error)))
}

fn cause_and_remedy(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            "you may not write there, or another program has it open. Choose another name or folder".into()
        }
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
            "the disk is full. Free some space, or choose another disk".into()
        }
        kind => format!("{kind}. Choose another path"),
    }
}
