//! Writes a result, its changes, the history or the edits to a file.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::store;
use super::{Changes, JobResult};
use crate::base::error::{Error, Finding, Result};
use crate::edits::{Edit, Edits};
use crate::input::Input;
use crate::input::formats::{self};
use crate::report::{Column, Sheet};
use crate::report::{RESULT_MARKS, sheet};

const EDITS_FORMAT: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Result,
    /// Since publishing.
    Changes,
    /// In groups, the round that was accepted last.
    Accepted,
    History,
    Edits,
}

#[derive(Serialize, Deserialize)]
struct EditsFile<E> {
    matchdesk_edits: u32,
    edits: E,
}

fn about(path: &Path, message: impl Into<String>) -> Error {
    Finding::in_file(&path.display().to_string(), message).into()
}

/// `edits` are the present ones, which the outcome may not have yet.
pub fn export(outcome: &JobResult, edits: &Edits, content: Content, path: &Path) -> Result<()> {
    check_target(&outcome.request().input, content, path)?;
    let is_workbook = has_ending(path, "xlsx");
    let sheets =
        match (content, outcome.grouping()) {
            (Content::Edits, _) => {
                let json = serde_json::to_vec_pretty(&EditsFile { matchdesk_edits: EDITS_FORMAT, edits });
                return write(path, &json.map_err(|error| about(path, error.to_string()))?);
            }
            (Content::Changes, _) => vec![changes_sheet(outcome).ok_or_else(|| {
                Error::input("Nothing has been published, so there are no changes to export.")
            })?],
            (Content::Accepted, Some(grouping)) => {
                vec![grouping.accepted_sheet().ok_or_else(|| Error::input("No round has been accepted."))?]
            }
            (Content::History, Some(grouping)) => vec![grouping.history_sheet(false)],
            _ if is_workbook => workbook(outcome),
            _ => vec![result_sheet(outcome)],
        };
    let bytes = if is_workbook {
        crate::report::to_xlsx(&Vec::from_iter(&sheets))
    } else {
        crate::report::to_csv(&sheets[0])
    };
    write(path, &bytes?)
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

fn lies_beside_a_history(input: &Input, path: &Path) -> bool {
    let folder = Path::new(".").join(path).parent().and_then(|folder| folder.canonicalize().ok());
    matches!(&input.tables, crate::input::JobTables::Groups(roster) if !roster.history.is_empty())
        && input.files.iter().any(|file| file.path.parent() == folder.as_deref())
}

pub fn check_target(input: &Input, content: Content, path: &Path) -> Result<()> {
    let endings: &[&str] = if content == Content::Edits { &["json"] } else { &["xlsx", "csv"] };
    if path.canonicalize().is_ok_and(|target| input.files.iter().any(|file| file.path == target)) {
        Err(about(
            path,
            "this is one of the input files, and they are never overwritten. Choose another name.",
        ))
    } else if content == Content::History && lies_beside_a_history(input, path) {
        Err(about(
            path,
            "beside the input this would be a second history. Write it elsewhere; it can then replace \
             the first.",
        ))
    } else if path.is_dir() {
        Err(about(path, format!("this is a folder. Add a file name, such as result.{}.", endings[0])))
    } else if !endings.iter().any(|ending| has_ending(path, ending)) {
        Err(about(path, format!("the name must end in .{}.", endings.join(" or ."))))
    } else if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        Err(about(path, "cannot be written: its folder does not exist. Make the folder, or choose another."))
    } else {
        Ok(())
    }
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    store::write_atomically(path, bytes).map_err(|error| {
        let why = match error.kind() {
            ErrorKind::NotFound | ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
                "you may not write there, or another program has it open. Choose another name or folder"
                    .into()
            }
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
                "the disk is full. Free some space, or choose another disk".into()
            }
            _ => format!("{}. Choose another path", error.kind()),
        };
        about(path, format!("cannot be written: {why}."))
    })
}

/// A student's own column is written as numbers, which sort, only if that changes none of its cells.
fn result_sheet(outcome: &JobResult) -> Sheet {
    const EXACT_DIGITS: usize = 15;
    let is_plain = |cell: &str| {
        let same =
            |number: f64| number.is_finite() && number.to_string() == cell.strip_suffix(".0").unwrap_or(cell);
        cell.is_empty() || (cell.len() <= EXACT_DIGITS && cell.parse().is_ok_and(same))
    };
    let mut sheet = outcome.result_sheet();
    let end = sheet.columns.len() - RESULT_MARKS.len();
    for column in end - outcome.request().input.students.columns.len()..end {
        sheet.columns[column].numeric =
            (0..sheet.rows.len()).all(|row| is_plain(sheet.rows.cell(row, column)));
    }
    sheet
}

