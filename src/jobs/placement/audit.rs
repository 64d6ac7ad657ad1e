//! Checks a matching that was made elsewhere against the caps, and sets it beside the result.

use std::collections::BTreeMap;

use super::Placement;
use super::failure::owner;
use super::result::Figures;
use super::rules::{Cap, CapKind};
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::count;
use crate::input::AssignmentRow;
use crate::jobs::by_hand::{ByHand, Violation};
use crate::report::{Doc, DocAndJson, Link};
use crate::solver::assignment::NO_CAP;

impl Placement {
    /// Everyone's first choice, which is how Mobility Online stores a finished matching.
    pub fn first_choices(&self) -> (String, Vec<AssignmentRow>) {
        let (rules, students) = (self.rules(), &self.request.input.students);
        let row = |student: StudentIndex| AssignmentRow {
            row: students.rows[student] as usize,
            student: rules.student_id(student).into(),
            place: rules.places().choices.lists[student]
                .first()
                .map_or("", |choice| rules.place_id(choice.place))
                .into(),
        };
        (students.file.clone(), self.students().map(row).collect())
    }

    fn place_in_row(&self, row: &AssignmentRow) -> Option<PlaceIndex> {
        self.rules().places().ids.find(&row.place).filter(|_| !row.place.is_empty())
    }

    /// Unknown places, and rows that go against a pin or a forbid.
    fn remark_on_rows(&self, read: &mut ByHand) {
        let (rules, places) = (self.rules(), self.rules().places());
        for (student, row) in read.rows.clone() {
            let (id, pin) = (&row.student, self.place_of(student).filter(|_| self.is_pinned(student)));
            let message = match (self.place_in_row(row), pin) {
                (None, _) if !row.place.is_empty() => {
                    read.unknown_places.push(&row.place);
                    let hint = read.hint(&places.ids, &row.place);
                    format!("{id} is at \"{}\", which is not a known {}.{hint}", row.place, places.noun)
                }
                (place, Some(pin)) if place != Some(pin) => {
                    format!("{id} is pinned to {}, but is not there.", rules.place_label(pin))
                }
                (Some(place), _) if self.is_forbidden(student, place) => {
                    format!("{id} is at {}, which is forbidden to them.", rules.place_label(place))
                }
                _ => continue,
            };
            read.remark(row, message);
        }
    }

    fn broken_cap<'a>(&self, cap: &Cap, students: Vec<&'a str>) -> Violation<'a> {
        let (rules, used) = (self.rules(), students.len());
        let bound = if used < cap.min as usize {
            format!("needs {}", cap.min)
        } else {
            format!("allows {}", cap.max)
        };
        let which = cap.semester.map(|_| format!(", {}", rules.cap_label(cap))).unwrap_or_default();
        Violation {
            place: match (cap.kind, cap.place) {
                (CapKind::Supervisor(_), _) | (_, None) => rules.cap_name(cap).replacen("supervisor ", "", 1),
                (_, Some(place)) => rules.place_id(place).to_owned(),
            },
            quota: rules.cap_name(cap),
            semester: cap.semester,
            min: cap.min,
            max: Some(cap.max).filter(|&max| max != NO_CAP),
            used,
            students,
            text: format!("{}{which}: {bound}, has {used}", owner(rules, cap)),
            link: cap.place.map_or(Link::None, Link::Place),
        }
    }

    /// A student's further rows take seats too.
    fn violations(&self, read: &ByHand) -> Result<Vec<Violation<'_>>> {
        let rules = self.rules();
        let mut holders = vec![Vec::new(); rules.base().caps.all.len()];
        let mut refused: BTreeMap<(PlaceIndex, String), Vec<&str>> = BTreeMap::new();
        let rows =
            read.rows.iter().map(|(&student, &row)| (student, row)).chain(read.repeats.iter().copied());
        for (student, place) in rows.filter_map(|(student, row)| Some((student, self.place_in_row(row)?))) {
            rules.check_known(student, place)?;
            let id = rules.student_id(student);
            rules.caps_for(student, place).iter().for_each(|&cap| holders[cap as usize].push(id));
            if !rules.accepts(student, place) {
                refused.entry((place, rules.refusal(student, place))).or_default().push(id);
            }
        }
        let caps = rules.base().caps.all.iter().zip(holders);
        let broken = caps.filter(|(cap, holders)| !(cap.min..=cap.max).contains(&(holders.len() as u32)));
        let refused = refused.into_iter().map(|((place, quota), students)| Violation {
            text: format!(
                "{}: has no row for {quota}, but has {}",
                rules.place_with_id(place),
                students.len()
            ),
            place: rules.place_id(place).into(),
            quota,
            max: Some(0),
            used: students.len(),
            students,
            link: Link::Place(place),
            ..Violation::default()
        });
        Ok(broken.map(|(cap, holders)| self.broken_cap(cap, holders)).chain(refused).collect())
    }

    /// `file` is where the rows come from, and `name` what to call them.
    pub fn audit(&self, name: &str, file: &str, rows: &[AssignmentRow]) -> Result<DocAndJson> {
        let (rules, mut read) = (self.rules(), ByHand::read(&self.request, file, rows));
        self.remark_on_rows(&mut read);
        let violations = self.violations(&read)?;
        let given = |student: StudentIndex| self.place_in_row(read.rows.get(&student)?);
        let figures =
            Figures::of(rules, self.students().map(|student| rules.worth_at(student, given(student))));
        let mut doc = Doc::titled(format!("Check of {name}"));
        let own = self.own_name();
        doc.table(Figures::header(rules), [self.figures.cells(own, rules), figures.cells(name, rules)]);
        let differing = self.students().filter(|&student| given(student) != self.place_of(student)).count();
        doc.aside(format!("The two differ in {}.", count(differing, "student")));
        let off_list = figures.placed - figures.ranks.iter().sum::<usize>();
        if off_list > 0 && !rules.has_satisfaction() {
            doc.aside(format!("Placed off their list, which adds no cost: {}.", count(off_list, "student")));
        }
        Ok(read.answer(doc, [self.figures.json(own, rules), figures.json(name, rules)], "cap", &violations))
    }
}
