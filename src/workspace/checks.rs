//! The table of what looks wrong in the input, and of which file and column was read as what.

use super::table_row::suggested_cell;
use crate::base::error::{Finding, Subject};
use crate::base::text::{count, list};
use crate::input::{Role, TableNote};
use crate::jobs::Report;
use crate::jobs::request::Request;
use crate::report::{Doc, Link, Proposal, Tone, View, sheet};

/// Beyond this many findings no row gets a detail of its own, and shows that of its student or place instead.
const MOST_DETAILS: usize = 20_000;
const MOST_HEADERS_LISTED: usize = 6;

/// A row for each finding, and then one for each table in the files.
pub fn checks_view(report: &dyn Report) -> View {
    let findings = report.findings();
    let tables = &report.request().input.notes;

    let mut view = View::new(sheet("Checks and files read", &["Where", "What"], &[]), "");
    for finding in findings {
        let link = match &finding.fix {
            Some(fix) => Proposal::of_answer(fix).link(),
            None => finding.about.into(),
        };
        view.push([&short_location(finding), &finding.message], link);
    }
    for table in tables {
        view.push([&table.name, &how_it_was_read(table)], Link::None);
    }

    if findings.len() <= MOST_DETAILS {
        view.details.extend(findings.iter().map(|finding| finding_detail(finding, report.request())));
        view.details.extend(tables.iter().map(table_detail));
    }
    view
}

/// Such as "students.csv:12".
fn short_location(finding: &Finding) -> String {
    let file = finding.file.as_deref().unwrap_or("(this run)");
    match finding.row {
        Some(row) => format!("{file}:{row}"),
        None => file.into(),
    }
}

fn finding_detail(finding: &Finding, request: &Request) -> Doc {
    let mut detail = Doc::titled(finding.location());
    detail.text(&finding.message);
    if let Some(fix) = &finding.fix {
        let offer = format!("Enter applies this fix: {}.", fix.label);
        detail.line(offer, Tone::Accent, 0, Proposal::of_answer(fix).link());
        // The row's own link is taken by the fix.
        if let Some(subject) = finding.about {
            let noun = if matches!(subject, Subject::Student(_)) { "student" } else { "place" };
            detail.line(format!("Go to the {noun}."), Tone::Plain, 0, Some(subject).into());
        }
    } else if let Some((.., text)) = suggested_cell(&request.input, finding, &request.edits) {
        detail.line(
            format!("In Checks, Enter corrects the cell to \"{text}\". The file stays as it is."),
            Tone::Accent,
            0,
            Link::None,
        );
    }
    detail
}

/// Such as "Read as students, 53 rows: Student, Choice 1 and Choice 2".
fn how_it_was_read(table: &TableNote) -> String {
    let verb = if table.kind.starts_with("passed over") { "Was" } else { "Read as" };
    let summary = format!("{verb} {}, {}", table.kind, count(table.rows, "row"));

    let with_role = table.columns.iter().filter(|column| column.role != Role::Other);
    let headers = list(with_role.map(|column| &column.header), MOST_HEADERS_LISTED);
    if headers.is_empty() { summary } else { format!("{summary}: {headers}") }
}

fn table_detail(table: &TableNote) -> Doc {
    let rows = table
        .columns
        .iter()
        .map(|column| vec![column.header.clone(), column.role.name().into(), column.sample.join(" | ")]);

    let mut detail = Doc::titled(format!("{} · {}", table.name, table.format));
    detail.table(["Column", "Read as", "First rows"], rows);
    detail
}
