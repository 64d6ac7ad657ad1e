//! Checks groups that were made elsewhere against the hard rules, and sets them beside the first round.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::grouping::Grouping;
use super::present::penalty_text;
use super::setup::{GroupsSetup, PenaltyShare};
use crate::base::error::{Finding, Result};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::{count, list};
use crate::edits::Edit;
use crate::input::{AssignmentRow, Roster};
use crate::jobs::by_hand::{ByHand, Violation};
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson, Figure};
use crate::solver::partition::{
    self, GroupIndex, MemberIndex, PerMember, Plan, RoundIndex, RoundPlan, Section,
};

impl Grouping {
    /// Checks the groups that the rows of a file give.
    pub fn audit(&self, roster: &Roster, file: &str, rows: &[AssignmentRow]) -> Result<DocAndJson> {
        let setup = &self.setup;
        let mut by_hand = ByHand::read(&setup.request, file, rows);
        let given = GivenGroups::new(setup, &by_hand.rows);
        if given.names.is_empty() {
            let remedy =
                "no known student has a group here. Give a table with the columns Student and Group.";
            return Err(Finding::in_file(file, remedy).into());
        }
        for row in by_hand.rows.clone().into_values().filter(|row| row.place.is_empty()) {
            by_hand.remark(row, format!("{} has no group.", row.student));
        }

        let first_round = self.conflicts.iter().filter(|conflict| conflict.round == RoundIndex::FIRST);
        let ours = AuditedRound {
            name: if self.solved.proven { "optimum" } else { "present" },
            placed: setup.members.count(),
            shares: setup.penalty_shares(first_round),
        };
        let theirs =
            AuditedRound { name: file, placed: given.placed(), shares: given.penalty_shares(roster)? };

        let mut doc = Doc::titled(format!("Check of {file}"));
        doc.table(["", ours.name, theirs.name], side_by_side(&ours, &theirs));
        if given.names.len() != setup.problem.groups {
            let has = count(given.names.len(), "group");
            doc.aside(format!("It has {has}, and the settings ask for {}.", self.group_count()));
        }
        Ok(by_hand.answer(doc, [ours.json(), theirs.json()], "hard rule", &given.violations()))
    }
}

/// The figures of one of the two rounds that are set side by side.
struct AuditedRound<'a> {
    name: &'a str,
    placed: usize,
    shares: Vec<PenaltyShare>,
}

impl AuditedRound<'_> {
    fn penalty(&self) -> f64 {
        self.shares.iter().map(|share| share.penalty).sum()
    }

    fn json(&self) -> Value {
        json!({"name": self.name, "objective": Figure(self.penalty()), "placed": self.placed, "ranks": []})
    }
}

fn side_by_side(ours: &AuditedRound, theirs: &AuditedRound) -> Vec<Vec<String>> {
    let mut rows = vec![vec!["Penalty".into(), penalty_text(ours.penalty()), penalty_text(theirs.penalty())]];
    for (our, their) in ours.shares.iter().zip(&theirs.shares) {
        rows.push(vec![our.label.clone(), penalty_text(our.penalty), penalty_text(their.penalty)]);
    }
    rows
}

/// The groups that a file gives, by the names that it has for them.
struct GivenGroups<'a> {
    setup: &'a GroupsSetup,
    /// `None` if the file leaves a member out, or gives them no group.
    group_of: PerMember<Option<&'a str>>,
    /// Sorted and distinct.
    names: Vec<&'a str>,
}

impl<'a> GivenGroups<'a> {
    fn new(setup: &'a GroupsSetup, rows: &BTreeMap<StudentIndex, &'a AssignmentRow>) -> Self {
        let mut group_of = PerMember::new();
        for student in &setup.members.students {
            let name = rows.get(student).map(|&row| row.place.as_str());
            group_of.push(name.filter(|name| !name.is_empty()));
        }
        let names: BTreeSet<&str> = group_of.iter().flatten().copied().collect();
        Self { setup, group_of, names: names.into_iter().collect() }
    }

