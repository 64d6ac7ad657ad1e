//! The terms of every form together, and their tallies.

use super::count::{CountTally, CountTerm};
use super::mean::{MeanTally, MeanTerm};
use super::repeat::{RepeatTally, RepeatTerm};
use super::tally::TermTally;
use super::value::{ValueTally, ValueTerm};
use super::whole_group::{WholeGroupTally, WholeGroupTerm};
use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::members::{GroupMembers, StudentInGroup};
use crate::solver::partition::problem::PartitionProblem;

/// Everything that a plan is charged for.
#[derive(Default)]
pub struct CostTerms {
    pub counts: Vec<CountTerm>,
    pub values: Vec<ValueTerm>,
    pub means: Vec<MeanTerm>,
    pub whole_groups: Vec<WholeGroupTerm>,
    pub repeats: RepeatTerm,
    /// The least change in cost that matters to a rule. Annealing ends below it.
    pub finest: PlanCost,
    /// The greatest such change. Annealing starts from a share of it.
    pub coarsest: PlanCost,
    /// Costs no further apart than this differ by rounding only.
    pub rounding: PlanCost,
}

impl CostTerms {
    pub fn has_only_repeats(&self) -> bool {
        self.counts.is_empty()
            && self.values.is_empty()
            && self.means.is_empty()
            && self.whole_groups.is_empty()
    }

    pub fn empty_group_cost(&self) -> PlanCost {
        self.counts.iter().map(|term| term.cost_by_count[0]).sum()
    }

    /// About how many nanoseconds the terms take to price a swap.
    pub fn swap_effort(&self, problem: &PartitionProblem) -> usize {
        CountTerm::SWAP_EFFORT * self.counts.len()
            + self.values.iter().map(|term| term.swap_effort(problem)).sum::<usize>()
            + MeanTerm::SWAP_EFFORT * self.means.len()
            + self.whole_groups.iter().map(|term| term.swap_effort(problem)).sum::<usize>()
            + self.repeats.swap_effort(problem)
    }
}

/// The tallies of all terms over one plan.
#[derive(Clone)]
pub struct Tallies<'a> {
    counts: CountTally<'a>,
    values: ValueTally<'a>,
    means: MeanTally<'a>,
    whole_groups: WholeGroupTally<'a>,
    repeats: RepeatTally<'a>,
}

impl<'a> Tallies<'a> {
    /// The tallies of a plan in which nobody has a group.
    pub fn empty(terms: &'a CostTerms, problem: &PartitionProblem) -> Self {
        Self {
            counts: CountTally::empty(&terms.counts, problem),
            values: ValueTally::empty(&terms.values, problem),
            means: MeanTally::empty(&terms.means, problem),
            whole_groups: WholeGroupTally::empty(&terms.whole_groups, problem),
            repeats: RepeatTally::empty(&terms.repeats, problem),
        }
    }
}

impl TermTally for Tallies<'_> {
    #[inline(always)]
    fn join_cost(&self, groups: &GroupMembers, joining: StudentInGroup) -> PlanCost {
        self.repeats.join_cost(groups, joining)
            + self.counts.join_cost(groups, joining)
            + self.values.join_cost(groups, joining)
            + self.means.join_cost(groups, joining)
            + self.whole_groups.join_cost(groups, joining)
    }

    #[inline(always)]
    fn leave_cost(&self, groups: &GroupMembers, leaving: StudentInGroup) -> PlanCost {
        self.repeats.leave_cost(groups, leaving)
            + self.counts.leave_cost(groups, leaving)
            + self.values.leave_cost(groups, leaving)
            + self.means.leave_cost(groups, leaving)
            + self.whole_groups.leave_cost(groups, leaving)
    }

    #[inline(always)]
    fn swap_cost(&self, groups: &GroupMembers, a: StudentInGroup, b: StudentInGroup) -> PlanCost {
        self.repeats.swap_cost(groups, a, b)
            + self.counts.swap_cost(groups, a, b)
            + self.values.swap_cost(groups, a, b)
            + self.means.swap_cost(groups, a, b)
            + self.whole_groups.swap_cost(groups, a, b)
    }

    #[inline(always)]
    fn is_conflicted(&self, groups: &GroupMembers, member: StudentInGroup) -> bool {
        self.counts.is_conflicted(groups, member)
            || self.values.is_conflicted(groups, member)
            || self.means.is_conflicted(groups, member)
            || self.whole_groups.is_conflicted(groups, member)
            || self.repeats.is_conflicted(groups, member)
    }

    #[inline(always)]
    fn add(&mut self, groups: &GroupMembers, joining: StudentInGroup) {
        self.counts.add(groups, joining);
        self.values.add(groups, joining);
        self.means.add(groups, joining);
        self.whole_groups.add(groups, joining);
        self.repeats.add(groups, joining);
    }

    #[inline(always)]
    fn remove(&mut self, groups: &GroupMembers, leaving: StudentInGroup) {
        self.counts.remove(groups, leaving);
        self.values.remove(groups, leaving);
        self.means.remove(groups, leaving);
        self.whole_groups.remove(groups, leaving);
        self.repeats.remove(groups, leaving);
    }
}
