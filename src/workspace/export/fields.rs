//! Every column about a student, by its name: for letters, for partners, and to split an export by.

use super::sheets::result_sheet;
use crate::base::index::{IndexSlice, IndexVec, StudentIndex, TypedIndex};
use crate::base::text::{compact, did_you_mean, key, list, nearest};
use crate::jobs::ResultTable;
use crate::report::{RESULT_MARKS, Sheet};
use crate::workspace::job_result::JobResult;

const MOST_CHOICE_FIELDS: usize = 30;
const MOST_FIELDS_LISTED: usize = 200;

/// Where the values of a field come from. Each holds the position of a column, or of a choice.
#[derive(Clone, Copy)]
pub enum Field {
    Id,
    InExport(usize),
    OnScreen(usize),
    Choice(usize),
    OfPlace(usize),
}

pub struct StudentFields<'a> {
    result: &'a JobResult,
    export: Sheet,
    /// Each student's first row in `export`.
    export_rows: IndexVec<StudentIndex, Option<usize>>,
    /// It has a row for each student, in file order.
    screen: Sheet,
    /// Of two with one name, only the first is here.
    named: Vec<(String, Field)>,
}

impl<'a> StudentFields<'a> {
    pub fn new(result: &'a JobResult) -> Self {
        let input = &result.request().input;
        let export = result_sheet(result);
        let screen = result.view(ResultTable::Students, IndexSlice::from_ref(&[])).sheet;
        let mut export_rows: IndexVec<_, _> = vec![None; input.students.count()].into();
        let id_column = export.column_named("Student").unwrap_or_default();
        for row in (0..export.rows.len()).rev() {
            if let Some(student) = input.students.ids.find(export.rows.cell(row, id_column)) {
                export_rows[student] = Some(row);
            }
        }

        let mut fields = Self { result, export, export_rows, screen, named: Vec::new() };
        let of_export = fields.export.columns.iter().take(fields.export.columns.len() - RESULT_MARKS.len());
        let mut named: Vec<_> =
            of_export.zip(0..).map(|(column, at)| (column.name.clone(), Field::InExport(at))).collect();
        named.push((input.students.id_column.clone(), Field::Id));
        named.extend(
            fields
                .screen
                .columns
                .iter()
                .zip(0..)
                .map(|(column, at)| (column.name.clone(), Field::OnScreen(at))),
        );
        if let Some(places) = input.places() {
            let choice_count = MOST_CHOICE_FIELDS.min(places.choices.full_list as usize);
            named.extend((0..choice_count).map(|at| (format!("Choice {}", at + 1), Field::Choice(at))));
            // A form's own headers, such as "First preference". The headers of a matrix are places instead.
            let headers = places.choices.columns.iter().filter(|header| places.ids.find(header).is_none());
            if places.choices.ratings.is_none() && headers.clone().count() == choice_count {
                named.extend(headers.zip(0..).map(|(header, at)| (header.clone(), Field::Choice(at))));
            }
            named.extend(
                places.columns.iter().zip(0..).map(|(header, at)| (header.clone(), Field::OfPlace(at))),
            );
        }
        let mut taken = foldhash::HashSet::default();
        named.retain(|(name, _)| !name.is_empty() && taken.insert(key(name).into_owned()));
        fields.named = named;
        fields
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.named.iter().map(|(name, _)| name.as_str())
    }

    /// Case does not count, and neither do spaces and signs if no field has the very name.
    pub fn find(&self, name: &str) -> Option<Field> {
        let by = |form: fn(&str) -> String| {
            let wanted = Some(form(name)).filter(|wanted| !wanted.is_empty())?;
            self.named.iter().find(|(known, _)| form(known) == wanted)
        };
        by(|name| key(name).into_owned()).or_else(|| by(compact)).map(|&(_, field)| field)
    }

    /// Such as `there is no column "GAP". Did you mean "GPA"? The columns are ...`. `further` are other valid names.
    pub fn unknown(&self, noun: &str, name: &str, further: &[&str]) -> String {
        let own = self.names().filter(|own| !further.iter().any(|other| other.eq_ignore_ascii_case(own)));
        let names = further.iter().copied().chain(own);
        let meant = did_you_mean(nearest(name, names.clone()));
        format!("there is no {noun} \"{name}\".{meant} The {noun}s are {}.", list(names, MOST_FIELDS_LISTED))
    }

    pub fn value(&self, field: Field, student: StudentIndex) -> &str {
        let placement = self.result.placement();
        let value = match field {
            Field::Id => Some(self.result.request().input.students.ids.get(student)),
            Field::InExport(column) => {
                self.export_rows[student].map(|row| self.export.rows.cell(row, column))
            }
            Field::OnScreen(column) => Some(self.screen.rows.cell(student.get(), column)),
            Field::Choice(position) => placement.and_then(|placement| {
                Some(placement.place_name(placement.choices(student).get(position)?.place))
            }),
            Field::OfPlace(column) => placement.and_then(|placement| {
                Some(placement.places().cells.cell(placement.place_of(student)?.get(), column))
            }),
        };
        value.unwrap_or_default()
    }

    /// Those who are in the result, in file order.
    pub fn students(&self) -> impl Iterator<Item = StudentIndex> {
        self.export_rows.iter_enumerated().filter(|(_, row)| row.is_some()).map(|(student, _)| student)
    }
}
