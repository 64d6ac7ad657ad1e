//! Each student's own email address.

use foldhash::HashMap;

use crate::base::error::{Error, Finding, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{did_you_mean, nearest, words};
use crate::input::{Students, find_column};
use crate::jobs::request::Request;

/// With one of these in its header, a column has the addresses of other people.
const OTHER_PEOPLE: [&str; 14] = [
    "supervisor",
    "advisor",
    "adviser",
    "tutor",
    "mentor",
    "coordinator",
    "partner",
    "teammate",
    "friend",
    "parent",
    "guardian",
    "emergency",
    "referee",
    "teacher",
];

pub struct Addresses<'a> {
    students: &'a Students,
    /// A place in the students' columns. Without one, their IDs may be addresses.
    column: Option<usize>,
}

impl<'a> Addresses<'a> {
    pub fn new(request: &'a Request) -> Result<Self> {
        let students = &request.input.students;
        let column = match &request.settings.export.email_column {
            Some(header) if header.eq_ignore_ascii_case(&students.id_column) => None,
            Some(header) => Some(find_column(students, header).ok_or_else(|| {
                let meant = did_you_mean(nearest(header, students.columns.iter().map(String::as_str)));
                Error::input(format!(
                    "export.email_column: {} has no column \"{header}\".{meant}",
                    students.file
                ))
            })?),
            None if students.ids.iter().filter(|id| is_address(id)).count() * 2 > students.count() => None,
            None => own_column(students),
        };
        Ok(Self { students, column })
    }

    fn cell(&self, student: StudentIndex) -> &'a str {
        let cell =
            self.column.map_or(self.students.ids.get(student), |column| self.students.cell(student, column));
        cell.strip_prefix("mailto:").unwrap_or(cell)
    }

    /// It is blank unless the cell holds one address, and nothing else.
    pub fn of(&self, student: StudentIndex) -> &'a str {
        Some(self.cell(student)).filter(|cell| is_address(cell)).unwrap_or_default()
    }

    /// One for each of these students who has no address, or that of another.
    pub fn findings(&self, among: &[StudentIndex]) -> Vec<Finding> {
        let students = self.students;
        if self.column.is_none() && among.iter().all(|&student| self.of(student).is_empty()) {
            let message = "no student has an email address. Add a column \"Email\", or name it with export.email_column.";
            return vec![Finding::in_file(&students.file, message)];
        }
        let header = self.column.map_or(&students.id_column, |column| &students.columns[column]);
        let mut owners: HashMap<String, StudentIndex> = HashMap::default();
        let mut findings = Vec::new();
        for &student in among {
            let fault = match self.of(student) {
                "" if self.cell(student).is_empty() => "has no email address".into(),
                "" => format!("has no email address: \"{}\" is not one", self.cell(student)),
                address => match owners.insert(address.to_lowercase(), student) {
                    Some(other) => format!("has the same email address as {}", students.ids.get(other)),
                    None => continue,
                },
            };
            findings.push(students.finding(
                student,
                Some(header),
                format!("{} {fault}.", students.ids.get(student)),
            ));
        }
        findings
    }
}

/// The first column that has mostly addresses, of those whose header says so if there are any.
fn own_column(students: &Students) -> Option<usize> {
    let is_own = |&column: &usize| {
        !words(&students.columns[column])
            .iter()
            .any(|word| OTHER_PEOPLE.iter().any(|other| word.starts_with(other)))
    };
    let has_addresses = |&column: &usize| {
        let filled =
            students.indices().map(|student| students.cell(student, column)).filter(|cell| !cell.is_empty());
        filled.clone().filter(|cell| cell.contains('@')).count() * 2 > filled.count()
    };
    let by_header = students.email_columns.iter().copied().filter(is_own);
    let is_plainly_named = |&column: &usize| words(&students.columns[column]).len() <= 2;
    let others = (0..students.columns.len()).filter(is_own).filter(is_plainly_named);
    by_header.clone().chain(others).find(has_addresses).or(by_header.clone().next())
}

fn is_address(text: &str) -> bool {
    let Some((mailbox, domain)) = text.split_once('@') else { return false };
    let is_made_of = |part: &str, signs: &str| {
        !part.is_empty() && part.chars().all(|letter| letter.is_alphanumeric() || signs.contains(letter))
    };
    is_made_of(mailbox, ".-_+'&#=") && is_made_of(domain, ".-")
}
