//! A workbook for each partner or supervisor, with their own students and no more about them than they need.

use super::addresses::Addresses;
use super::fields::StudentFields;
use super::file_names::FileNames;
use crate::base::error::{Error, Finding, Result};
use crate::base::text::count;
use crate::jobs::Part;
use crate::jobs::placement::JobColumn;
use crate::report::{sheet, to_xlsx};
use crate::settings::Reply;
use crate::workspace::job_result::JobResult;
use crate::workspace::store::NamedFile;

pub fn nomination_files(result: &JobResult, part: &Part) -> Result<(Vec<NamedFile>, Vec<Finding>)> {
    let placement = result.needs_places("A list of nominations")?;
    let request = result.request();
    let (fields, addresses) = (&StudentFields::new(result), Addresses::new(request)?);

    let mut columns = vec![
        JobColumn::text("Name", |student| request.input.students.name_or_id(student)),
        JobColumn::text("Email", |student| addresses.of(student)),
    ];
    columns.extend(placement.nomination_columns());
    let mut further = Vec::new();
    for name in &request.settings.export.partner_columns {
        let unknown =
            || Error::input(format!("export.partner_columns: {}", fields.unknown("column", name, &[])));
        let field = fields.find(name).ok_or_else(unknown)?;
        if !columns.iter().any(|column| column.header().trim_start_matches('#').eq_ignore_ascii_case(name)) {
            further.push((name.clone(), field));
        }
    }
    let headers: Vec<&str> = columns.iter().map(JobColumn::header).collect();
    let further_headers: Vec<String> = further.iter().map(|(name, _)| name.clone()).collect();

    let mut names = FileNames::default();
    let mut files = Vec::new();
    let mut nominated = Vec::new();
    for nomination in placement.nominations(part) {
        let mut sheet = sheet("Nominations", &headers, &further_headers);
        for &student in &nomination.students {
            columns.iter().for_each(|column| sheet.rows.push_cell(&column.cell(student)));
            sheet.rows.push_row(further.iter().map(|&(_, field)| fields.value(field, student)));
        }
        files.push((names.take(&nomination.partner, "xlsx"), to_xlsx(&[&sheet])?));
        nominated.extend(nomination.students);
    }

    let mut findings = addresses.findings(&nominated);
    let is_waiting =
        |student: &&_| request.edits.reply_of(placement.student_id(**student)) == Some(Reply::Waiting);
    let waiting = nominated.iter().filter(is_waiting).count();
    if waiting > 0 && request.is_later_round() {
        findings.push(Finding::new(format!(
            "{} in these lists answered waiting, and may still move.",
            count(waiting, "student")
        )));
    }
    Ok((files, findings))
}
