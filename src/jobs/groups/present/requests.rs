//! Which of a student's requests were met, and when a group can meet.

use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::list;
use crate::jobs::groups::grouping::{Grouping, PlannedGroup};
use crate::report::{Doc, Link, Tone};
use crate::solver::partition::{MemberIndex, RuleData, RuleIndex, common_slots};

const MOST_TIMES_LISTED: usize = 12;

impl Grouping {
    /// Adds a line for each student whom this one names. It adds nothing if there is none.
    pub(super) fn describe_requests(&self, student: StudentIndex, doc: &mut Doc) {
        let Some(member) = self.setup.members.find(student) else { return };
        let mut requests = Vec::new();
        for rule in &self.setup.problem.rules {
            match &rule.kind {
                RuleData::With(wishes) => {
                    requests.extend(wishes[member].named.iter().map(|&other| (other, true)))
                }
                RuleData::Avoid(named) => requests.extend(named[member].iter().map(|&other| (other, false))),
                _ => {}
            }
        }
        if !requests.is_empty() {
            doc.heading("Requests");
        }
        for (other, wants_together) in requests {
            let rounds_met = self
                .solved
                .plan
                .iter()
                .filter(|group_of| (group_of[member] == group_of[other]) == wants_together)
                .count();
            let outcome = match rounds_met {
                0 if self.setup.division.part_of[member] != self.setup.division.part_of[other] => {
                    format!(
                        "not met, as they are in {}",
                        self.setup.division.parts[self.setup.division.part_of[other]].name
                    )
                }
                0 => "not met".into(),
                all if all == self.rounds().get() => "met".into(),
                some => format!("met in {some} of {} rounds", self.rounds()),
            };
            let request = if wants_together { "With" } else { "Not with" };
            let tone = if rounds_met == 0 { Tone::Warning } else { Tone::Plain };
            let link = Link::Student(self.setup.members.students[other]);
            doc.line(format!("{request} {}: {outcome}.", self.member_name(other)), tone, 0, link);
        }
    }

    /// Adds a line for each rule on common hours that the group has some for.
    pub(super) fn describe_meeting_times(&self, group: PlannedGroup, doc: &mut Doc) {
        let members: Vec<_> =
            self.members(group).iter().filter_map(|&student| self.setup.members.find(student)).collect();
        for rule in self.setup.rules.keys() {
            let times = self.meeting_times(rule, &members);
            if !times.is_empty() {
                doc.text(format!("Can meet: {}.", list(times, MOST_TIMES_LISTED)));
            }
        }
    }

    /// The times at which all these members are free. There are none under other kinds of rule.
    pub(super) fn meeting_times(&self, rule: RuleIndex, members: &[MemberIndex]) -> Vec<&str> {
        let RuleData::Overlap { free, .. } = &self.setup.problem.rules[rule].kind else { return Vec::new() };
        let names = &self.setup.rules[rule].slots;
        common_slots(free, members)
            .into_iter()
            .filter_map(|slot| names.get(slot))
            .map(String::as_str)
            .collect()
    }

    pub(super) fn member_name(&self, member: MemberIndex) -> String {
        self.setup.students().name_or_id(self.setup.members.students[member])
    }
}
