//! The hard rules of one round as units that move whole, and the contradictions that need no search.
//!
//! A *unit* is a set of students whom together lists and picks join; most units are one student. Its
//! *head* is its lowest student, who stands for it. A unit is either *fixed* to a group or *movable*.

use std::collections::BTreeMap;
use std::ops::Range;

use super::apart::ApartLists;
use crate::base::index::TypedIndex;
use crate::solver::partition::problem::ContradictionKind::{
    ApartInOneGroup, GroupOverfull, TogetherAndApart, TooManyApart, TooManyTogether, TwoGroups,
};
use crate::solver::partition::problem::{
    Contradiction, GroupIndex, MemberIndex, PartitionProblem, PerGroup, PerMember, RoundIndex, RoundPlan,
    members_by_group, unit_heads,
};

/// The units of one round.
pub struct RoundUnits {
    head_of: PerMember<MemberIndex>,
    /// All students, with each unit's members side by side.
    by_unit: Vec<MemberIndex>,
    /// Where a student's unit lies in `by_unit`.
    span_of: PerMember<Range<u32>>,
    /// The group that a student's unit cannot leave.
    pub fixed: PerMember<Option<GroupIndex>>,
    /// The heads of the units that are not fixed, ascending.
    pub movable: Vec<MemberIndex>,
}

impl RoundUnits {
    pub fn new(
        problem: &PartitionProblem,
        round: RoundIndex,
        apart: &ApartLists,
    ) -> Result<Self, Contradiction> {
        let mut units = Self::joined(problem, round)?;
        for list in &apart.lists {
            units.check_apart(list, problem.groups)?;
        }
        units.check_sizes(problem)?;
        if !problem.sizes().are_listed() {
            units.fix_leaders(problem);
        }
        units.movable = units.head_of.keys().filter(|&student| units.is_movable_head(student)).collect();
        Ok(units)
    }

    /// The students of this student's unit, ascending.
    #[inline]
    pub fn unit(&self, student: MemberIndex) -> &[MemberIndex] {
        let span = &self.span_of[student];
        &self.by_unit[span.start.get()..span.end.get()]
    }

    /// Whether the student is a unit on their own.
    #[inline]
    pub fn is_single(&self, student: MemberIndex) -> bool {
        let span = &self.span_of[student];
        span.end - span.start == 1
    }

    pub fn is_head(&self, student: MemberIndex) -> bool {
        self.head_of[student] == student
    }

    #[inline]
    pub fn is_movable_head(&self, student: MemberIndex) -> bool {
        self.fixed[student].is_none() && self.is_head(student)
    }

    /// A partial round that has only the fixed students.
    pub fn fixed_plan(&self) -> RoundPlan {
        self.fixed.iter().map(|fixed| fixed.unwrap_or(GroupIndex::NONE)).collect()
    }

    /// The students who cannot leave each group.
    pub fn fixed_members(&self, groups: usize) -> PerGroup<Vec<MemberIndex>> {
        members_by_group(&self.fixed_plan(), groups)
    }

    /// Joins the students into units, and fixes each unit that has a fixed member.
    fn joined(problem: &PartitionProblem, round: RoundIndex) -> Result<Self, Contradiction> {
        let head_of = unit_heads(problem, round);
        let mut by_unit: Vec<MemberIndex> = head_of.keys().collect();
        by_unit.sort_by_key(|&student| head_of[student]);

        let mut span_of = PerMember::from(vec![0..0; problem.students]);
        let mut fixed = PerMember::from(vec![None; problem.students]);
        let mut start = 0;
        for unit in by_unit.chunk_by(|&a, &b| head_of[a] == head_of[b]) {
            let mut groups = unit.iter().filter_map(|&student| problem.fixed[round][student]);
            let group = groups.next();
            if groups.any(|other| Some(other) != group) {
                return Err(Contradiction::new(TwoGroups, unit.to_vec(), None));
            }

            let end = start + unit.len() as u32;
            for &student in unit {
                span_of[student] = start..end;
                fixed[student] = group;
            }
            start = end;
        }
        Ok(Self { head_of, by_unit, span_of, fixed, movable: Vec::new() })
    }

    fn check_apart(&self, list: &[MemberIndex], groups: usize) -> Result<(), Contradiction> {
        let mut by_head = BTreeMap::new();
        let mut by_group = BTreeMap::new();
        for &student in list {
            if by_head.insert(self.head_of[student], student).is_some() {
                return Err(Contradiction::new(TogetherAndApart, self.unit(student).to_vec(), None));
            }
            if let Some(group) = self.fixed[student]
                && let Some(other) = by_group.insert(group, student)
            {
                return Err(Contradiction::new(ApartInOneGroup, vec![other, student], Some(group)));
            }
        }
        if list.len() > groups {
            return Err(Contradiction::new(TooManyApart, list.to_vec(), None));
        }
        Ok(())
    }

    fn check_sizes(&self, problem: &PartitionProblem) -> Result<(), Contradiction> {
        let sizes = problem.sizes();
        for &student in &self.by_unit {
            let unit = self.unit(student);
            if unit.len() > sizes.largest {
                return Err(Contradiction::new(TooManyTogether, unit.to_vec(), None));
            }
        }

        let mut larger = 0;
        for (group, members) in self.fixed_members(problem.groups).into_iter_enumerated() {
            if !sizes.can_grow_to(group, members.len(), larger) {
                return Err(Contradiction::new(GroupOverfull, members, Some(group)));
            }
            larger += usize::from(sizes.is_larger(members.len()));
        }
        Ok(())
    }

    /// Empty groups of even sizes are interchangeable. So if no other group lacks a leader, fixing each movable leader
    /// to one of them loses no plan, and it tightens the bound and shrinks the search.
    fn fix_leaders(&mut self, problem: &PartitionProblem) {
        let mut has_leader = PerGroup::from(vec![false; problem.groups]);
        for group in problem.leaders.iter().filter_map(|&leader| self.fixed[leader]) {
            has_leader[group] = true;
        }
        if self.fixed.iter().flatten().any(|&group| !has_leader[group]) {
            return;
        }

        let mut empty_groups = has_leader.keys().filter(|&group| !has_leader[group]);
        let mut fixed = self.fixed.clone();
        for &leader in &problem.leaders {
            if fixed[leader].is_none() {
                let group = empty_groups.next();
                for &student in self.unit(leader) {
                    fixed[student] = group;
                }
            }
        }
        self.fixed = fixed;
    }
}
