//! Checks a matching that was made elsewhere against the rules, and sets it beside the result.

use std::collections::BTreeMap;

use super::figure_rows::{figures_header, figures_json, figures_row, own_name};
use crate::base::error::Result;
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::base::text::count;
use crate::input::AssignmentRow;
use crate::jobs::by_hand::{ByHand, Violation};
use crate::jobs::placement::matching::Figures;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapList, CapUnit};
use crate::report::{Doc, DocAndJson, Link};

impl Placement {
    /// The name of the students' table, and everyone's first choice in it as their place. That is how
    /// Mobility Online stores a finished matching.
    pub fn first_choices(&self) -> (String, Vec<AssignmentRow>) {
        let students = self.input().student_table();
        let mut rows = Vec::new();
        for student in self.students() {
            let first = self.input().written_choices(student).first();
            rows.push(AssignmentRow {
                row: students.rows[student] as usize,
                student: self.student_id(student).into(),
                place: first.map_or("", |choice| self.place_id(choice.place)).into(),
                semester: None,
            });
        }
        (students.file.clone(), rows)
    }

    /// `file` is where the rows come from, and `name` what to call them.
    pub fn audit(&self, name: &str, file: &str, rows: &[AssignmentRow]) -> Result<DocAndJson> {
        let mut by_hand = ByHand::read(&self.request, file, rows);
        for (student, row) in by_hand.rows.clone() {
            self.remark_on_row(&mut by_hand, student, row);
        }
        let violations = self.violations(&by_hand)?;

        let place_by_hand = |student| self.place_in_row(by_hand.rows.get(&student)?);
        let valuations =
            self.students().map(|student| (student, self.rules().valuation(student, place_by_hand(student))));
        let figures = Figures::of(self.rules(), valuations);
        let differing =
            self.students().filter(|&student| place_by_hand(student) != self.place_of(student)).count();

        let own_name = own_name(self);
        let mut doc = Doc::titled(format!("Check of {name}"));
        doc.table(figures_header(self), [figures_row(own_name, self.figures()), figures_row(name, &figures)]);
        doc.aside(format!("The two differ in {}.", count(differing, "student")));
        if let Some(remark) = self.wording.phrases().off_list_remark
            && figures.off_list() > 0
        {
            doc.aside(format!("{remark}: {}.", count(figures.off_list(), "student")));
        }

        let results = [figures_json(own_name, self.figures()), figures_json(name, &figures)];
        Ok(by_hand.answer(doc, results, "cap", &violations))
    }

    /// `None` if the row has no place, or one that is not known.
    fn place_in_row(&self, row: &AssignmentRow) -> Option<PlaceIndex> {
        if row.place.is_empty() { None } else { self.places().ids.find(&row.place) }
    }

    /// Adds a finding if the row names an unknown place, or goes against a pin or a forbid.
    fn remark_on_row<'a>(&self, by_hand: &mut ByHand<'a>, student: StudentIndex, row: &'a AssignmentRow) {
        let input = self.input();
        let id = &row.student;
        let place = self.place_in_row(row);

