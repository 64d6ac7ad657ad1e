//! A result that was made elsewhere: whom its rows name, and what they break.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::request::Request;
use crate::base::error::Finding;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::{count, did_you_mean, list};
use crate::input::{AssignmentRow, Names};
use crate::report::{Doc, DocAndJson, Link, Tone};

const MOST_SHOWN: usize = 500;
/// Each suggestion looks at every name.
const MOST_SUGGESTIONS: usize = 50;

/// A cap or hard rule that does not hold. Its field names are a promise.
#[derive(Default, Serialize)]
pub struct Violation<'a> {
    pub place: String,
    pub quota: String,
    pub semester: Option<u8>,
    pub min: u32,
    pub max: Option<u32>,
    pub used: usize,
    pub students: Vec<&'a str>,
    /// What is wrong, in words, without the students.
    #[serde(skip)]
    pub text: String,
    #[serde(skip)]
    pub link: Link,
}

#[derive(Default)]
pub struct ByHand<'a> {
    file: &'a str,
    /// Each student's first row, and then any further rows.
    pub rows: BTreeMap<StudentIndex, &'a AssignmentRow>,
    pub repeats: Vec<(StudentIndex, &'a AssignmentRow)>,
    pub unknown_places: Vec<&'a str>,
    unknown_students: Vec<&'a str>,
    missing: Vec<&'a str>,
    findings: Vec<Finding>,
}

impl<'a> ByHand<'a> {
    pub fn read(request: &'a Request, file: &'a str, rows: &'a [AssignmentRow]) -> Self {
        let (ids, present) = (&request.input.students.ids, request.taking_part());
        let mut read = Self { file, ..Self::default() };
        for row in rows {
            let id = &row.student;
            match ids.find(id) {
                None => {
                    read.unknown_students.push(id);
                    read.remark(row, format!("\"{id}\" is not a known student.{}", read.hint(ids, id)));
                }
                Some(student) if !present[student] => {
                    read.remark(row, format!("{id} is withdrawn, and is not counted."));
                }
                Some(student) => match read.rows.get(&student) {
                    Some(first) => {
                        let message = format!("{id} comes more than once: see row {}.", first.row);
                        read.repeats.extend((first.place != row.place).then_some((student, row)));
                        read.remark(row, message);
                    }
                    None => drop(read.rows.insert(student, row)),
                },
            }
        }
        let absent = ids.indices().filter(|s| present[*s] && !read.rows.contains_key(s));
        read.missing = absent.map(|student| ids.get(student)).collect();
        read
    }

    pub fn hint(&self, names: &Names<impl TypedIndex>, text: &str) -> String {
        did_you_mean((self.findings.len() < MOST_SUGGESTIONS).then(|| names.suggest(text)).flatten())
    }

    pub fn remark(&mut self, row: &AssignmentRow, message: String) {
        self.findings.push(Finding { row: Some(row.row), ..Finding::in_file(self.file, message) });
    }

    /// `doc` and `results` set the figures side by side. `bound` is the word for what can be broken.
    pub fn answer(
        mut self,
        mut doc: Doc,
        results: [Value; 2],
        bound: &str,
        broken: &[Violation],
    ) -> DocAndJson {
        doc.heading(match broken.len() {
            0 => format!("Every {bound} holds"),
            amount => count(amount, &format!("broken {bound}")),
        });
        for Violation { text, students, link, .. } in broken.iter().take(MOST_SHOWN) {
            doc.line(text, Tone::Warning, 0, link.clone());
            if !students.is_empty() {
                doc.indented(list(students, 12));
            }
        }
        self.findings.sort_by_key(|finding| finding.row);
        if !self.findings.is_empty() {
            doc.heading(format!("{} to look at", count(self.findings.len(), "row")));
            self.findings.iter().take(MOST_SHOWN).for_each(|finding| doc.text(finding.to_string()));
        }
        if broken.len().max(self.findings.len()) > MOST_SHOWN {
            doc.aside(format!("Each list stops at {MOST_SHOWN}; compare --json has them all."));
        }
        if !self.missing.is_empty() {
            doc.heading(format!(
                "{} missing, and counted as not placed",
                count(self.missing.len(), "student")
            ));
            doc.text(list(&self.missing, MOST_SHOWN));
        }
        let absent =
            |id: &&str| Finding::in_file(self.file, format!("{id} is missing, and counts as not placed."));
        self.findings.extend(self.missing.iter().map(absent));
        self.unknown_places.sort_unstable();
        self.unknown_places.dedup();
        let json = json!({
            "results": results,
            "violations": broken,
            "unknown_places": self.unknown_places,
            "unknown_students": self.unknown_students,
            "missing_students": self.missing,
            "findings": self.findings,
        });
        DocAndJson { doc, json }
    }
}
