//! A problem of its own for each section, and the way between its numbers and those of the whole.

use crate::base::index::TypedIndex;
use crate::solver::partition::problem::{
    Contradiction, ContradictionKind, GroupIndex, LeaderPick, MemberIndex, PartitionProblem, PartnerWish,
    PerGroup, PerMember, Plan, RoundIndex, RoundPlan, Rule, RuleData, Section,
};

/// One section, in which students and groups are numbered from 0.
pub struct SectionProblem<'a> {
    pub section: &'a Section,
    pub problem: PartitionProblem,
}

/// Where a student of the whole problem is.
#[derive(Clone, Copy, Default)]
struct Position {
    section: usize,
    member: MemberIndex,
}

fn positions(whole: &PartitionProblem) -> PerMember<Position> {
    let mut position_of = PerMember::from(vec![Position::default(); whole.students]);
    for (section, Section { members, .. }) in whole.sections.iter().enumerate() {
        for (member, &student) in members.iter().enumerate() {
            position_of[student] = Position { section, member: MemberIndex::new(member) };
        }
    }
    position_of
}

/// Fails if a hard rule joins two sections. `split` leaves such rules out.
pub fn check_hard_rules_fit(whole: &PartitionProblem) -> Result<(), Contradiction> {
    let position_of = positions(whole);
    for (a, b) in whole.together_pairs(RoundIndex::FIRST) {
        if position_of[a].section != position_of[b].section {
            return Err(Contradiction::new(ContradictionKind::TwoSections, vec![a, b], None));
        }
    }
    whole.fixed.iter().try_for_each(|fixed| check_own_sections(whole, |student| fixed[student]))
}

/// Fails if some student has a group of another section.
pub fn check_own_sections(
    whole: &PartitionProblem,
    group_of: impl Fn(MemberIndex) -> Option<GroupIndex>,
) -> Result<(), Contradiction> {
    for section in &whole.sections {
        for &student in &section.members {
            if group_of(student).is_some_and(|group| !section.groups.contains(&group.get())) {
                return Err(Contradiction::new(
                    ContradictionKind::OtherSection,
                    vec![student],
                    group_of(student),
                ));
            }
        }
    }
    Ok(())
}

pub fn split(whole: &PartitionProblem) -> Vec<SectionProblem<'_>> {
    let position_of = positions(whole);
    let mut parts: Vec<_> =
        whole.sections.iter().map(|section| SectionProblem::new(whole, section, &position_of)).collect();
    let in_one_section = |a: MemberIndex, b: MemberIndex| {
        let (a, b) = (position_of[a], position_of[b]);
        (a.section == b.section).then_some((a.section, a.member, b.member))
    };

    for Position { section, member } in whole.greedy_order.iter().map(|&student| position_of[student]) {
        parts[section].problem.greedy_order.push(member);
    }
    for Position { section, member } in whole.leaders.iter().map(|&leader| position_of[leader]) {
        parts[section].problem.leaders.push(member);
    }
    for (section, leader, student) in
        whole.picks.iter().filter_map(|pick| in_one_section(pick.leader, pick.student))
    {
        parts[section].problem.picks.push(LeaderPick { leader, student });
    }
    for (section, a, b) in whole.met.iter().filter_map(|&(a, b)| in_one_section(a, b)) {
        parts[section].problem.met.push((a, b));
    }
    for (section, list) in whole.together.iter().flat_map(|list| split_list(list, &position_of)) {
        parts[section].problem.together.push(list);
    }
    for (section, list) in whole.apart.iter().flat_map(|list| split_list(list, &position_of)) {
        parts[section].problem.apart.push(list);
    }
    parts
}

/// The students of a list in each section that has some.
fn split_list(list: &[MemberIndex], position_of: &PerMember<Position>) -> Vec<(usize, Vec<MemberIndex>)> {
    let mut found: Vec<Position> = list.iter().map(|&student| position_of[student]).collect();
    found.sort_by_key(|position| position.section);
    let by_section = found.chunk_by(|a, b| a.section == b.section);
    by_section.map(|run| (run[0].section, run.iter().map(|position| position.member).collect())).collect()
}

impl<'a> SectionProblem<'a> {
    /// The lists of students are still empty.
    fn new(whole: &PartitionProblem, section: &'a Section, position_of: &PerMember<Position>) -> Self {
        let fixed_in_round = |fixed: &PerMember<Option<GroupIndex>>| {
            section.members.iter().map(|&student| own_group(section, fixed[student]?)).collect()
        };
        let rule_here =
            |rule: &Rule| Rule { weight: rule.weight, kind: restricted(&rule.kind, section, position_of) };
        let problem = PartitionProblem {
            listed_sizes: whole.listed_sizes.get(section.groups.clone()).unwrap_or_default().to_vec(),
            fixed: whole.fixed.iter().map(fixed_in_round).collect(),
            rules: whole.rules.iter().map(rule_here).collect(),
            repeat_weight: whole.repeat_weight,
            repeats_rise: whole.repeats_rise,
            greedy_order: Vec::new(),
            ..PartitionProblem::new(section.members.len(), section.groups.len(), whole.rounds)
        };
        Self { section, problem }
    }

