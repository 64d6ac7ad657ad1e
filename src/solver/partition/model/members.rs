//! Who is in which group, in a whole or partial plan. It knows nothing of rules or costs.

use crate::base::index::TypedIndex;
use crate::solver::partition::problem::{
    GroupIndex, GroupSizes, MemberIndex, PartitionProblem, PerRound, Plan, RoundIndex,
};

/// One student and one group of one round, which they are in or might join.
#[derive(Clone, Copy)]
pub struct StudentInGroup {
    pub student: MemberIndex,
    pub round: RoundIndex,
    pub group: GroupIndex,
    /// The group's row in the tables that cover all rounds: `round × groups + group`.
    pub row: usize,
}

/// A plan that can be read both ways: the group of a student, and the members of a group.
#[derive(Clone)]
pub struct GroupMembers<'a> {
    pub plan: Plan,
    groups: usize,
    sizes: GroupSizes<'a>,
    /// `sizes.largest` cells per row, of which the first `size_of[row]` are in use.
    members: Vec<MemberIndex>,
    size_of: Vec<u32>,
    /// How many groups have the larger size.
    larger: PerRound<usize>,
}

impl<'a> GroupMembers<'a> {
    pub fn empty(problem: &'a PartitionProblem) -> Self {
        let rows = problem.rounds * problem.groups;
        let sizes = problem.sizes();
        Self {
            plan: vec![vec![GroupIndex::NONE; problem.students].into(); problem.rounds].into(),
            groups: problem.groups,
            sizes,
            members: vec![MemberIndex::default(); rows * sizes.largest],
            size_of: vec![0; rows],
            larger: vec![0; problem.rounds].into(),
        }
    }

    #[inline(always)]
    pub fn row(&self, round: RoundIndex, group: GroupIndex) -> usize {
        round.get() * self.groups + group.get()
    }

    #[inline(always)]
    pub fn group_of(&self, round: RoundIndex, student: MemberIndex) -> GroupIndex {
        self.plan[round][student]
    }

    #[inline(always)]
    pub fn membership(&self, round: RoundIndex, student: MemberIndex, group: GroupIndex) -> StudentInGroup {
        StudentInGroup { student, round, group, row: self.row(round, group) }
    }

    /// The membership that a student has now. They must be in a group.
    #[inline(always)]
    pub fn membership_of(&self, round: RoundIndex, student: MemberIndex) -> StudentInGroup {
        self.membership(round, student, self.group_of(round, student))
    }

    /// The members of a group, in no particular order.
    #[inline(always)]
    pub fn in_row(&self, row: usize) -> &[MemberIndex] {
        &self.members[row * self.sizes.largest..][..self.size(row)]
    }

    #[inline(always)]
    pub fn size(&self, row: usize) -> usize {
        self.size_of[row] as usize
    }

    /// Whether the sizes allow `extra` more students in the group.
    #[inline]
    pub fn has_room(&self, round: RoundIndex, group: GroupIndex, extra: usize) -> bool {
        self.sizes.can_grow_to(group, self.size(self.row(round, group)) + extra, self.larger[round])
    }

    #[inline]
    pub fn add(&mut self, StudentInGroup { student, round, group, row }: StudentInGroup) {
        let size = self.size(row);
        self.members[row * self.sizes.largest + size] = student;
        self.size_of[row] += 1;
        self.larger[round] += usize::from(self.sizes.is_larger(size + 1));
        self.plan[round][student] = group;
    }

    #[inline]
    pub fn remove(&mut self, StudentInGroup { student, round, row, .. }: StudentInGroup) {
        let size = self.size(row);
        let members = &mut self.members[row * self.sizes.largest..][..size];
        let position =
            members.iter().rposition(|&member| member == student).expect("a student is in their group");
        members[position] = members[size - 1];
        self.size_of[row] -= 1;
        self.larger[round] -= usize::from(self.sizes.is_larger(size));
        self.plan[round][student] = GroupIndex::NONE;
    }
}
