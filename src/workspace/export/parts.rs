//! Choosing the students of an export: by a filter, by who has moved, or by the values of a column.

use std::collections::BTreeMap;

use super::fields::StudentFields;
use crate::base::error::{Error, Result};
use crate::base::index::{IndexSlice, StudentIndex, TypedIndex};
use crate::base::text::{key, list};
use crate::jobs::{Part, ResultTable};
use crate::report::RowFilter;
use crate::workspace::changes::ResultChanges;
use crate::workspace::job_result::JobResult;

const MOST_COLUMNS_LISTED: usize = 60;

/// The students whom this filter shows in the app's table of students.
pub fn part_where(result: &JobResult, typed: &str) -> Result<Part> {
    let table = result.view(ResultTable::Students, IndexSlice::from_ref(&[])).sheet;
    let filter = RowFilter::parse(typed, &table.columns);
    let students = &result.request().input.students;
    let matching: Vec<_> =
        students.indices().filter(|student| filter.matches_row_of(&table, student.get())).collect();
    if !matching.is_empty() {
        return Ok(Part::default().narrowed(typed.trim(), students, matching));
    }
    let columns = list(table.columns.iter().map(|column| &column.name), MOST_COLUMNS_LISTED);
    Err(Error::input(match filter.unknown_column {
        Some(name) => format!("--where: there is no column \"{name}\". The columns are {columns}."),
        None => format!("--where: no student matches \"{typed}\", so nothing is written."),
    }))
}

/// Those of a part whose result is not the one that they were told.
pub fn changed_since_publishing(result: &JobResult, part: &Part) -> Result<Part> {
    let request = result.request();
    let published = request
        .edits
        .published()
        .ok_or_else(|| Error::input("Nothing has been published, so nothing has changed."))?;
    let has_changed = ResultChanges::between(published, &result.assignments()).marks(&**result);
    let students = &request.input.students;
    Ok(part.narrowed(
        "changed since publishing",
        students,
        students.indices().filter(|&student| has_changed[student]),
    ))
}

/// The names of the columns that an export can be split by.
pub fn split_columns(result: &JobResult) -> Vec<String> {
    StudentFields::new(result).names().map(str::to_owned).collect()
}

/// Each value of a column, with the students of the part who have it. Case does not make another value.
pub fn split(result: &JobResult, part: &Part, column: &str) -> Result<Vec<(String, Part)>> {
    let fields = StudentFields::new(result);
    let field = fields
        .find(column)
        .ok_or_else(|| Error::input(format!("--split: {}", fields.unknown("column", column, &[]))))?;
    let mut by_value: BTreeMap<String, (&str, Vec<StudentIndex>)> = BTreeMap::new();
    for student in fields.students().filter(|&student| part.has(student)) {
        let value = fields.value(field, student);
        by_value.entry(key(value).into_owned()).or_insert((value, Vec::new())).1.push(student);
    }
    let parts = by_value.into_values().map(|(value, students)| {
        let value = if value.is_empty() { "blank" } else { value };
        (
            value.to_owned(),
            part.narrowed(&format!("{column}: {value}"), &result.request().input.students, students),
        )
    });
    Ok(parts.collect())
}