    fn placed(&self) -> usize {
        self.group_of.iter().flatten().count()
    }

    /// Each rule's share of the penalty. Those without a group are left out of every count.
    fn penalty_shares(&self, roster: &Roster) -> Result<Vec<PenaltyShare>> {
        let settings = [
            ("groups.count", self.names.len().to_string()),
            ("groups.rounds", "1".into()),
            ("groups.sizes", String::new()),
            ("groups.within", String::new()),
        ];
        let mut request =
            Request { ignores_hard_rules: true, ..self.setup.request.with_settings(&settings)? };
        for (member, group) in self.group_of.iter_enumerated() {
            if group.is_none() {
                request.edits.apply(Edit::Withdraw { student: self.setup.member_id(member).into() }.to(""));
            }
        }

        // The new problem has only the students with a group, and so numbers them anew.
        let mut placed_only = GroupsSetup::new(roster, &request)?;
        let in_whole =
            placed_only.members.students.iter().filter_map(|&student| self.setup.members.find(student));
        let mut groups: PerMember<(usize, &str)> = in_whole
            .map(|member| (self.setup.division.part_of[member], self.group_of[member].unwrap_or_default()))
            .collect();
        // If a group crosses parts, the averages can only be those of everyone.
        if !self.within_violations().is_empty() {
            groups.iter_mut().for_each(|(part, _)| *part = 0);
        }
        let (group_of, sections) = numbered_by_part(&groups);
        placed_only.problem.sections = sections;
        let conflicts = partition::conflicts(&placed_only.problem, &Plan::from(vec![group_of]));
        Ok(placed_only.penalty_shares(&conflicts))
    }