        if place.is_none() && !row.place.is_empty() {
            let hint = by_hand.hint(&input.places().ids, &row.place);
            let noun = &input.places().noun;
            by_hand.unknown_places.push(&row.place);
            by_hand.remark(row, format!("{id} is at \"{}\", which is not a known {noun}.{hint}", row.place));
        } else if let Some(pin) = self.pins.place_of(student)
            && place != Some(pin)
        {
            by_hand.remark(row, format!("{id} is pinned to {}, but is not there.", input.place_label(pin)));
        } else if let Some(place) = place
            && self.is_forbidden(student, place)
        {
            by_hand
                .remark(row, format!("{id} is at {}, which is forbidden to them.", input.place_label(place)));
        }
    }

    /// The caps that the rows break, and then the places that have students whom they do not accept.
    fn violations(&self, by_hand: &ByHand) -> Result<Vec<Violation<'_>>> {
        let rules = self.rules();
        let eligibility = &rules.eligibility;
        let mut holders: IndexVec<CapIndex, Vec<&str>> = vec![Vec::new(); rules.caps().all.len()].into();
        let mut refused: BTreeMap<(PlaceIndex, (String, bool)), Vec<&str>> = BTreeMap::new();

        // A student's further rows take seats too.
        let first_rows = by_hand.rows.iter().map(|(&student, &row)| (student, row));
        let mut rows: Vec<_> = first_rows.chain(by_hand.repeats.iter().copied()).collect();
        // Those whose semester is open go last, so that they can take one that has room.
        rows.sort_by_key(|&(student, _)| eligibility.is_flexible(student));
        for (student, row) in rows {
            let Some(place) = self.place_in_row(row) else { continue };
            eligibility.ensure_caps_are_known(student, place)?;
            let id = self.student_id(student);
            for cap in self.caps_by_hand(student, place, &holders) {
                holders[cap].push(id);
            }
            if eligibility.refusal(student, place).is_some() {
                let rule = (eligibility.refusing_rule(student, place), eligibility.accepts(student, place));
                refused.entry((place, rule)).or_default().push(id);
            }
        }

        let mut violations = self.closure_violations(by_hand);
        for (cap, students) in holders.into_iter_enumerated() {
            violations.extend(self.broken_cap(cap, students));
        }
        for ((place, (rule, is_accepted)), students) in refused {
            let breach = if is_accepted {
                format!("{rule}, which shuts out {}", count(students.len(), "student"))
            } else {
                format!("has no row for {rule}, but has {}", students.len())
            };
            violations.push(self.refused_students(place, rule, &breach, students));
        }
        Ok(violations)
    }

    /// The caps that a student counts against at a place. A row does not say in which semester, so where that is
    /// open, it is one that has room beside `holders`, and of two the one in this result.
    fn caps_by_hand(
        &self,
        student: StudentIndex,
        place: PlaceIndex,
        holders: &IndexVec<CapIndex, Vec<&str>>,
    ) -> CapList {
        let rules = self.rules();
        let has_room =
            |&cap: &CapIndex| (holders[cap].len() as u32 + 1) * rules.cap(cap).step() <= rules.cap(cap).max;
        let stays = rules
            .eligibility
            .stays(student, place)
            .map(|stay| (stay, rules.eligibility.caps_for(student, stay)));
        let likeliest = stays.min_by_key(|(stay, caps)| {
            (!caps.iter().all(has_room), self.matching.stay_of(student) != Some(*stay))
        });
        likeliest.map(|(_, caps)| caps).unwrap_or_default()
    }

    /// `None` if the cap holds with these students. One whom it counts twice is there twice.
    fn broken_cap<'a>(&self, cap: CapIndex, mut students: Vec<&'a str>) -> Option<Violation<'a>> {
        let rules = self.rules();
        let bounds = rules.cap(cap);
        let used = students.len() * bounds.step() as usize;
        if bounds.unit != CapUnit::Students {
            students.dedup();
        }
        let bound = if used < bounds.min as usize {
            format!("needs {}", bounds.min)
        } else if used > bounds.max as usize {
            format!("allows {}", bounds.max)
        } else {
            return None;
        };

        let which = rules.cap_name_among_others(cap).map(|name| format!(", {name}")).unwrap_or_default();
        let (owner_id, _) = self.wording.edited_maximum(cap);
        Some(Violation {
            place: owner_id.into(),
            quota: rules.cap_name(cap),
            semester: bounds.semester,
            min: bounds.min,
            max: bounds.limit(),
            used,
            students,
            text: format!("{}{which}: {bound}, has {used}", rules.cap_owner(cap)),
            link: bounds.place.map_or(Link::None, Link::Place),
        })
    }

    /// Students whom a place does not accept, as a broken cap of 0.
    fn refused_students<'a>(
        &self,
        place: PlaceIndex,
        rule: String,
        breach: &str,
        students: Vec<&'a str>,
    ) -> Violation<'a> {
        let name = self.input().place_with_id(place);
        Violation {
            text: format!("{name}: {breach}"),
            place: self.place_id(place).into(),
            quota: rule,
            semester: None,
            min: 0,
            max: Some(0),
            used: students.len(),
            students,
            link: Link::Place(place),
        }
    }
}
