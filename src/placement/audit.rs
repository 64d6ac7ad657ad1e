//! Checks a matching that was made elsewhere against the caps, and sets it beside the result.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::Placement;
use super::failure::owner;
use super::result::Figures;
use super::rules::CapKind;
use crate::error::{Finding, Result};
use crate::input::Assigned;
use crate::report::{Answer, Doc, Link, Tone};
use crate::text::{count, did_you_mean, list};

#[derive(Default)]
struct Reading {
    place_of: BTreeMap<u32, Option<u32>>,
    /// Rows beyond the first for one student: they take seats too.
    repeats: Vec<(u32, u32)>,
    unknown_places: Vec<String>,
    unknown_students: Vec<String>,
    findings: Vec<Finding>,
}

impl Placement {
    /// Everyone's first choice, which is how Mobility Online stores a finished matching.
    pub fn first_choices(&self) -> (String, Vec<Assigned>) {
        let (rules, students) = (self.rules(), &self.brief.input.students);
        let row = |student: u32| Assigned {
            row: students.rows[student as usize] as usize,
            student: rules.student_id(student).into(),
            place: rules.places().choices.lists[student]
                .first()
                .map_or("", |choice| rules.place_id(choice.place))
                .into(),
        };
        (students.file.clone(), self.students().map(row).collect())
    }

    fn read_rows(&self, file: &str, rows: &[Assigned]) -> Reading {
        const SUGGESTIONS: usize = 50;
        let (students, places, mut read) =
            (&self.brief.input.students.ids, &self.rules().places().ids, Reading::default());
        for row in rows {
            let hint = |names: &crate::input::Names, text: &str| {
                did_you_mean((read.findings.len() < SUGGESTIONS).then(|| names.suggest(text)).flatten())
            };
            let place = places.find(&row.place).filter(|_| !row.place.is_empty());
            let problem = match students.find(&row.student) {
                None => {
                    read.unknown_students.push(row.student.clone());
                    Some(format!(
                        "\"{}\" is not a known student.{}",
                        row.student,
                        hint(students, &row.student)
                    ))
                }
                Some(student) if !self.is_present(student) => {
                    Some(format!("{} is withdrawn, and is not counted.", row.student))
                }
                Some(student) if read.place_of.contains_key(&student) => {
                    read.repeats.extend(
                        place.filter(|_| read.place_of[&student] != place).map(|place| (student, place)),
                    );
                    Some(format!("{} comes more than once.", row.student))
                }
                Some(student) => {
                    read.place_of.insert(student, place);
                    (place.is_none() && !row.place.is_empty()).then(|| {
                        read.unknown_places.push(row.place.clone());
                        let noun = &self.rules().places().noun;
                        format!(
                            "{} is at \"{}\", which is not a known {noun}.{}",
                            row.student,
                            row.place,
                            hint(places, &row.place)
                        )
                    })
                }
            };
            read.findings.extend(
                problem.map(|message| Finding { row: Some(row.row), ..Finding::in_file(file, message) }),
            );
        }
        read.unknown_places.sort_unstable();
        read.unknown_places.dedup();
        read
    }

