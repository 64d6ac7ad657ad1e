//! The sheets of an export that are the same for every job.

use crate::base::error::{Finding, Subject};
use crate::edits::{Assignments, Edit, Edits};
use crate::jobs::Part;
use crate::jobs::request::Request;
use crate::report::{Doc, RESULT_MARKS, Sheet, SheetColumn, sheet};
use crate::settings::Job;
use crate::workspace::JobResult;
use crate::workspace::changes::ResultChanges;

/// A spreadsheet keeps this many digits of a number.
const EXACT_DIGITS: usize = 15;

/// The result with all that explains it, and all that is needed to get it again.
/// The result stays the first sheet, for programs that read it, and the workbook opens on the second.
pub fn full_workbook(result: &JobResult, edits: &Edits, part: &Part) -> Vec<Sheet> {
    let request = result.request();
    let mut sheets = vec![result_sheet(result), overview_sheet(result, part)];
    sheets.extend(changes_sheet(result));
    sheets.extend(result.other_sheets(part));
    sheets.push(checks_sheet(result.findings(), part));
    sheets.extend(corrections_sheet(request, edits, part));
    sheets.push(run_sheet(request, part));
    if let Some(previous) = &request.previous {
        sheets.push(earlier_result_sheet("Started from", previous));
    }
    if let Some(published) = request.edits.published() {
        sheets.push(earlier_result_sheet("Published", published));
    }
    sheets.into_iter().map(|sheet| for_part(sheet, request, part)).collect()
}

/// The sheet without the rows of students who are not in the part.
pub fn for_part(mut sheet: Sheet, request: &Request, part: &Part) -> Sheet {
    if let Some(column) = sheet.column_named("Student").filter(|_| !part.is_whole()) {
        sheet.retain_rows(|rows, row| part.has_id(rows.cell(row, column), &request.input.students));
    }
    sheet
}

fn overview_sheet(result: &JobResult, part: &Part) -> Sheet {
    let request = result.request();
    let usual_title = match request.input.job() {
        Job::Exchange => "Exchange places",
        Job::Projects => "Allocation of students",
        Job::Groups => "Groups",
    };
    let mut doc = Doc::titled(request.settings.export.title.as_deref().unwrap_or(usual_title));
    doc.text(jiff::ZonedDateTime::now().strftime("%-d %B %Y").to_string());
    if !part.is_whole() {
        doc.text(format!("This is a part of the result: {}.", part.name));
    }
    doc.append(result.overview(part));
    Sheet::page("Overview", &doc)
}

/// The job's own sheet of who goes where. The columns that it copies from the input stand just before the marks.
/// Each is written as numbers, which sort, if that changes none of its cells.
pub fn result_sheet(result: &JobResult) -> Sheet {
    let mut sheet = result.result_sheet();
    let first_mark = sheet.columns.len() - RESULT_MARKS.len();
    let first_copied = first_mark - result.request().input.students.columns.len();
    for column in first_copied..first_mark {
        let mut cells = (0..sheet.rows.len()).map(|row| sheet.rows.cell(row, column));
        sheet.columns[column].numeric = cells.all(|cell| cell.is_empty() || is_unchanged_as_number(cell));
    }
    sheet
}

/// This is true of "7.5" and "7.0", but not of "007".
fn is_unchanged_as_number(cell: &str) -> bool {
    if cell.len() > EXACT_DIGITS {
        return false;
    }
    let Ok(number) = cell.parse::<f64>() else { return false };
    number.is_finite() && number.to_string() == cell.strip_suffix(".0").unwrap_or(cell)
}

/// Who has moved since publishing, or `None` if nothing has been published.
pub fn changes_sheet(result: &JobResult) -> Option<Sheet> {
    let published = result.request().edits.published()?;
    let changes = ResultChanges::between(published, &result.assignments());
    let mut sheet = changes.view(&**result, "Changes", ["Published", "Now"]).sheet;

    let json = result.json();
    let pinned = json.assignments.iter().filter(|assignment| assignment.pinned);
    let pinned: foldhash::HashSet<&str> = pinned.map(|assignment| assignment.student).collect();

    // Together with Note, this column marks the table as a result, so that it is never read as input.
    sheet.columns.push(SheetColumn::of_text("Pinned"));
    let rows = std::mem::take(&mut sheet.rows);
    for (row, (student, ..)) in changes.0.iter().enumerate() {
        let is_pinned = if pinned.contains(student.as_str()) { "yes" } else { "" };
        sheet.rows.push_row(rows.row(row).chain([is_pinned]));
    }
    Some(sheet)
}

