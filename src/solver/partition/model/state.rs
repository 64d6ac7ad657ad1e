//! A plan, whole or partial, with its cost and the running counts that price a move without a recount.

use super::cost::PlanCost;
use super::members::GroupMembers;
use super::partition_model::{MovableUnit, PartitionModel};
use super::terms::{Tallies, TermTally};
use super::units::RoundUnits;
use crate::solver::partition::problem::{GroupIndex, MemberIndex, Plan, RoundIndex, RoundPlan};

#[derive(Clone)]
pub struct PlanState<'a> {
    pub model: &'a PartitionModel<'a>,
    pub cost: PlanCost,
    groups: GroupMembers<'a>,
    tallies: Tallies<'a>,
}

impl<'a> PlanState<'a> {
    pub fn of_plan(model: &'a PartitionModel<'a>, plan: &Plan) -> Self {
        let mut state = Self {
            model,
            cost: (model.rounds * model.groups) as PlanCost * model.terms.empty_group_cost(),
            groups: GroupMembers::empty(model.problem),
            tallies: Tallies::empty(&model.terms, model.problem),
        };
        state.load(plan);
        state
    }

    /// A partial plan with only the students who cannot move.
    pub fn of_fixed_members(model: &'a PartitionModel<'a>) -> Self {
        Self::of_plan(model, &model.units.iter().map(RoundUnits::fixed_plan).collect())
    }

    /// Becomes another plan, by moving only the students whose groups differ.
    pub fn load(&mut self, plan: &Plan) {
        for (round, group_of) in plan.iter_enumerated() {
            self.load_round(round, group_of);
        }
    }

    pub fn load_round(&mut self, round: RoundIndex, group_of: &RoundPlan) {
        let moved: Vec<MemberIndex> =
            group_of.keys().filter(|&student| self.group_of(round, student) != group_of[student]).collect();
        for &student in &moved {
            if self.group_of(round, student) != GroupIndex::NONE {
                self.remove(round, student);
            }
        }
        for &student in &moved {
            if group_of[student] != GroupIndex::NONE {
                self.insert(round, student, group_of[student]);
            }
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.groups.plan
    }

    pub fn into_plan(self) -> Plan {
        self.groups.plan
    }

    #[inline]
    pub fn group_of(&self, round: RoundIndex, student: MemberIndex) -> GroupIndex {
        self.groups.group_of(round, student)
    }

    #[inline]
    pub fn members(&self, round: RoundIndex, group: GroupIndex) -> &[MemberIndex] {
        self.groups.in_row(self.groups.row(round, group))
    }

    #[inline]
    pub fn size(&self, round: RoundIndex, group: GroupIndex) -> usize {
        self.groups.size(self.groups.row(round, group))
    }

    /// Whether the sizes allow `extra` more students in the group.
    pub fn has_room(&self, round: RoundIndex, group: GroupIndex, extra: usize) -> bool {
        self.groups.has_room(round, group, extra)
    }

    /// Whether the apart lists let `student` into the group, once `leaving` have left it.
    #[inline(always)]
    pub fn apart_allows(
        &self,
        round: RoundIndex,
        group: GroupIndex,
        student: MemberIndex,
        leaving: &[MemberIndex],
    ) -> bool {
        // Most students are on no list, so the scan of the members is kept out of line.
        !self.model.apart.names(student) || !self.has_member_to_avoid(round, group, student, leaving)
    }

    #[inline(never)]
    fn has_member_to_avoid(
        &self,
        round: RoundIndex,
        group: GroupIndex,
        student: MemberIndex,
        leaving: &[MemberIndex],
    ) -> bool {
        let members = self.members(round, group);
        members.iter().any(|member| self.model.apart.separates(student, *member) && !leaving.contains(member))
    }

    /// Whether the hard rules let all these students into the group.
    pub fn admits(&self, round: RoundIndex, group: GroupIndex, students: &[MemberIndex]) -> bool {
        self.has_room(round, group, students.len())
            && students.iter().all(|&student| self.apart_allows(round, group, student, &[]))
    }

    /// Puts a student who has no group in one that has room.
    pub fn insert(&mut self, round: RoundIndex, student: MemberIndex, group: GroupIndex) {
        self.cost += self.join_cost(round, student, group);
        let joining = self.groups.membership(round, student, group);
        self.tallies.add(&self.groups, joining);
        self.groups.add(joining);
    }

    pub fn remove(&mut self, round: RoundIndex, student: MemberIndex) {
        self.cost += self.leave_cost(round, student);
        let leaving = self.groups.membership_of(round, student);
        self.groups.remove(leaving);
        self.tallies.remove(&self.groups, leaving);
    }

    pub fn insert_all(&mut self, round: RoundIndex, students: &[MemberIndex], group: GroupIndex) {
        for &student in students {
            self.insert(round, student, group);
        }
    }

    /// Goes backwards, so that it undoes `insert_all` without reordering the other members.
    pub fn remove_all(&mut self, round: RoundIndex, students: &[MemberIndex]) {
        for &student in students.iter().rev() {
            self.remove(round, student);
        }
    }

    /// What one group costs, with each pair that also meets in another round.
    pub fn group_cost(&mut self, round: RoundIndex, group: GroupIndex) -> PlanCost {
        let members = self.members(round, group).to_vec();
        let with_members = self.cost;
        self.remove_all(round, &members);
        let cost = with_members - self.cost + self.model.terms.empty_group_cost();
        self.insert_all(round, &members, group);
        cost
    }

    /// The change in cost if `student` joins a group that has room and that they are not in.
    pub fn join_cost(&self, round: RoundIndex, student: MemberIndex, group: GroupIndex) -> PlanCost {
        self.tallies.join_cost(&self.groups, self.groups.membership(round, student, group))
    }

    /// The change in cost if `student` leaves their group.
    pub fn leave_cost(&self, round: RoundIndex, student: MemberIndex) -> PlanCost {
        self.tallies.leave_cost(&self.groups, self.groups.membership_of(round, student))
    }

    /// The change in cost if two students of different groups swap.
    pub fn swap_cost(&self, round: RoundIndex, a: MemberIndex, b: MemberIndex) -> PlanCost {
        let groups = &self.groups;
        self.tallies.swap_cost(groups, groups.membership_of(round, a), groups.membership_of(round, b))
    }

    /// Whether some rule could gain if another student stood in for one of this unit.
    pub fn is_conflicted(&self, unit: MovableUnit) -> bool {
        self.model.students_of(unit).iter().any(|&student| {
            self.tallies.is_conflicted(&self.groups, self.groups.membership_of(unit.round, student))
        })
    }
}
