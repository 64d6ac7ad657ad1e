//! The students of a table, each with their row.

use foldhash::HashMap;

use super::merit::MeritReader;
use super::repeats::{latest_lists, one_row_each};
use crate::base::error::{Error, Finding, Result, Subject};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::question::Question;
use crate::base::text::count;
use crate::input::cells::names::Names;
use crate::input::cells::numbers::{self, Written};
use crate::input::cells::values::formatted_whole;
use crate::input::cells::values::yes_or_no;
use crate::input::data::Students;
use crate::input::findings::Findings;
use crate::input::mapping::{ChoiceLayout, MappedTable, StudentTable, key_answer, other_key_answers};
use crate::input::read::context::ReadContext;
use crate::input::role::Role;
use crate::input::sheet::{Row, RowKey, data_rows, fill_down, is_written_once};
use crate::settings::Reading;

const MOST_STUDENTS: usize = 1_000_000;
/// With fewer rows left out than this, they are single cases and no sign of a wrong key.
const FEW_ROWS: usize = 4;

pub struct StudentRows<'a> {
    pub mapping: &'a StudentTable,
    /// The mapping's table, with any blank IDs filled in from above.
    pub table: MappedTable,
    pub ids: Names<StudentIndex>,
    pub rows: IndexVec<StudentIndex, Row>,
    /// Every row with its student, where a student has a row per choice.
    pub choice_rows: Vec<(StudentIndex, Row)>,
}

impl<'a> StudentRows<'a> {
    pub fn read(mapping: &'a StudentTable, context: &mut ReadContext) -> Result<Self> {
        let table = with_ids_filled(mapping);
        let active = table.find(Role::Active).filter(|&column| table.is_given(column));
        let key = mapping.key;
        let too_many = table
            .finding("there are more students than the limit of 1,000,000. Split them over several runs.");
        let has_row_per_choice = matches!(mapping.choices, ChoiceLayout::RowPerChoice { .. });
        // Resubmissions and notes cannot account for this many rows, and sorting them out would take long.
        if !has_row_per_choice && table.rows.len() > 2 * MOST_STUDENTS {
            return Err(too_many.into());
        }

        let mut findings = Findings::default();
        let mut data = data_rows(
            &table,
            key,
            if mapping.is_named { "student's name" } else { "student ID" },
            &mut findings,
        );
        context
            .findings
            .extend(table.findings.iter().cloned().chain(findings).chain(rounded_id(&table, key, &data)));
        context.findings.extend(table.slipped_row(&data));
        data.retain(|&row| {
            yes_or_no(table.cell_in(row, active)) != Some(false) || table.cell_in(row, active).is_empty()
        });
        if data.is_empty() {
            return Err(table
                .finding("the table of students has no rows. Add a row for each student below the header.")
                .into());
        }

        let mut read =
            Self { mapping, table, ids: Names::default(), rows: IndexVec::new(), choice_rows: Vec::new() };
        if has_row_per_choice {
            read.gather_choice_rows(data, context)?;
        } else {
            (read.ids, read.rows) = one_row_each(&read.table, mapping, &data, MOST_STUDENTS, context)?;
        }
        if read.ids.count() > MOST_STUDENTS {
            return Err(too_many.into());
        }
        if active.is_none() {
            read.ask_if_most_are_left_out()?;
        }
        Ok(read)
    }

    fn gather_choice_rows(&mut self, data: Vec<Row>, context: &mut ReadContext) -> Result<()> {
        for row in latest_lists(&self.table, self.mapping.key, data, context)? {
            let (student, is_new) = self.ids.intern(&self.mapping.key.text(&self.table, row));
            self.choice_rows.push((student, row));
            if is_new {
                self.rows.push(row);
            }
        }
        Ok(())
    }

