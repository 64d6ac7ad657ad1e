//! Who the students are: which column says so, and how other tables may name them.

use std::cell::OnceCell;

use super::repeats;
use super::suggestions::Hints;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::text::compact;
use crate::input::cells::numbers::{self, Scale};
use crate::input::cells::time;
use crate::input::cells::values::{among, formatted_whole, is_digits};
use crate::input::detect::header::guess;
use crate::input::detect::layout::{CHOICE_ROLES, Shape};
use crate::input::detect::roles::{Role, Sure};
use crate::input::sheet::table::Table;
use crate::input::{Names, Students};
use crate::settings::Reading;

const MOST_STUDENTS: usize = 1_000_000;

/// The columns that say who a row is about: an ID, a name, or a first and a last name.
pub struct Key {
    pub columns: Vec<usize>,
    pub is_name: bool,
}

impl Key {
    pub fn text<'a>(&self, table: &'a Table, row: u32) -> std::borrow::Cow<'a, str> {
        match *self.columns.as_slice() {
            [first, last] => {
                format!("{} {}", table.cell(row, first), table.cell(row, last)).trim().to_owned().into()
            }
            _ => table.cell(row, self.columns[0]).into(),
        }
    }

    /// Settles the key, and drops the rows without one.
    pub fn settle(table: &mut Table) -> Result<Self> {
        Ok(Self::choose(table)?.keep_rows(table))
    }

    fn keep_rows(self, table: &mut Table) -> Self {
        table.drop_other_rows(&self.columns, if self.is_name { "student's name" } else { "student ID" });
        let is_rounded = |&&row: &&u32| {
            let id = table.cell(row, self.columns[0]);
            id.contains("E+") && numbers::parse(id).is_some() && formatted_whole(id).is_none()
        };
        if let Some(&row) = table.rows.iter().find(is_rounded) {
            let message = format!(
                "a spreadsheet has rounded the ID {}. Format the column as text, and enter or import the \
                 IDs again.",
                table.cell(row, self.columns[0])
            );
            table.findings.push(table.at(row, self.columns[0], message));
        }
        self
    }

    fn choose(table: &mut Table) -> Result<Self> {
        let repeats = |role: Role| table.all(role).into_iter().any(|column| !table.is_distinct(column));
        let is_long =
            table.find(Role::Place).and(table.find(Role::Rank).or(table.find(Role::Rating))).is_some();
        let counts_rows = |column: usize| {
            let stamps = table.all(Role::Timestamp).len();
            let is_moment = |at: &usize| table.sample(*at).next().is_some_and(time::is_moment);
            let is_form = stamps > 1 && table.has(Role::Timestamp, Sure::Clearly)
                || column < 2
                    && table
                        .all(Role::Timestamp)
                        .into_iter()
                        .filter(is_moment)
                        .take(2)
                        .eq([column + 1, column + 2]);
            let is_resent = || stamps > 0 && repeats(Role::Student);
            table.sample(column).all(is_digits)
                && (is_form
                    || table.sure(column) == Sure::Barely
                    || (is_long || is_resent()) && table.is_distinct(column))
        };
        // A column that most rows leave empty identifies nobody.
        let is_usable = |column: usize| {
            let told = table.rows.iter().take(200).map(|&row| table.cell(row, column));
            let told =
                told.filter(|cell| !cell.is_empty() && !among(&compact(cell), "anonymous anoniem anonym"));
            told.count() * 2 >= table.rows.len().min(200)
        };
        let weight = |column: usize| match (table.role(column), table.sure(column)) {
            (Role::Student | Role::Id, Sure::Told) => Some(9),
            // A form's own ID, and a column of row numbers, only count the rows.
            (Role::Id, _) if counts_rows(column) => Some(0),
            (Role::Student, Sure::Exactly) => Some(8),
            (Role::Student, Sure::Clearly) => Some(7),
            (Role::Student, Sure::Likely) if !holds_names(table, column) => Some(6),
            (Role::Id, Sure::Likely) => Some(5),
            (Role::Student, Sure::Perhaps) => Some(4),
            (Role::Student | Role::Id, _) if !holds_names(table, column) => Some(3),
            (Role::Student | Role::Id, _) => Some(2),
            (Role::Name | Role::FirstName | Role::LastName, _) => Some(1),
            _ => None,
        };
        let candidates = table.real_columns().filter_map(|column| Some((weight(column)?, column)));
        let best = candidates.max_by_key(|&(weight, column)| {
            (
                weight == 9 || is_usable(column),
                weight,
                table.role(column) == Role::Name,
                std::cmp::Reverse(column),
            )
        });
        let key = match best {
            Some((1, column)) => match (table.find(Role::FirstName), table.find(Role::LastName)) {
                (Some(first), Some(last)) if table.role(column) != Role::Name => vec![first, last],
                // Beside a surname, "Name" is the first name, and beside a first name the last.
                (None, Some(last)) if last != column => vec![column, last],
                (Some(first), None) if first != column => vec![first, column],
                _ => vec![column],
            },
            Some((_, column)) => vec![column],
            None => vec![first_column(table)?],
        };
        let is_name = best.is_some_and(|(weight, _)| matches!(weight, 1 | 2))
            || best.is_none() && holds_names(table, key[0]);
        for column in [table.all(Role::Student), table.all(Role::Id)].concat() {
            let is_name = table.role(column) == Role::Student && holds_names(table, column);
            table.set_role(column, if is_name { Role::Name } else { Role::Other });
        }
        if let [column] = key[..] {
            table.set_role(column, Role::Student);
        }
        Ok(Self { columns: key, is_name })
    }
}

