//! The students' columns as the rules see them.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::members::Members;
use crate::base::error::{Finding, Result};
use crate::base::index::{IndexVec, StudentIndex, TypedIndex};
use crate::base::text::{did_you_mean, list, nearest, number};
use crate::input::{self, PastRound, Students};
use crate::solver::partition::{MemberIndex, PerMember};

pub const MODULES_DONE: &str = "Modules done";
pub const GENDER: &str = "Gender";

/// The students' cells, with `Modules done` moved on by the modules that were accepted in the app.
pub struct Attributes {
    /// `None` if every cell is as in the file.
    modules_done: Option<UpdatedColumn>,
}

/// Numbers that replace the cells of one column.
struct UpdatedColumn {
    column: usize,
    numbers: IndexVec<StudentIndex, Option<f64>>,
}

impl Attributes {
    /// `accepted` are the rounds that the students' table does not reflect yet.
    pub fn new(students: &Students, accepted: &[PastRound]) -> Self {
        Self { modules_done: updated_modules_done(students, accepted) }
    }

    pub fn cell<'a>(&self, students: &'a Students, student: StudentIndex, column: usize) -> Cow<'a, str> {
        match self.updated(column) {
            Some(numbers) => numbers[student].map(number).unwrap_or_default().into(),
            None => students.cell(student, column).into(),
        }
    }

    fn updated(&self, column: usize) -> Option<&IndexVec<StudentIndex, Option<f64>>> {
        let updated = self.modules_done.as_ref()?;
        (updated.column == column).then_some(&updated.numbers)
    }
}

/// `None` if no module was accepted, or if the column is missing or does not hold numbers.
fn updated_modules_done(students: &Students, accepted: &[PastRound]) -> Option<UpdatedColumn> {
    let modules: Vec<&PastRound> = accepted.iter().filter(|round| !round.residential).collect();
    if modules.is_empty() {
        return None;
    }

    let column = input::find_column(students, MODULES_DONE)?;
    let mut numbers = numbers_in_file(students, column).ok()?;
    for (_, ids) in modules.into_iter().flat_map(|module| &module.groups) {
        for student in ids.iter().filter_map(|id| students.ids.find(id)) {
            *numbers[student].get_or_insert(0.0) += 1.0;
        }
    }
    Some(UpdatedColumn { column, numbers })
}

fn numbers_in_file(students: &Students, column: usize) -> Result<IndexVec<StudentIndex, Option<f64>>> {
    Ok(input::numbers(students, column)?.into_iter().collect())
}

/// Reads columns for the solver: one entry for each member, in the problem's order.
pub struct MemberColumns<'a> {
    pub students: &'a Students,
    pub attributes: &'a Attributes,
    pub members: &'a Members,
}

/// The different values of a column, numbered from 0 in order of first use.
struct NumberedValues {
    /// `None` is a blank cell.
    of_member: PerMember<Option<u32>>,
    /// Cells that mean the same, such as "F" and "female", have one key.
    by_key: HashMap<String, u32>,
}

impl<'a> MemberColumns<'a> {
    /// The position of the column that a setting names. `user` is that setting, in words.
    pub fn find(&self, header: &str, user: &str) -> Result<usize> {
        let students = self.students;
        if let Some(column) = input::find_column(students, header) {
            return Ok(column);
        }
        let hint = did_you_mean(nearest(header, students.columns.iter().map(String::as_str)));
        let columns = if students.columns.is_empty() {
            "It has no attribute columns".into()
        } else {
            format!("Its columns are {}", list(&students.columns, 100))
        };
        let message = format!("{user} needs a column \"{header}\", which this table lacks. {columns}.{hint}");
        Err(Finding::in_file(&students.file, message).into())
    }

    pub fn cell(&self, member: MemberIndex, column: usize) -> Cow<'a, str> {
        self.attributes.cell(self.students, self.members.students[member], column)
    }

    /// Fails if a cell is neither blank nor a number.
    pub fn numbers(&self, column: usize) -> Result<PerMember<Option<f64>>> {
        let all = match self.attributes.updated(column) {
            Some(numbers) => Cow::Borrowed(numbers),
            None => Cow::Owned(numbers_in_file(self.students, column)?),
        };
        Ok(self.members.students.iter().map(|&student| all[student]).collect())
    }

    /// Each member's value as a number from 0, or `None` if the cell is blank.
    pub fn values(&self, column: usize) -> PerMember<Option<u32>> {
        self.numbered_values(column).of_member
    }

    /// Whether each member has this value.
    pub fn having(&self, column: usize, value: &str) -> PerMember<bool> {
        let NumberedValues { of_member, by_key } = self.numbered_values(column);
        let wanted = by_key.get(&input::value_key(&self.students.columns[column], value)).copied();
        of_member.into_iter().map(|own| own.is_some() && own == wanted).collect()
    }

    pub fn distinct_cells(&self, column: usize) -> BTreeSet<Cow<'a, str>> {
        self.cells(column).collect()
    }

    /// The order in which the greedy start places the members: women first, then by most modules done.
    /// The default rules want those in every group, which is easiest while the groups are still empty.
    pub fn greedy_order(&self) -> Vec<MemberIndex> {
        let women = input::find_column(self.students, GENDER).map(|column| self.having(column, "female"));
        let done =
            input::find_column(self.students, MODULES_DONE).and_then(|column| self.numbers(column).ok());
        let is_woman = |member: MemberIndex| women.as_ref().is_some_and(|women| women[member]);
        let modules_done = |member: MemberIndex| done.as_ref().and_then(|done| done[member]).unwrap_or(0.0);

        let mut order: Vec<MemberIndex> = self.members.students.keys().collect();
        order.sort_by(|&a, &b| {
            is_woman(b).cmp(&is_woman(a)).then(modules_done(b).total_cmp(&modules_done(a)))
        });
        order
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = Cow<'a, str>> {
        self.members.students.iter().map(move |&student| self.attributes.cell(self.students, student, column))
    }

    fn numbered_values(&self, column: usize) -> NumberedValues {
        let header = &self.students.columns[column];
        let mut of_member = PerMember::with_capacity(self.members.count());
        let mut by_key = HashMap::default();
        // Most cells repeat, and working out a key is slow.
        let mut by_cell = HashMap::default();
        for cell in self.cells(column) {
            let value = *by_cell.entry(cell).or_insert_with_key(|cell| {
                let key = input::value_key(header, cell);
                let next = u32::new(by_key.len());
                if key.is_empty() { None } else { Some(*by_key.entry(key).or_insert(next)) }
            });
            of_member.push(value);
        }
        NumberedValues { of_member, by_key }
    }
}