    /// Each broken cap, in words and as JSON.
    fn violations(&self, read: &Reading) -> Result<Vec<(String, Link, Value)>> {
        let rules = self.rules();
        let mut holders = vec![Vec::new(); rules.base().caps.all.len()];
        let mut refused: BTreeMap<(u32, String), Vec<&str>> = BTreeMap::new();
        for (student, place) in read
            .place_of
            .iter()
            .filter_map(|(&student, &place)| Some((student, place?)))
            .chain(read.repeats.iter().copied())
        {
            rules.check_known(student, place)?;
            rules
                .caps_for(student, place)
                .iter()
                .for_each(|&cap| holders[cap as usize].push(rules.student_id(student)));
            if !rules.accepts(student, place) {
                refused
                    .entry((place, rules.refusal(student, place)))
                    .or_default()
                    .push(rules.student_id(student));
            }
        }
        let caps = rules.base().caps.all.iter().zip(holders);
        let broken = caps.filter(|(cap, holders)| !(cap.min..=cap.max).contains(&(holders.len() as u32))).map(|(cap, holders)| {
            let bound = if holders.len() < cap.min as usize { format!("needs {}", cap.min) } else { format!("allows {}", cap.max) };
            let who = if holders.is_empty() { String::new() } else { format!(": {}", list(&holders, 12)) };
            let text = format!("{}, {}: {bound}, has {}{who}", owner(rules, cap), rules.cap_label(cap), holders.len());
            let place = match (cap.kind, cap.place) {
                (CapKind::Supervisor(_), _) | (_, None) => rules.cap_name(cap).trim_start_matches("supervisor ").to_owned(),
                (_, Some(place)) => rules.place_id(place).to_owned(),
            };
            let json = json!({"place": place, "quota": rules.cap_name(cap), "semester": cap.semester, "min": cap.min,
                "max": cap.max, "used": holders.len(), "students": holders});
            (text, cap.place.map_or(Link::None, Link::Place), json)
        });
        let refused = refused.into_iter().map(|((place, quota), students)| {
            let text = format!("{} has no row for {quota}, but has {}", rules.place_name(place), list(&students, 12));
            let json = json!({"place": rules.place_id(place), "quota": quota, "semester": null, "min": 0, "max": 0,
                "used": students.len(), "students": students});
            (text, Link::Place(place), json)
        });
        Ok(broken.chain(refused).collect())
    }

    /// `file` is where the rows come from, and `name` what to call them.
    pub fn audit(&self, name: &str, file: &str, rows: &[Assigned]) -> Result<Answer> {
        const MOST_SHOWN: usize = 500;
        let (rules, read) = (self.rules(), self.read_rows(file, rows));
        let violations = self.violations(&read)?;
        let given = |student: u32| read.place_of.get(&student).copied().flatten();
        let figures =
            Figures::of(rules, self.students().map(|student| rules.worth_at(student, given(student))));
        let missing: Vec<&str> =
            self.students().filter(|s| !read.place_of.contains_key(s)).map(|s| rules.student_id(s)).collect();
        let own = if self.is_baseline() { "present" } else { "optimum" };

        let mut doc = Doc::titled(format!("Check of {name}"));
        doc.table(Figures::header(rules), [self.figures.cells(own, rules), figures.cells(name, rules)]);
        doc.aside(format!(
            "The two differ in {}.",
            count(self.students().filter(|&s| given(s) != self.place(s)).count(), "student")
        ));
        doc.heading(if violations.is_empty() {
            "Every cap holds".into()
        } else {
            count(violations.len(), "broken cap")
        });
        violations
            .iter()
            .take(MOST_SHOWN)
            .for_each(|(text, link, _)| doc.line(text, Tone::Warning, 0, link.clone()));
        if !read.findings.is_empty() {
            doc.heading(format!("{} that cannot be used as written", count(read.findings.len(), "row")));
            read.findings.iter().take(MOST_SHOWN).for_each(|finding| doc.text(finding.to_string()));
        }
        if !missing.is_empty() {
            doc.heading(format!("{} missing, counted as unmatched", count(missing.len(), "student")));
            doc.text(list(&missing, MOST_SHOWN));
        }
        let absent = missing
            .iter()
            .map(|student| Finding::in_file(file, format!("{student} is missing, and counts as unmatched.")));
        let json = json!({
            "results": [self.figures.json(own, rules), figures.json(name, rules)],
            "violations": violations.into_iter().map(|(.., json)| json).collect::<Value>(),
            "unknown_places": read.unknown_places,
            "unknown_students": read.unknown_students,
            "missing_students": missing,
            "findings": read.findings.into_iter().chain(absent).collect::<Vec<_>>(),
        });
        Ok(Answer { doc, json })
    }
}