/// Most cells are several words without a digit.
fn holds_names(table: &Table, column: usize) -> bool {
    let is_name =
        |cell: &&str| cell.contains(' ') && !cell.contains(|c: char| c.is_ascii_digit() || c == '@');
    table.sample(column).filter(is_name).count() * 2 > table.sample(column).count()
}

/// Without a known header, the first column will do if it tells all rows apart.
fn first_column(table: &mut Table) -> Result<usize> {
    let first = table.real_columns().find(|&column| {
        let is_filled = table.filled(column).count() * 2 > table.rows.len() || table.rows.is_empty();
        is_filled && table.role(column) != Role::Timestamp && !CHOICE_ROLES.contains(&table.role(column))
    });
    let fits = |&column: &usize| {
        table.role(column) == Role::Other && !table.is_told(column) && table.is_distinct(column)
    };
    let column = first.filter(fits).ok_or_else(|| table.missing(Role::Student, "Student"))?;
    if !table.columns[column].written.is_empty() {
        let message = "no column is known as the student's ID, so this one is used. To use another, name it under \
                       [columns] in the settings: student = \"its header\".";
        table.findings.push(table.at_header(column, message.into()));
    }
    Ok(column)
}

pub fn no_rows(table: &Table) -> Error {
    Finding::in_file(
        &table.name,
        "the table of students has no rows. Add a row for each student below the header.",
    )
    .into()
}

/// The students of a table, whose `rows` are then one for each.
pub struct Cohort {
    pub key: Key,
    pub ids: Names<StudentIndex>,
    /// `(student, row)` for every row, where a student has a row per choice.
    pub long_rows: Vec<(StudentIndex, u32)>,
}

impl Cohort {
    pub fn read(
        table: &mut Table,
        shape: Option<&Shape>,
        reading: &Reading,
        control: &Control,
    ) -> Result<Self> {
        table.used_as = Some("students");
        let too_many = |table: &Table| {
            let message =
                "there are more students than the limit of 1,000,000. Split them over several runs.";
            Err(Finding::in_file(&table.name, message).into())
        };
        let long = shape.and_then(Shape::long_columns);
        // Resubmissions and notes cannot account for this many rows, and sorting them out would take long.
        if long.is_none() && table.rows.len() > 2 * MOST_STUDENTS {
            return too_many(table);
        }
        let key = Key::choose(table)?;
        if let Some((place, _)) = long.filter(|_| table.is_written_once(key.columns[0])) {
            let is_blank = |table: &Table, row: u32| key.text(table, row).is_empty();
            table.fill_down(&key.columns, |table, row| {
                is_blank(table, row) && !table.cell(row, place).is_empty()
            });
        }
        let key = key.keep_rows(table);
        if table.rows.is_empty() {
            return Err(no_rows(table));
        }
        let (mut ids, mut long_rows) = (Names::default(), Vec::new());
        if let Some((_, value)) = long {
            repeats::drop_earlier_lists(table, &key, value, reading)?;
            let mut rows = std::mem::take(&mut table.rows);
            rows.retain(|&row| {
                let (student, is_new) = ids.intern(&key.text(table, row));
                long_rows.push((student, row));
                is_new
            });
            table.rows = rows;
        } else {
            ids = repeats::settle(table, &key, MOST_STUDENTS, reading, control)?;
        }
        if table.rows.len() > MOST_STUDENTS {
            return too_many(table);
        }
        Ok(Self { key, ids, long_rows })
    }

