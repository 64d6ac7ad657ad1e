//! Terms that depend on how many members of a group are *holders*, that is, have some property.
//! Spread, cover, count and not-alone have this form.

use super::tally::TermTally;
use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::members::{GroupMembers, StudentInGroup};
use crate::solver::partition::problem::{MemberIndex, PartitionProblem, PerMember};

pub struct CountTerm {
    pub has: PerMember<bool>,
    /// What a group costs, for each number of holders that it can have.
    pub cost_by_count: Vec<PlanCost>,
    /// This term only gives the first value in each group back to a cluster rule.
    pub is_refund: bool,
}

impl CountTerm {
    /// About how many nanoseconds one term takes to price a swap.
    pub const SWAP_EFFORT: usize = 4;

    pub fn new(problem: &PartitionProblem, has: PerMember<bool>, cost: impl Fn(usize) -> PlanCost) -> Self {
        Self { has, cost_by_count: (0..=problem.sizes().largest).map(cost).collect(), is_refund: false }
    }

    pub fn holders_among(&self, students: &[MemberIndex]) -> usize {
        students.iter().filter(|&&student| self.has[student]).count()
    }

    /// The change in a group's cost if it has `count` holders, and one may join and one may leave.
    #[inline(always)]
    fn delta(&self, count: u32, holder_joins: bool, holder_leaves: bool) -> PlanCost {
        let before = count as usize;
        let after = before + usize::from(holder_joins) - usize::from(holder_leaves);
        self.cost_by_count[after] - self.cost_by_count[before]
    }
}

#[derive(Clone)]
pub struct CountTally<'a> {
    terms: &'a [CountTerm],
    /// The number of holders, with a row for each group of each round and a cell for each term.
    counts: Vec<u32>,
}

impl<'a> CountTally<'a> {
    pub fn empty(terms: &'a [CountTerm], problem: &PartitionProblem) -> Self {
        Self { terms, counts: vec![0; problem.rounds * problem.groups * terms.len()] }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[u32] {
        &self.counts[row * self.terms.len()..][..self.terms.len()]
    }

    #[inline(always)]
    fn row_mut(&mut self, row: usize) -> &mut [u32] {
        &mut self.counts[row * self.terms.len()..][..self.terms.len()]
    }
}

impl TermTally for CountTally<'_> {
    #[inline(always)]
    fn join_cost(&self, _: &GroupMembers, joining: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        for (term, &count) in self.terms.iter().zip(self.row(joining.row)) {
            delta += term.delta(count, term.has[joining.student], false);
        }
        delta
    }

    #[inline(always)]
    fn leave_cost(&self, _: &GroupMembers, leaving: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        for (term, &count) in self.terms.iter().zip(self.row(leaving.row)) {
            delta += term.delta(count, false, term.has[leaving.student]);
        }
        delta
    }

    #[inline(always)]
    fn swap_cost(&self, _: &GroupMembers, a: StudentInGroup, b: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        let counts = self.row(a.row).iter().zip(self.row(b.row));
        for (term, (&count_a, &count_b)) in self.terms.iter().zip(counts) {
            let a_has = term.has[a.student];
            let b_has = term.has[b.student];
            delta += term.delta(count_a, b_has, a_has) + term.delta(count_b, a_has, b_has);
        }
        delta
    }

    #[inline(always)]
    fn is_conflicted(&self, _: &GroupMembers, member: StudentInGroup) -> bool {
        self.terms.iter().zip(self.row(member.row)).any(|(term, &count)| {
            let has = term.has[member.student];
            !term.is_refund && term.delta(count, !has, has) < 0
        })
    }

    #[inline(always)]
    fn add(&mut self, _: &GroupMembers, joining: StudentInGroup) {
        for (term, count) in self.terms.iter().zip(self.row_mut(joining.row)) {
            *count += u32::from(term.has[joining.student]);
        }
    }

    #[inline(always)]
    fn remove(&mut self, _: &GroupMembers, leaving: StudentInGroup) {
        for (term, count) in self.terms.iter().zip(self.row_mut(leaving.row)) {
            *count -= u32::from(term.has[leaving.student]);
        }
    }
}