/// A finding may name any student, so a part has only those that are about one of its own.
fn checks_sheet(findings: &[Finding], part: &Part) -> Sheet {
    let mut sheet = sheet("Checks", &["File", "#Row", "Column", "Finding"], &[]);
    let is_about_member =
        |finding: &Finding| matches!(finding.about, Some(Subject::Student(student)) if part.has(student));
    for finding in findings.iter().filter(|finding| part.is_whole() || is_about_member(finding)) {
        sheet.rows.push_row([
            finding.file.as_deref().unwrap_or_default(),
            &finding.row.map(|row| row.to_string()).unwrap_or_default(),
            finding.column.as_deref().unwrap_or_default(),
            &finding.message,
        ]);
    }
    sheet
}

/// A part is for someone else, so it has no notes, and corrections only of its own students.
fn belongs_in(part: &Part, edit: &Edit, request: &Request) -> bool {
    match edit {
        _ if part.is_whole() => true,
        Edit::Note { .. } => false,
        Edit::Cell { .. } | Edit::Row { .. } => {
            matches!(edit.subject(&request.input), Some(Subject::Student(student)) if part.has(student))
        }
        _ => edit.student().is_none_or(|id| part.has_id(id, &request.input.students)),
    }
}

/// Where the result's data differs from the files, and the notes. `None` if there is neither.
fn corrections_sheet(request: &Request, edits: &Edits, part: &Part) -> Option<Sheet> {
    let mut sheet = sheet("Corrections and notes", &["File", "What"], &[]);
    for correction in &request.input.corrected {
        if part.is_whole() || matches!(correction.about, Some(Subject::Student(student)) if part.has(student))
        {
            sheet.rows.push_row([&correction.table, &correction.text]);
        }
    }
    for (edit, value) in edits.notes().filter(|(edit, _)| belongs_in(part, edit, request)) {
        sheet.rows.push_row(["", &edit.describe(value, Some(&request.input))]);
    }
    Some(sheet).filter(|sheet| !sheet.rows.is_empty())
}

/// All that decided the result: the version, the files, the settings and the edits.
fn run_sheet(request: &Request, part: &Part) -> Sheet {
    let mut sheet = Sheet { is_hidden: true, ..sheet("Run", &["Kind", "Name", "Value"], &[]) };
    let rows = &mut sheet.rows;
    rows.push_row(["version", "matchdesk", env!("CARGO_PKG_VERSION")]);
    rows.push_row(["job", "", request.input.job().name()]);

    for file in &request.input.files {
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        rows.push_row(["input sha256", &name, &file.sha256]);
    }

    for (name, value) in &request.settings.written {
        let names_students = ["groups.together", "groups.apart"].contains(&name.as_str());
        if !name.starts_with("keys.") && !name.starts_with("app.") && (part.is_whole() || !names_students) {
            rows.push_row(["setting", name, value]);
        }
    }

    for (edit, value) in request.edits.iter() {
        if belongs_in(part, edit, request) && !matches!(edit, Edit::Setting { .. } | Edit::Note { .. }) {
            let as_saved = format!("{} {}", serde_json::to_string(edit).unwrap_or_default(), value.text());
            rows.push_row(["edit", &edit.describe(value, Some(&request.input)), as_saved.trim_end()]);
        }
    }

    let start = if request.previous.is_some() { "the sheet Started from" } else { "no earlier result" };
    rows.push_row(["started from", "", start]);
    sheet
}

fn earlier_result_sheet(title: &str, assignments: &Assignments) -> Sheet {
    let mut sheet = Sheet { is_hidden: true, ..sheet(title, &["Student", "Was at"], &[]) };
    for (student, assignment) in assignments {
        sheet.rows.push_row([student, &assignment.to_string()]);
    }
    sheet
}