    /// Keeps every column but the ID and those with one of the roles in `used`.
    pub fn finish(self, table: &mut Table, used: &[Role], wants_merit: bool) -> Result<Students> {
        let merit = if wants_merit { merit(table)? } else { None };
        let names = [Role::Name, Role::FirstName, Role::LastName];
        let shown = [Role::Student, Role::Timestamp, if merit.is_some() { Role::Merit } else { Role::Other }];
        table.keep_roles(&[used, &names, &shown].concat());
        let is_kept = |&column: &usize| self.key.columns != [column] && !used.contains(&table.role(column));
        let kept: Vec<usize> = table.real_columns().filter(is_kept).collect();
        let (columns, cells) = table.extract(&table.rows, &kept);
        Ok(Students {
            file: table.name.clone(),
            id_column: table.header(self.key.columns[0]).into(),
            ids: self.ids,
            rows: table.rows.iter().map(|row| row + 1).collect(),
            name_columns: (0..kept.len()).filter(|&at| names.contains(&table.role(kept[at]))).collect(),
            columns,
            cells,
            merit,
        })
    }
}

/// A "Grade" that holds letters is no merit, and neither are two of them, but neither is that an error.
fn merit(table: &mut Table) -> Result<Option<IndexVec<StudentIndex, Option<f64>>>> {
    let is_meant = table.has(Role::Merit, Sure::Exactly);
    let read = |table: &mut Table| -> Result<_> {
        let Some(column) = table.only(Role::Merit)? else { return Ok(None) };
        let scale = Scale::of(table.filled(column));
        let read = |&row: &u32| {
            scale.read(table.cell(row, column)).map_err(|fault| table.at(row, column, fault).into())
        };
        table.rows.iter().map(read).collect::<Result<_>>().map(Some)
    };
    read(table).or_else(|error| if is_meant { Err(error) } else { Ok(None) })
}

/// Finds students by their ID, or else by a name, address or second number that only one of them has.
pub struct Directory<'a> {
    ids: &'a Names<StudentIndex>,
    /// Built on the first miss, which clean input never has.
    others: OnceCell<Names<StudentIndex>>,
    build: Box<dyn Fn() -> Names<StudentIndex> + 'a>,
    hints: Hints,
}

impl<'a> Directory<'a> {
    pub fn new(
        ids: &'a Names<StudentIndex>,
        headers: Vec<&'a str>,
        cell: impl Fn(StudentIndex, usize) -> &'a str + 'a,
    ) -> Self {
        let build = move || {
            let roles: Vec<Role> = headers.iter().map(|header| guess(header).role).collect();
            let column_of = |role: Role| roles.iter().position(|&other| other == role);
            let mut others = Names::default();
            for column in
                (0..roles.len()).filter(|&column| matches!(roles[column], Role::Student | Role::Name))
            {
                ids.indices().for_each(|student| others.add_alias(cell(student, column), student));
            }
            if let Some((first, last)) = column_of(Role::FirstName).zip(column_of(Role::LastName)) {
                for student in ids.indices() {
                    let (first, last) = (cell(student, first), cell(student, last));
                    others.add_alias(&format!("{first} {last}"), student);
                    others.add_alias(&format!("{last}, {first}"), student);
                }
            }
            others
        };
        Self { ids, others: OnceCell::new(), build: Box::new(build), hints: Hints::default() }
    }

    pub fn of(students: &'a Students) -> Self {
        let headers = students.columns.iter().map(String::as_str).collect();
        Self::new(&students.ids, headers, |student, column| students.cell(student, column))
    }

    pub fn find(&self, text: &str) -> Option<StudentIndex> {
        self.ids.find(text).or_else(|| self.others.get_or_init(&self.build).find(text))
    }

    pub fn did_you_mean(&self, text: &str) -> String {
        self.hints.did_you_mean(text, self.ids)
    }

    pub fn slip_of(&self, text: &str) -> Option<&'a str> {
        self.hints.slip_of(text, self.ids)
    }
}
