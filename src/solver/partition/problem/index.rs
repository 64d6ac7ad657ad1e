//! How the solver numbers students, groups, rounds and rules, and the lists that those numbers index.

use crate::base::index::{IndexVec, index_type};

index_type!(
    /// A student, by their position among those who are put in groups.
    pub MemberIndex
);
index_type!(
    /// A group, by its position within a round.
    pub GroupIndex
);
index_type!(
    /// A round, by its position in the plan.
    pub RoundIndex
);
index_type!(
    /// A rule, by its position in the problem.
    pub RuleIndex
);

impl GroupIndex {
    /// The group of a student who has none yet, in a partial plan. An `Option` would double a plan's size.
    pub(in crate::solver::partition) const NONE: Self = Self(u32::MAX);
}

impl RoundIndex {
    pub const FIRST: Self = Self(0);

    /// The rounds before this one, in order.
    pub fn earlier(self) -> impl DoubleEndedIterator<Item = Self> {
        (0..self.0).map(Self)
    }
}

pub type PerMember<T> = IndexVec<MemberIndex, T>;
pub type PerGroup<T> = IndexVec<GroupIndex, T>;
pub type PerRound<T> = IndexVec<RoundIndex, T>;

/// Two different students, the lower index first.
pub type MemberPair = (MemberIndex, MemberIndex);

/// Each student's group in one round.
pub type RoundPlan = PerMember<GroupIndex>;

/// Each student's group in every round.
pub type Plan = PerRound<RoundPlan>;

/// Overwrites a plan with another of the same shape, without allocating.
pub fn copy_plan(from: &Plan, to: &mut Plan) {
    for (from, to) in from.iter().zip(to) {
        to.copy_from_slice(from);
    }
}

/// The students of each group, ascending. The round may be partial.
pub fn members_by_group(group_of: &RoundPlan, groups: usize) -> PerGroup<Vec<MemberIndex>> {
    let mut members = PerGroup::from(vec![Vec::new(); groups]);
    for (student, &group) in group_of.iter_enumerated() {
        if group != GroupIndex::NONE {
            members[group].push(student);
        }
    }
    members
}