    /// Every hard rule that these groups break.
    fn violations(&self) -> Vec<Violation<'a>> {
        let problem = &self.setup.problem;
        let mut found = self.size_violations();
        found.extend(self.within_violations());
        found.extend(self.apart_violations("leaders", "leaders", &problem.leaders));
        for list in &problem.apart {
            found.extend(self.apart_violations("apart", "who must be apart", list));
        }
        for pick in &problem.picks {
            found.extend(self.together_violation("picks", &[pick.leader, pick.student]));
        }
        for list in &problem.together {
            found.extend(self.together_violation("together", list));
        }
        found.extend(self.group_of.keys().filter_map(|member| self.fixed_violation(member)));
        found
    }

    fn size_violations(&self) -> Vec<Violation<'a>> {
        let problem = &self.setup.problem;
        let ranges = problem.size_ranges();
        let mut is_matched = vec![false; problem.groups];
        let mut found = Vec::new();
        for (group, members) in self.members_by_group() {
            let size = members.len();
            let mut own_groups =
                self.setup.division.parts[self.setup.division.part_of[members[0]]].section.groups.clone();
            let least = own_groups.clone().map(|own| *ranges.raw[own].start()).min().unwrap_or(0);
            let most = own_groups.clone().map(|own| *ranges.raw[own].end()).max().unwrap_or(0);
            // A listed size serves only one group.
            if let Some(own) = own_groups.find(|&own| ranges.raw[own].contains(&size) && !is_matched[own]) {
                is_matched[own] = !problem.listed_sizes.is_empty();
                continue;
            }
            let limit = if size < least {
                format!("needs {least}")
            } else if size > most {
                format!("allows {most}")
            } else {
                "needs another of the listed sizes".into()
            };
            let text = format!("Group {group}: {limit}, has {size}");
            found.push(Violation {
                min: u32::new(least),
                max: Some(u32::new(most)),
                ..violation("size", group, self.ids(&members), text)
            });
        }
        found
    }

    fn within_violations(&self) -> Vec<Violation<'a>> {
        let division = &self.setup.division;
        let mut found = Vec::new();
        for (group, members) in self.members_by_group() {
            let parts: BTreeSet<usize> = members.iter().map(|&member| division.part_of[member]).collect();
            if parts.len() > 1 {
                let names = list(parts.into_iter().map(|part| &division.parts[part].name), 6);
                found.push(violation(
                    "within",
                    group,
                    self.ids(&members),
                    format!("Group {group}: mixes {names}"),
                ));
            }
        }
        found
    }

    /// The members of each group, in file order.
    fn members_by_group(&self) -> BTreeMap<&'a str, Vec<MemberIndex>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (_, member) in self.setup.members.in_file_order() {
            if let Some(group) = self.group_of[member] {
                groups.entry(group).or_default().push(member);
            }
        }
        groups
    }

    fn ids(&self, members: &[MemberIndex]) -> Vec<&'a str> {
        members.iter().map(|&member| self.setup.member_id(member)).collect()
    }

    /// One for each group that has several of these members, who are described as `who`.
    fn apart_violations(&self, rule: &str, who: &str, members: &[MemberIndex]) -> Vec<Violation<'a>> {
        let mut found = Vec::new();
        for (group, ids) in self.ids_by_group(members) {
            if ids.len() > 1 {
                let text = format!("Group {group}: has {} {who}", ids.len());
                found.push(Violation { max: Some(1), ..violation(rule, group, ids, text) });
            }
        }
        found
    }

    fn together_violation(&self, rule: &str, members: &[MemberIndex]) -> Option<Violation<'a>> {
        let groups = self.ids_by_group(members);
        if groups.len() < 2 {
            return None;
        }
        let first = *groups.keys().next()?;
        let text = format!("Must be together, but are in groups {}", list(groups.keys(), 9));
        Some(violation(rule, first, groups.into_values().flatten().collect(), text))
    }

    fn fixed_violation(&self, member: MemberIndex) -> Option<Violation<'a>> {
        let fixed_number = self.setup.problem.fixed[RoundIndex::FIRST][member]?.get() + 1;
        let group = self.group_of[member]?;
        // A group with a name has no number to compare.
        let number: u32 = group.parse().ok()?;
        if number.get() == fixed_number {
            return None;
        }
        let text = format!("Group {group}: has someone who is fixed to group {fixed_number}");
        Some(Violation {
            max: Some(0),
            ..violation("fixed", group, vec![self.setup.member_id(member)], text)
        })
    }

    /// The IDs of those of `members` who have a group, by group, in file order.
    fn ids_by_group(&self, members: &[MemberIndex]) -> BTreeMap<&'a str, Vec<&'a str>> {
        let mut members = members.to_vec();
        members.sort_unstable_by_key(|&member| self.setup.members.students[member]);
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for member in members {
            if let Some(group) = self.group_of[member] {
                groups.entry(group).or_default().push(self.setup.member_id(member));
            }
        }
        groups
    }
}

/// Numbers the groups, each given as a part and a name, so that those of one part make up a section.
fn numbered_by_part(groups: &PerMember<(usize, &str)>) -> (RoundPlan, Vec<Section>) {
    let mut distinct = groups.raw.clone();
    distinct.sort_unstable();
    distinct.dedup();
    let mut sections = BTreeMap::<usize, Section>::new();
    let mut group_of = RoundPlan::new();
    for (member, group @ &(part, _)) in groups.iter_enumerated() {
        group_of.push(GroupIndex::new(distinct.partition_point(|other| other < group)));
        let own = distinct.partition_point(|other| other.0 < part)
            ..distinct.partition_point(|other| other.0 <= part);
        sections.entry(part).or_insert(Section { members: Vec::new(), groups: own }).members.push(member);
    }
    (group_of, sections.into_values().collect())
}

/// A violation of the named hard rule, with neither a least nor a most.
fn violation<'a>(rule: &str, group: &str, students: Vec<&'a str>, text: String) -> Violation<'a> {
    Violation {
        place: group.into(),
        quota: rule.into(),
        used: students.len(),
        students,
        text,
        ..Violation::default()
    }
}