    pub fn whole_student(&self, member: MemberIndex) -> MemberIndex {
        self.section.members[member.get()]
    }

    pub fn whole_students(&self, members: &[MemberIndex]) -> Vec<MemberIndex> {
        members.iter().map(|&member| self.whole_student(member)).collect()
    }

    pub fn whole_group(&self, group: GroupIndex) -> GroupIndex {
        GroupIndex::new(self.section.groups.start + group.get())
    }

    pub fn whole_contradiction(&self, found: Contradiction) -> Contradiction {
        let group = found.group.map(|group| self.whole_group(group));
        Contradiction::new(found.kind, self.whole_students(&found.students), group)
    }

    /// The section's part of a plan. Those who are in groups of other sections go to its smallest groups.
    pub fn own_plan(&self, plan: &Plan) -> Plan {
        plan.iter().map(|group_of| self.own_round(group_of)).collect()
    }

    fn own_round(&self, group_of: &RoundPlan) -> RoundPlan {
        let known = self.section.members.iter().map(|&student| own_group(self.section, group_of[student]));
        let mut size_of = PerGroup::from(vec![0; self.problem.groups]);
        for group in known.clone().flatten() {
            size_of[group] += 1;
        }
        let mut by_size: Vec<GroupIndex> = size_of.keys().collect();
        by_size.sort_by_key(|&group| size_of[group]);
        let mut smallest = by_size.into_iter().cycle();
        known.filter_map(|group| group.or_else(|| smallest.next())).collect()
    }
}

fn own_group(section: &Section, group: GroupIndex) -> Option<GroupIndex> {
    section.groups.contains(&group.get()).then(|| GroupIndex::new(group.get() - section.groups.start))
}

/// A rule with only what it knows about the members of one section.
fn restricted(rule: &RuleData, section: &Section, position_of: &PerMember<Position>) -> RuleData {
    fn own<T: Clone>(all: &PerMember<T>, section: &Section) -> PerMember<T> {
        section.members.iter().map(|&student| all[student].clone()).collect()
    }
    let own_values = |values: &PerMember<Option<u32>>| renumbered(own(values, section));
    let those_here = |student: MemberIndex, named: &[MemberIndex]| -> Vec<MemberIndex> {
        let positions = named.iter().map(|&other| position_of[other]);
        positions
            .filter(|other| other.section == position_of[student].section)
            .map(|other| other.member)
            .collect()
    };
    let members = section.members.iter().copied();
    match rule {
        RuleData::Mix(values) => RuleData::Mix(own_values(values)),
        RuleData::Cluster(values) => RuleData::Cluster(own_values(values)),
        RuleData::NoneAlone(values) => RuleData::NoneAlone(own_values(values)),
        RuleData::Share(values) => RuleData::Share(own_values(values)),
        RuleData::Spread { has, tolerance } => {
            RuleData::Spread { has: own(has, section), tolerance: *tolerance }
        }
        RuleData::Cover(has) => RuleData::Cover(own(has, section)),
        RuleData::NotAlone(has) => RuleData::NotAlone(own(has, section)),
        RuleData::Count { has, min, max } => RuleData::Count { has: own(has, section), min: *min, max: *max },
        RuleData::Balance(numbers) => RuleData::Balance(own(numbers, section)),
        RuleData::Similar(numbers) => RuleData::Similar(own(numbers, section)),
        RuleData::Overlap { free, at_least } => {
            RuleData::Overlap { free: own(free, section), at_least: *at_least }
        }
        RuleData::Avoid(named) => {
            RuleData::Avoid(members.map(|student| those_here(student, &named[student])).collect())
        }
        RuleData::With(wishes) => {
            let wish_here = |student: MemberIndex| PartnerWish {
                named: those_here(student, &wishes[student].named),
                needed: wishes[student].needed,
            };
            RuleData::With(members.map(wish_here).collect())
        }
    }
}

/// The same values without gaps in their numbers, so that a section's tables stay small.
fn renumbered(values: PerMember<Option<u32>>) -> PerMember<Option<u32>> {
    let mut distinct: Vec<u32> = values.iter().flatten().copied().collect();
    distinct.sort_unstable();
    distinct.dedup();
    let number_of = |value: u32| distinct.partition_point(|&other| other < value) as u32;
    values.iter().map(|value| value.map(number_of)).collect()
}
