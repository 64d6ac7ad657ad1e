//! The students' columns whose cells are lists: of other students, or of times.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::items::split;
use super::cells::values::{is_no_choice, is_nothing, yes_or_no};
use super::data::Students;
use super::findings::Findings;
use super::read::StudentDirectory;
use crate::base::error::{Finding, Subject};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::text::key;

/// If a column has one of these, a comma may be part of a time, as in "Mon, 9 am".
const STRONG_MARKS: [char; 4] = [';', '|', '\n', '\r'];

/// Whom each student names in one column.
pub struct NamedStudents {
    /// Nobody names themselves.
    pub by_student: IndexVec<StudentIndex, Vec<StudentIndex>>,
    /// One for each name that fits no student, or several.
    pub findings: Vec<Finding>,
}

pub fn named_students(students: &Students, column: usize) -> NamedStudents {
    let directory = StudentDirectory::new(students);
    let mut findings = Findings::default();
    let mut by_student = IndexVec::new();
    for student in students.indices() {
        let mut named = Vec::new();
        for name in names_in(students.cell(student, column), &directory) {
            let why_not = match directory.find(&name) {
                _ if directory.is_shared(&name) => {
                    "the name of several students. Write an ID or an address.".into()
                }
                Some(other) => {
                    named.extend((other != student).then_some(other));
                    continue;
                }
                None => format!(
                    "not among the students. The request does not count.{}",
                    directory.did_you_mean(&name)
                ),
            };
            let message = format!("{} names \"{name}\", which is {why_not}", students.name_or_id(student));
            findings.push(
                students
                    .finding(student, Some(&students.columns[column]), message)
                    .about(Subject::Student(student)),
            );
        }
        by_student.push(named);
    }
    NamedStudents { by_student, findings: findings.into_iter().collect() }
}

/// How many of the first `rows` filled cells name another student, and how many were looked at.
pub fn cells_naming_others(students: &Students, column: usize, rows: usize) -> (usize, usize) {
    let directory = StudentDirectory::new(students);
    let lists =
        students.indices().map(|student| (student, names_in(students.cell(student, column), &directory)));
    let (mut naming, mut filled) = (0, 0);
    for (student, names) in lists.filter(|(_, names)| !names.is_empty()).take(rows) {
        filled += 1;
        naming +=
            usize::from(names.iter().filter_map(|name| directory.find(name)).any(|other| other != student));
    }
    (naming, filled)
}

fn names_in(cell: &str, directory: &StudentDirectory) -> Vec<String> {
    let is_known = |name: &str| directory.find(name).is_some() || directory.is_shared(name);
    let means_nobody = |name: &str| is_nothing(name) || is_no_choice(name) || yes_or_no(name) == Some(false);
    let items = split(cell, is_known).into_iter();
    let names = items.flat_map(|item| {
        if is_known(item) {
            vec![item]
        } else {
            item.split(" and ").flat_map(|part| part.split(['&', '+'])).collect()
        }
    });
    names.map(str::trim).filter(|name| is_known(name) || !means_nobody(name)).map(str::to_owned).collect()
}

/// The times that one column lists.
pub struct ListedTimes {
    /// Each as it is first spelt, in order of first use.
    pub times: Vec<String>,
    /// Positions in `times`.
    pub by_student: IndexVec<StudentIndex, Vec<usize>>,
}

pub fn listed_times(students: &Students, column: usize) -> ListedTimes {
    let cells = students.indices().map(|student| students.cell(student, column));
    let has_strong_marks = cells.clone().any(|cell| cell.contains(STRONG_MARKS));
    let whole_items: BTreeSet<_> =
        cells.clone().flat_map(|cell| cell.split(STRONG_MARKS)).map(|item| key(item.trim())).collect();

    let mut times = Vec::new();
    let mut position_of = BTreeMap::new();
    let mut by_student = IndexVec::new();
    for cell in cells {
        let mut own = Vec::new();
        for item in cell.split(STRONG_MARKS) {
            let is_list =
                !has_strong_marks || item.split(',').all(|part| whole_items.contains(&key(part.trim())));
            let parts = item.split(|mark| is_list && mark == ',');
            for time in parts
                .map(|part| part.trim().trim_matches(['[', ']', '"', '\'']))
                .filter(|time| !is_nothing(time))
            {
                own.push(*position_of.entry(key(time)).or_insert_with(|| {
                    times.push(time.to_owned());
                    times.len() - 1
                }));
            }
        }
        by_student.push(own);
    }
    ListedTimes { times, by_student }
}
