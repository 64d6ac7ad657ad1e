//! Terms that look at all the members of a group at once. A move is priced by measuring the group again.
//! Share, similar, with, avoid, overlap, and not-alone without a value have this form.

use smallvec::SmallVec;

use super::tally::TermTally;
use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::members::{GroupMembers, StudentInGroup};
use crate::solver::partition::problem::{
    MemberIndex, PartitionProblem, PartnerWish, PerMember, TimeSlots, count_values,
};

/// Something for each member of a group. It needs no allocation in a group of a usual size.
type PerGroupMember<T> = SmallVec<[T; 16]>;

pub struct WholeGroupTerm {
    /// The cost of one unit of the measure.
    pub weight: PlanCost,
    pub measure: GroupMeasure,
}

/// What is measured in a group. An empty group measures 0.
pub enum GroupMeasure {
    Alone(PerMember<Option<u32>>),
    OffShare(Shares),
    /// The scores are weighted already.
    Range(PerMember<Option<PlanCost>>),
    UnmetWishes(PerMember<PartnerWish>),
    Avoided(PerMember<Vec<MemberIndex>>),
    MissingSlots {
        free: PerMember<TimeSlots>,
        at_least: usize,
    },
}

/// The students' values, with how many of each a group should have.
pub struct Shares {
    values: PerMember<Option<u32>>,
    /// How many students have each value.
    totals: Vec<usize>,
    /// For each size of group, how many it would lack if no member had a value.
    lacking_by_size: Vec<usize>,
}

impl Shares {
    pub fn new(values: &PerMember<Option<u32>>, largest: usize) -> Self {
        let totals = count_values(values);
        let mut descending = totals.clone();
        descending.sort_unstable_by(|a, b| b.cmp(a));
        let lacking = |size: usize| {
            descending.iter().map(|total| size * total / values.len()).take_while(|&least| least > 0).sum()
        };
        Self { values: values.clone(), lacking_by_size: (0..=largest).map(lacking).collect(), totals }
    }

    fn distance(&self, members: &[MemberIndex]) -> usize {
        let students = self.values.len();
        let mut distance = self.lacking_by_size[members.len()];
        for alike in sorted_values(&self.values, members).chunk_by(|a, b| a == b) {
            let scaled_share = members.len() * self.totals[alike[0] as usize];
            distance += alike.len().saturating_sub(scaled_share.div_ceil(students));
            distance -= alike.len().min(scaled_share / students);
        }
        distance
    }
}

impl WholeGroupTerm {
    pub fn cost(&self, members: &[MemberIndex]) -> PlanCost {
        let amount = match &self.measure {
            GroupMeasure::Alone(values) => sorted_values(values, members)
                .chunk_by(|a, b| a == b)
                .filter(|alike| alike.len() == 1)
                .count(),
            GroupMeasure::OffShare(shares) => shares.distance(members),
            GroupMeasure::Range(scores) => return range(scores, members),
            GroupMeasure::UnmetWishes(wishes) => {
                let own = members.iter().map(|&member| &wishes[member]);
                own.filter(|wish| count_among(&wish.named, members) < wish.needed).count()
            }
            GroupMeasure::Avoided(named) => {
                members.iter().map(|&member| count_among(&named[member], members)).sum()
            }
            GroupMeasure::MissingSlots { free, at_least } => missing_slots(free, *at_least, members),
        };
        self.weight * amount as PlanCost
    }

    /// Whether nobody can lower a group's cost by joining it.
    pub fn never_falls(&self) -> bool {
        matches!(
            self.measure,
            GroupMeasure::Range(_) | GroupMeasure::Avoided(_) | GroupMeasure::MissingSlots { .. }
        )
    }

    /// About how many nanoseconds this term takes to price a swap.
    pub fn swap_effort(&self, problem: &PartitionProblem) -> usize {
        let largest = problem.sizes().largest;
        let per_member = match &self.measure {
            GroupMeasure::Alone(_) | GroupMeasure::OffShare(_) => 8 * (largest.ilog2() as usize + 1),
            GroupMeasure::Range(_) => 4,
            GroupMeasure::UnmetWishes(_) | GroupMeasure::Avoided(_) => 12 + largest,
            GroupMeasure::MissingSlots { free, .. } => 5 * free.iter().next().map_or(0, Vec::len),
        };
        20 + per_member * largest
    }
}

