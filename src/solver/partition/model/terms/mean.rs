//! Terms that charge a group the size of its members' mean score. Balance has this form.

use super::tally::TermTally;
use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::members::{GroupMembers, StudentInGroup};
use crate::solver::partition::problem::{PartitionProblem, PerMember};

pub struct MeanTerm {
    /// A student's standard score times the rule's weight. A blank does not count towards the mean.
    pub score_of: PerMember<Option<PlanCost>>,
}

impl MeanTerm {
    /// About how many nanoseconds one term takes to price a swap.
    pub const SWAP_EFFORT: usize = 15;
}

/// The mean of the scores in one group.
#[derive(Clone, Copy, Default)]
pub struct RunningMean {
    sum: PlanCost,
    count: i64,
}

impl RunningMean {
    #[inline]
    pub fn with(self, score: Option<PlanCost>) -> Self {
        match score {
            Some(score) => Self { sum: self.sum + score, count: self.count + 1 },
            None => self,
        }
    }

    #[inline]
    pub fn without(self, score: Option<PlanCost>) -> Self {
        match score {
            Some(score) => Self { sum: self.sum - score, count: self.count - 1 },
            None => self,
        }
    }

    #[inline]
    pub fn cost(self) -> PlanCost {
        self.sum.abs() / self.count.max(1)
    }
}

#[derive(Clone)]
pub struct MeanTally<'a> {
    terms: &'a [MeanTerm],
    /// A row for each group of each round, with a cell for each term.
    means: Vec<RunningMean>,
}

impl<'a> MeanTally<'a> {
    pub fn empty(terms: &'a [MeanTerm], problem: &PartitionProblem) -> Self {
        Self { terms, means: vec![RunningMean::default(); problem.rounds * problem.groups * terms.len()] }
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[RunningMean] {
        &self.means[row * self.terms.len()..][..self.terms.len()]
    }

    #[inline(always)]
    fn row_mut(&mut self, row: usize) -> &mut [RunningMean] {
        &mut self.means[row * self.terms.len()..][..self.terms.len()]
    }
}

impl TermTally for MeanTally<'_> {
    #[inline(always)]
    fn join_cost(&self, _: &GroupMembers, joining: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        for (term, mean) in self.terms.iter().zip(self.row(joining.row)) {
            delta += mean.with(term.score_of[joining.student]).cost() - mean.cost();
        }
        delta
    }

    #[inline(always)]
    fn leave_cost(&self, _: &GroupMembers, leaving: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        for (term, mean) in self.terms.iter().zip(self.row(leaving.row)) {
            delta += mean.without(term.score_of[leaving.student]).cost() - mean.cost();
        }
        delta
    }

    #[inline(always)]
    fn swap_cost(&self, _: &GroupMembers, a: StudentInGroup, b: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        let means = self.row(a.row).iter().zip(self.row(b.row));
        for (term, (mean_a, mean_b)) in self.terms.iter().zip(means) {
            let score_a = term.score_of[a.student];
            let score_b = term.score_of[b.student];
            delta += mean_a.without(score_a).with(score_b).cost() - mean_a.cost();
            delta += mean_b.without(score_b).with(score_a).cost() - mean_b.cost();
        }
        delta
    }

    #[inline(always)]
    fn is_conflicted(&self, _: &GroupMembers, member: StudentInGroup) -> bool {
        // A cost of 1 may be rounding only.
        self.row(member.row).iter().any(|mean| mean.cost() > 1)
    }

    #[inline(always)]
    fn add(&mut self, _: &GroupMembers, joining: StudentInGroup) {
        for (term, mean) in self.terms.iter().zip(self.row_mut(joining.row)) {
            *mean = mean.with(term.score_of[joining.student]);
        }
    }

    #[inline(always)]
    fn remove(&mut self, _: &GroupMembers, leaving: StudentInGroup) {
        for (term, mean) in self.terms.iter().zip(self.row_mut(leaving.row)) {
            *mean = mean.without(term.score_of[leaving.student]);
        }
    }
}