    fn ask_if_most_are_left_out(&self) -> Result<()> {
        let table = &self.table;
        let used = self.rows.len().max(self.choice_rows.len());
        let left_out = table.rows.len() - used;
        let column = self.mapping.key.first_column();
        if left_out < FEW_ROWS || left_out <= used || table.is_given(column) {
            return Ok(());
        }
        let mut answers = other_key_answers(table, self.mapping.key);
        let mut as_it_is = key_answer(table, column, &[]);
        as_it_is.label = format!(
            "Keep to \"{}\": there are just {}",
            table.header_of(column),
            count(self.rows.len(), "student")
        );
        answers.push(as_it_is);
        let cause = table.at_header(
            column,
            format!("by this column, {left_out} of {} rows are left out.", table.rows.len()),
        );
        Err(Error::asking(cause, Question::new("What tells the students apart?", answers)))
    }

    pub fn finding(&self, student: StudentIndex, row: Row, column: usize, what: &str) -> Finding {
        let message = format!("{} {what}", self.ids.get(student));
        self.table.at(row, column, message).about(Subject::Student(student))
    }

    /// The students with every column but their ID and those whose role is among `consumed`.
    pub fn into_students(self, consumed: &[Role], reading: &Reading) -> Result<Students> {
        let table = &self.table;
        let key = self.mapping.key;
        let is_kept =
            |&column: &usize| key != RowKey::Column(column) && !consumed.contains(&table.role(column));
        let kept: Vec<usize> = table.real_columns().filter(is_kept).collect();
        let with_role = |roles: &[Role]| {
            (0..kept.len()).filter(|&at| roles.contains(&table.role(kept[at]))).collect::<Vec<_>>()
        };
        let split_name = with_role(&[Role::FirstName]).into_iter().zip(with_role(&[Role::LastName])).next();
        let (first, last) = split_name.unzip();
        let mut name_columns = with_role(&[Role::Name, Role::FirstName, Role::LastName]);
        name_columns.sort_by_key(|&column| (Some(column) == last, Some(column) != first));

        let (columns, cells) = table.extract(self.rows.as_ref(), &kept);
        Ok(Students {
            file: table.name.clone(),
            id_column: table.header_of(key.first_column()).into(),
            rows: self.rows.iter().map(|row| row + 1).collect(),
            columns,
            cells,
            name_columns,
            alias_columns: with_role(&[Role::Id, Role::Email, Role::Name]),
            email_columns: with_role(&[Role::Email]),
            split_name,
            stored_numbers: self.stored_numbers(&kept),
            merit: MeritReader { table, ids: &self.ids, rows: &self.rows }.read(reading)?,
            ids: self.ids,
        })
    }

    fn stored_numbers(&self, kept: &[usize]) -> HashMap<(StudentIndex, usize), f64> {
        let mut numbers = HashMap::default();
        if self.table.is_all_text() {
            return numbers;
        }
        for (student, &row) in self.rows.iter_enumerated() {
            for (position, &column) in kept.iter().enumerate() {
                let cell = self.table.number_cell(row, column);
                let is_as_written = |stored: f64| matches!(numbers::parse(cell.text), Some(Written::Clear(value, _)) if value == stored);
                if let Some(stored) = cell.stored.filter(|&stored| !is_as_written(stored)) {
                    numbers.insert((student, position), stored);
                }
            }
        }
        numbers
    }
}

/// With a row per choice, a student's ID may stand in their first row alone.
fn with_ids_filled(mapping: &StudentTable) -> MappedTable {
    let table = &mapping.columns;
    let key = mapping.key;
    match mapping.choices {
        ChoiceLayout::RowPerChoice { place, .. } if is_written_once(table, key.first_column()) => {
            let continues = |row: Row| key.text(table, row).is_empty() && !table.cell(row, place).is_empty();
            MappedTable {
                table: fill_down(&table.table, &key.columns(), continues),
                meanings: table.meanings.clone(),
            }
        }
        _ => table.clone(),
    }
}

fn rounded_id(table: &MappedTable, key: RowKey, rows: &[Row]) -> Option<Finding> {
    let column = key.first_column();
    let is_rounded =
        |id: &str| id.contains("E+") && numbers::parse(id).is_some() && formatted_whole(id).is_none();
    let &row = rows.iter().find(|&&row| is_rounded(table.cell(row, column)))?;
    let message = format!(
        "a spreadsheet has rounded the ID {}. Format the column as text, and enter or import the IDs again.",
        table.cell(row, column)
    );
    Some(table.at(row, column, message))
}
