//! What looks wrong in the input, and which file and column was read as what.

use crate::base::text::{count, list};
use crate::jobs::Report;
use crate::report::{Doc, Link, View, sheet};

/// Beyond this many findings, a row's detail is that of its student alone.
const MOST_DETAILS: usize = 20_000;

pub fn checks_view(report: &dyn Report) -> View {
    let mut view = View::new(sheet("Checks and files read", &["Where", "What"], &[]), "");
    let with_details = report.findings().len() <= MOST_DETAILS;
    for finding in report.findings() {
        let row = finding.row.map(|row| format!(":{row}")).unwrap_or_default();
        view.push(
            [&format!("{}{row}", finding.file.as_deref().unwrap_or("(this run)")), &finding.message],
            finding.about.into(),
        );
        if with_details {
            let mut detail = Doc::titled(finding.location());
            detail.text(&finding.message);
            view.details.push(detail);
        }
    }
    for note in &report.request().input.notes {
        let in_use =
            list(note.columns.iter().filter(|column| column.role != "other").map(|column| &column.header), 6);
        let verb = if note.kind.starts_with("passed over") { "Was" } else { "Read as" };
        let what = format!(
            "{verb} {}, {}{}{in_use}",
            note.kind,
            count(note.rows, "row"),
            if in_use.is_empty() { "" } else { ": " }
        );
        view.push([&note.name, &what], Link::None);
        if with_details {
            let mut detail = Doc::titled(format!("{} · {}", note.name, note.format));
            detail.table(
                ["Column", "Read as", "First rows"],
                note.columns.iter().map(|c| vec![c.header.clone(), c.role.into(), c.sample.join(" | ")]),
            );
            view.details.push(detail);
        }
    }
    view
}
