//! Terms that depend on how many members of a group share each value. Mix and cluster have this form.

use super::tally::TermTally;
use crate::base::index::{TypedIndex, index_type};
use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::members::{GroupMembers, StudentInGroup};
use crate::solver::partition::problem::{MemberIndex, PartitionProblem, PerMember};

/// A table of groups by values may have this many cells per student. Beyond it, members are scanned.
const MOST_CELLS_PER_STUDENT: usize = 16;

index_type!(
    /// One of the different values in a rule's column.
    pub ValueIndex
);

/// The value of a blank cell. An `Option` would double the size of a list that every move reads.
const BLANK: ValueIndex = ValueIndex(u32::MAX);

pub struct ValueTerm {
    value_of: PerMember<ValueIndex>,
    /// How many different values there are.
    pub values: usize,
    pub weight: PlanCost,
    /// Cluster charges a member whose value is new to the group; mix charges one whose value is there already.
    pub is_cluster: bool,
}

impl ValueTerm {
    pub fn mix(values: &PerMember<Option<u32>>, weight: PlanCost) -> Self {
        Self {
            value_of: values.iter().map(|value| value.map_or(BLANK, ValueIndex)).collect(),
            values: values.iter().flatten().max().map_or(0, |last| last.get() + 1),
            weight,
            is_cluster: false,
        }
    }

    pub fn cluster(values: &PerMember<Option<u32>>, weight: PlanCost) -> Self {
        Self { is_cluster: true, ..Self::mix(values, weight) }
    }

    /// `None` if the student's cell is blank.
    #[inline(always)]
    pub fn value(&self, student: MemberIndex) -> Option<ValueIndex> {
        let value = self.value_of[student];
        if value == BLANK { None } else { Some(value) }
    }

    /// About how many nanoseconds this term takes to price a swap.
    pub fn swap_effort(&self, problem: &PartitionProblem) -> usize {
        if self.has_table(problem) { 12 } else { 12 + 4 * problem.sizes().largest }
    }

    fn has_table(&self, problem: &PartitionProblem) -> bool {
        problem.groups * self.values <= MOST_CELLS_PER_STUDENT * problem.students
    }

    /// What a member costs beside `alike` others with the same value.
    #[inline(always)]
    fn cost_beside(&self, alike: u32) -> PlanCost {
        self.weight * PlanCost::from((alike == 0) == self.is_cluster)
    }
}

/// The counts of one term.
#[derive(Clone)]
struct ValueTable<'a> {
    term: &'a ValueTerm,
    /// A row for each group of each round, with a cell for each value. Empty where members are scanned.
    counts: Vec<u32>,
}

impl ValueTable<'_> {
    /// How many members of the group in this row have the value.
    #[inline(always)]
    fn alike(&self, groups: &GroupMembers, row: usize, value: ValueIndex) -> u32 {
        match self.counts.get(row * self.term.values + value.get()) {
            Some(&count) => count,
            None => groups.in_row(row).iter().filter(|&&member| self.term.value_of[member] == value).count()
                as u32,
        }
    }

    #[inline(always)]
    fn join_cost(&self, groups: &GroupMembers, row: usize, value: ValueIndex) -> PlanCost {
        self.term.cost_beside(self.alike(groups, row, value))
    }

    #[inline(always)]
    fn leave_cost(&self, groups: &GroupMembers, row: usize, value: ValueIndex) -> PlanCost {
        -self.term.cost_beside(self.alike(groups, row, value) - 1)
    }

    /// The cell that counts this member, unless their value is blank or there is no table.
    #[inline(always)]
    fn count_mut(&mut self, member: StudentInGroup) -> Option<&mut u32> {
        let value = self.term.value(member.student)?;
        self.counts.get_mut(member.row * self.term.values + value.get())
    }
}

#[derive(Clone)]
pub struct ValueTally<'a> {
    tables: Vec<ValueTable<'a>>,
}

impl<'a> ValueTally<'a> {
    pub fn empty(terms: &'a [ValueTerm], problem: &PartitionProblem) -> Self {
        let mut tables = Vec::with_capacity(terms.len());
        for term in terms {
            let rows = if term.has_table(problem) { problem.rounds * problem.groups } else { 0 };
            tables.push(ValueTable { term, counts: vec![0; rows * term.values] });
        }
        Self { tables }
    }
}

impl TermTally for ValueTally<'_> {
    #[inline(always)]
    fn join_cost(&self, groups: &GroupMembers, joining: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        for table in &self.tables {
            if let Some(value) = table.term.value(joining.student) {
                delta += table.join_cost(groups, joining.row, value);
            }
        }
        delta
    }

    #[inline(always)]
    fn leave_cost(&self, groups: &GroupMembers, leaving: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        for table in &self.tables {
            if let Some(value) = table.term.value(leaving.student) {
                delta += table.leave_cost(groups, leaving.row, value);
            }
        }
        delta
    }

    #[inline(always)]
    fn swap_cost(&self, groups: &GroupMembers, a: StudentInGroup, b: StudentInGroup) -> PlanCost {
        let mut delta = 0;
        for table in &self.tables {
            let value_a = table.term.value_of[a.student];
            let value_b = table.term.value_of[b.student];
            if value_a == value_b {
                continue;
            }
            if value_a != BLANK {
                delta += table.leave_cost(groups, a.row, value_a) + table.join_cost(groups, b.row, value_a);
            }
            if value_b != BLANK {
                delta += table.leave_cost(groups, b.row, value_b) + table.join_cost(groups, a.row, value_b);
            }
        }
        delta
    }

    #[inline(always)]
    fn is_conflicted(&self, groups: &GroupMembers, member: StudentInGroup) -> bool {
        self.tables.iter().any(|table| {
            let Some(value) = table.term.value(member.student) else { return false };
            let alike = table.alike(groups, member.row, value).get();
            if table.term.is_cluster { alike < groups.size(member.row) } else { alike > 1 }
        })
    }

    #[inline(always)]
    fn add(&mut self, _: &GroupMembers, joining: StudentInGroup) {
        for table in &mut self.tables {
            if let Some(count) = table.count_mut(joining) {
                *count += 1;
            }
        }
    }

    #[inline(always)]
    fn remove(&mut self, _: &GroupMembers, leaving: StudentInGroup) {
        for table in &mut self.tables {
            if let Some(count) = table.count_mut(leaving) {
                *count -= 1;
            }
        }
    }
}
