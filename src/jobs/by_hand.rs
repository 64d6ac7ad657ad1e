//! A result that was made elsewhere: whom its rows name, and the report of what they break.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::request::Request;
use crate::base::error::Finding;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::{count, did_you_mean, list};
use crate::input::{AssignmentRow, Names};
use crate::report::{Doc, DocAndJson, Link, Tone};

/// The longest that a list on the page gets. The JSON has no limit.
const MOST_SHOWN: usize = 500;
const MOST_STUDENTS_PER_VIOLATION: usize = 12;
/// Each suggestion looks at every name, so only the first findings get one.
const MOST_SUGGESTIONS: usize = 50;

/// A cap or hard rule that does not hold. Scripts rely on its field names.
#[derive(Default, Serialize)]
pub struct Violation<'a> {
    /// The ID of the place or supervisor, or the name of the group.
    pub place: String,
    /// The name of the cap or rule.
    pub quota: String,
    pub semester: Option<u8>,
    pub min: u32,
    pub max: Option<u32>,
    /// How many `students` there are.
    pub used: usize,
    pub students: Vec<&'a str>,
    /// What is wrong, in words, without the students.
    #[serde(skip)]
    pub text: String,
    #[serde(skip)]
    pub link: Link,
}

/// The rows of a result that was made by hand, matched to the students, and what is odd about them.
#[derive(Default)]
pub struct ByHand<'a> {
    file: &'a str,
    /// The first row of each student who takes part.
    pub rows: BTreeMap<StudentIndex, &'a AssignmentRow>,
    /// The further rows that give a student another place than their first.
    pub repeats: Vec<(StudentIndex, &'a AssignmentRow)>,
    /// The job adds to these, as only it knows its places.
    pub unknown_places: Vec<&'a str>,
    unknown_students: Vec<&'a str>,
    /// The IDs of those who take part, but have no row.
    missing_students: Vec<&'a str>,
    findings: Vec<Finding>,
}

impl<'a> ByHand<'a> {
    pub fn read(request: &'a Request, file: &'a str, rows: &'a [AssignmentRow]) -> Self {
        let ids = &request.input.students.ids;
        let is_taking_part = request.taking_part();
        let mut by_hand = Self { file, ..Self::default() };
        for row in rows {
            let id = &row.student;
            match ids.find(id) {
                Some(student) if is_taking_part[student] => by_hand.add_row(student, row),
                Some(_) => by_hand.remark(row, format!("{id} is withdrawn, and is not counted.")),
                None => {
                    by_hand.unknown_students.push(id);
                    by_hand.remark(row, format!("\"{id}\" is not a known student.{}", by_hand.hint(ids, id)));
                }
            }
        }

        for student in ids.indices() {
            if is_taking_part[student] && !by_hand.rows.contains_key(&student) {
                by_hand.missing_students.push(ids.get(student));
            }
        }
        by_hand
    }

    fn add_row(&mut self, student: StudentIndex, row: &'a AssignmentRow) {
        let Some(&first) = self.rows.get(&student) else {
            self.rows.insert(student, row);
            return;
        };
        if first.place != row.place {
            self.repeats.push((student, row));
        }
        self.remark(row, format!("{} comes more than once: see row {}.", row.student, first.row));
    }

    /// A sentence to append that suggests the name nearest to `text`, or nothing.
    pub fn hint(&self, names: &Names<impl TypedIndex>, text: &str) -> String {
        if self.findings.len() >= MOST_SUGGESTIONS {
            return String::new();
        }
        did_you_mean(names.suggest(text))
    }

    /// Adds a finding about one row.
    pub fn remark(&mut self, row: &AssignmentRow, message: String) {
        self.findings.push(Finding { row: Some(row.row), ..Finding::in_file(self.file, message) });
    }

    /// Completes the report. `doc` and `results` already set the figures of the two results side by side.
    /// `rule_noun` is the word for what can be broken, such as "cap".
    pub fn answer(
        mut self,
        mut doc: Doc,
        results: [Value; 2],
        rule_noun: &str,
        violations: &[Violation],
    ) -> DocAndJson {
        self.findings.sort_by_key(|finding| finding.row);
        add_violations(&mut doc, rule_noun, violations);
        self.add_findings(&mut doc);
        if violations.len().max(self.findings.len()) > MOST_SHOWN {
            doc.aside(format!("Each list stops at {MOST_SHOWN}; compare --json has them all."));
        }
        self.add_missing_students(&mut doc);
        DocAndJson { doc, json: self.into_json(results, violations) }
    }

    fn add_findings(&self, doc: &mut Doc) {
        if self.findings.is_empty() {
            return;
        }
        doc.heading(format!("{} to look at", count(self.findings.len(), "row")));
        for finding in self.findings.iter().take(MOST_SHOWN) {
            doc.text(finding.to_string());
        }
    }

    fn add_missing_students(&self, doc: &mut Doc) {
        if self.missing_students.is_empty() {
            return;
        }
        let amount = count(self.missing_students.len(), "student");
        doc.heading(format!("{amount} missing, and counted as not placed"));
        doc.text(list(&self.missing_students, MOST_SHOWN));
    }

    fn into_json(mut self, results: [Value; 2], violations: &[Violation]) -> Value {
        for id in &self.missing_students {
            self.findings
                .push(Finding::in_file(self.file, format!("{id} is missing, and counts as not placed.")));
        }
        self.unknown_places.sort_unstable();
        self.unknown_places.dedup();
        json!({
            "results": results,
            "violations": violations,
            "unknown_places": self.unknown_places,
            "unknown_students": self.unknown_students,
            "missing_students": self.missing_students,
            "findings": self.findings,
        })
    }
}

fn add_violations(doc: &mut Doc, rule_noun: &str, violations: &[Violation]) {
    doc.heading(match violations.len() {
        0 => format!("Every {rule_noun} holds"),
        amount => count(amount, &format!("broken {rule_noun}")),
    });
    for violation in violations.iter().take(MOST_SHOWN) {
        doc.line(&violation.text, Tone::Warning, 0, violation.link.clone());
        if !violation.students.is_empty() {
            doc.indented(list(&violation.students, MOST_STUDENTS_PER_VIOLATION));
        }
    }
}