fn sorted_values(values: &PerMember<Option<u32>>, members: &[MemberIndex]) -> PerGroupMember<u32> {
    let mut sorted: PerGroupMember<u32> = members.iter().filter_map(|&member| values[member]).collect();
    sorted.sort_unstable();
    sorted
}

fn range(scores: &PerMember<Option<PlanCost>>, members: &[MemberIndex]) -> PlanCost {
    let known = members.iter().filter_map(|&member| scores[member]);
    known.clone().max().unwrap_or(0) - known.min().unwrap_or(0)
}

fn count_among(named: &[MemberIndex], members: &[MemberIndex]) -> usize {
    named.iter().filter(|student| members.contains(student)).count()
}

fn missing_slots(free: &PerMember<TimeSlots>, at_least: usize, members: &[MemberIndex]) -> usize {
    let Some((&first, others)) = members.split_first() else { return 0 };
    let mut common = 0;
    for (position, &word) in free[first].iter().enumerate() {
        common += others.iter().fold(word, |word, &other| word & free[other][position]).count_ones() as usize;
    }
    at_least.saturating_sub(common)
}

#[derive(Clone)]
pub struct WholeGroupTally<'a> {
    terms: &'a [WholeGroupTerm],
    /// What all the terms cost, for each group of each round. It is empty if there is no term.
    cost_of_row: Vec<PlanCost>,
}

impl<'a> WholeGroupTally<'a> {
    pub fn empty(terms: &'a [WholeGroupTerm], problem: &PartitionProblem) -> Self {
        let rows = if terms.is_empty() { 0 } else { problem.rounds * problem.groups };
        Self { terms, cost_of_row: vec![0; rows] }
    }

    /// The change in a group's cost if one student may join and one may leave.
    #[inline(always)]
    fn delta(
        &self,
        groups: &GroupMembers,
        row: usize,
        joins: Option<MemberIndex>,
        leaves: Option<MemberIndex>,
    ) -> PlanCost {
        // Most problems have no such term, so the measuring is kept out of line.
        match self.cost_of_row.get(row) {
            Some(before) => self.cost_after(groups.in_row(row), joins, leaves) - before,
            None => 0,
        }
    }

    #[inline(never)]
    fn cost_after(
        &self,
        members: &[MemberIndex],
        joins: Option<MemberIndex>,
        leaves: Option<MemberIndex>,
    ) -> PlanCost {
        let mut after = PerGroupMember::from_slice(members);
        if let Some(position) = members.iter().position(|&member| Some(member) == leaves) {
            after.swap_remove(position);
        }
        after.extend(joins);
        self.terms.iter().map(|term| term.cost(&after)).sum()
    }

    #[inline(always)]
    fn measure_again(&mut self, groups: &GroupMembers, row: usize, joins: Option<MemberIndex>) {
        if !self.terms.is_empty() {
            self.cost_of_row[row] = self.cost_after(groups.in_row(row), joins, None);
        }
    }
}

impl TermTally for WholeGroupTally<'_> {
    #[inline(always)]
    fn join_cost(&self, groups: &GroupMembers, joining: StudentInGroup) -> PlanCost {
        self.delta(groups, joining.row, Some(joining.student), None)
    }

    #[inline(always)]
    fn leave_cost(&self, groups: &GroupMembers, leaving: StudentInGroup) -> PlanCost {
        self.delta(groups, leaving.row, None, Some(leaving.student))
    }

    #[inline(always)]
    fn swap_cost(&self, groups: &GroupMembers, a: StudentInGroup, b: StudentInGroup) -> PlanCost {
        self.delta(groups, a.row, Some(b.student), Some(a.student))
            + self.delta(groups, b.row, Some(a.student), Some(b.student))
    }

    #[inline(always)]
    fn is_conflicted(&self, _: &GroupMembers, member: StudentInGroup) -> bool {
        self.cost_of_row.get(member.row).is_some_and(|&cost| cost > 0)
    }

    #[inline(always)]
    fn add(&mut self, groups: &GroupMembers, joining: StudentInGroup) {
        self.measure_again(groups, joining.row, Some(joining.student));
    }

    #[inline(always)]
    fn remove(&mut self, groups: &GroupMembers, leaving: StudentInGroup) {
        self.measure_again(groups, leaving.row, None);
    }
}
