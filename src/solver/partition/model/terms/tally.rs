//! What the search asks of every form of term.

use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::members::{GroupMembers, StudentInGroup};

/// The running counts of some terms over one plan. They price a move without a recount.
///
/// These methods are the inner loop of every search. So they are called statically, and marked to be
/// inlined into one function.
pub trait TermTally {
    /// The change in cost if a student joins a group that has room and that they are not in.
    fn join_cost(&self, groups: &GroupMembers, joining: StudentInGroup) -> PlanCost;

    /// The change in cost if a student leaves their group.
    fn leave_cost(&self, groups: &GroupMembers, leaving: StudentInGroup) -> PlanCost;

    /// The change in cost if two students of different groups swap.
    fn swap_cost(&self, groups: &GroupMembers, a: StudentInGroup, b: StudentInGroup) -> PlanCost;

    /// Whether a term could gain if another student stood in for this one. It only steers the search.
    fn is_conflicted(&self, groups: &GroupMembers, member: StudentInGroup) -> bool;

    /// Counts a student in, just before `groups` has them.
    fn add(&mut self, groups: &GroupMembers, joining: StudentInGroup);

    /// Counts a student out, just after `groups` has lost them.
    fn remove(&mut self, groups: &GroupMembers, leaving: StudentInGroup);
}
