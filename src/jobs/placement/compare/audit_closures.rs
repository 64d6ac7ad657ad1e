//! Where a matching made by hand breaks the rules on what runs and on teams.

use std::collections::BTreeMap;

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::text::count;
use crate::jobs::by_hand::{ByHand, Violation};
use crate::jobs::placement::matching::Occupants;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::CapIndex;
use crate::report::Link;

impl Placement {
    /// A row does not say in which copy a student is, so a place is judged by its best division.
    pub(super) fn closure_violations(&self, by_hand: &ByHand) -> Vec<Violation<'_>> {
        let rules = self.rules();
        if rules.closure_rule().is_none() {
            return Vec::new();
        }
        let place_of = |student: StudentIndex| self.places().ids.find(&by_hand.rows.get(&student)?.place);
        let mut violations = Vec::new();
        for team in rules.input.teams.all() {
            if team.members.iter().any(|&member| place_of(member) != place_of(team.members[0])) {
                let text = format!("the joint application {} is parted", team.name);
                violations.push(self.closure_violation(
                    &team.name,
                    "team",
                    &team.members,
                    text,
                    Link::Student(team.members[0]),
                ));
            }
        }

        let mut students_at: BTreeMap<PlaceIndex, Vec<StudentIndex>> = BTreeMap::new();
        for (student, place) in self.students().filter_map(|student| Some((student, place_of(student)?))) {
            students_at.entry(place).or_default().push(student);
        }
        let mut running: BTreeMap<CapIndex, usize> = BTreeMap::new();
        for (place, students) in students_at {
            let Some(cap) = rules.caps().own_cap(place).map(|cap| rules.cap(cap)) else { continue };
            let copies = Occupants::of(rules, students.clone()).divided(cap);
            // A load beyond the bounds of all copies together is reported with the other caps.
            if copies.is_none()
                && cap.has_copy_rule()
                && (cap.min..=cap.max).contains(&(students.len() as u32))
            {
                let each = cap.each_copy();
                let text = format!(
                    "{}: runs with {} to {}, has {}",
                    self.place_name(place),
                    each.min,
                    each.max,
                    students.len()
                );
                let violation = self.closure_violation(
                    self.place_id(place),
                    "seats",
                    &students,
                    text,
                    Link::Place(place),
                );
                violations.push(Violation { min: each.min, max: Some(each.max), ..violation });
            }
            for &over in &rules.caps().of_place[place] {
                *running.entry(over).or_default() += copies.as_ref().map_or(1, Vec::len);
            }
        }

        for (cap, used) in running {
            if let Some(most) = rules.cap(cap).most_running.filter(|&most| used > most as usize) {
                let text = format!(
                    "{}: may run {}, runs {used}",
                    rules.cap_owner(cap),
                    count(most as usize, "project")
                );
                let link = rules.cap(cap).place.map_or(Link::None, Link::Place);
                let violation = self.closure_violation(
                    self.wording.edited_maximum(cap).0,
                    "max projects",
                    &[],
                    text,
                    link,
                );
                violations.push(Violation { max: Some(most), used, ..violation });
            }
        }
        violations
    }

    fn closure_violation(
        &self,
        owner: &str,
        rule: &str,
        students: &[StudentIndex],
        text: String,
        link: Link,
    ) -> Violation<'_> {
        Violation {
            place: owner.into(),
            quota: rule.into(),
            semester: None,
            min: 0,
            max: None,
            used: students.len(),
            students: students.iter().map(|&student| self.student_id(student)).collect(),
            text,
            link,
        }
    }
}