fn changes_sheet(outcome: &JobResult) -> Option<Sheet> {
    let published = outcome.request().edits.published()?;
    let mut sheet = Changes::between(published, &outcome.assignments())
        .view(&**outcome, "Changes", ["Published", "Now"])
        .sheet;
    // With Note, this column marks the table as a result, so that it is never read as input.
    sheet.columns.push(Column { name: "Pinned".into(), numeric: false });
    let (rows, json) = (std::mem::take(&mut sheet.rows), outcome.json());
    let pinned: foldhash::HashSet<&str> =
        json.assignments.iter().filter(|seat| seat.pinned).map(|seat| seat.student).collect();
    (0..rows.len()).for_each(|row| {
        sheet.rows.push_row(rows.row(row).chain([if pinned.contains(rows.cell(row, 0)) {
            "yes"
        } else {
            ""
        }]))
    });
    Some(sheet)
}

fn workbook(outcome: &JobResult) -> Vec<Sheet> {
    let request = outcome.request();
    let mut checks = sheet("Checks", &["File", "#Row", "Column", "Finding"], &[]);
    for Finding { file, row, column, message, .. } in outcome.findings() {
        checks.rows.push_row(
            [file.clone(), row.map(|row| row.to_string()), column.clone(), Some(message.clone())]
                .map(Option::unwrap_or_default),
        );
    }
    let mut run = sheet("Run", &["Kind", "Name", "Value"], &[]);
    run.rows.push_row(["version", "matchdesk", env!("CARGO_PKG_VERSION")]);
    run.rows.push_row(["job", "", request.input.job().name()]);
    request.input.files.iter().for_each(|file| {
        run.rows.push_row([
            "input sha256",
            &file.path.file_name().unwrap_or_default().to_string_lossy(),
            &file.sha256,
        ])
    });
    request
        .settings
        .written
        .iter()
        .filter(|(name, _)| !name.starts_with("keys."))
        .for_each(|(name, value)| run.rows.push_row(["setting", name, value]));
    for (edit, value) in request.edits.iter().filter(|(edit, _)| !matches!(edit, Edit::Setting { .. })) {
        let name = serde_json::to_string(edit).unwrap_or_default();
        run.rows.push_row([
            "edit",
            &edit.describe(value, Some(&request.input)),
            format!("{name} {}", value.text()).trim_end(),
        ]);
    }
    run.rows.push_row([
        "started from",
        "",
        if request.previous.is_some() { "the sheet Started from" } else { "no earlier result" },
    ]);
    let assignments = |title: &str, assignments: &crate::edits::Assignments| {
        let mut sheet = sheet(title, &["Student", "Was at"], &[]);
        assignments.iter().for_each(|(student, seat)| sheet.rows.push_row([student, &seat.to_string()]));
        sheet
    };
    let earlier = [("Started from", request.previous.as_ref()), ("Published", request.edits.published())];
    let earlier = earlier.into_iter().filter_map(|(title, result)| Some(assignments(title, result?)));
    [result_sheet(outcome)]
        .into_iter()
        .chain(changes_sheet(outcome))
        .chain(outcome.other_sheets())
        .chain([checks, run])
        .chain(earlier)
        .collect()
}

pub fn import_edits(path: &Path) -> Result<Edits> {
    let size = std::fs::metadata(path)
        .map_err(|error| about(path, format!("cannot be read: {}.", error.kind())))?
        .len();
    let foreign =
        || about(path, "this is not a file of edits. Make one by exporting to a name that ends in .json.");
    let bytes = (size <= formats::MAX_FILE_BYTES && path.is_file())
        .then(|| std::fs::read(path).ok())
        .flatten()
        .ok_or_else(foreign)?;
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes);
    let head: EditsFile<serde::de::IgnoredAny> = serde_json::from_slice(bytes).map_err(|_| foreign())?;
    if head.matchdesk_edits > EDITS_FORMAT {
        return Err(about(path, "these edits are from a newer matchdesk. Update it to read them."));
    }
    serde_json::from_slice::<EditsFile<Edits>>(bytes).map(|file| file.edits).map_err(|_| foreign())
}
