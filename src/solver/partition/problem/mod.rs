//! What the solver is asked, and what it answers.

mod bonds;
mod contradiction;
mod definition;
mod index;
mod options;
mod rule;
mod solution;

pub use bonds::{Bonds, unit_heads};
pub use contradiction::{Contradiction, ContradictionKind};
pub use definition::{GroupSizes, LeaderPick, PartitionProblem};
pub use index::{
    GroupIndex, MemberIndex, MemberPair, PerGroup, PerMember, PerRound, Plan, RoundIndex, RoundPlan,
    RuleIndex, copy_plan, members_by_group,
};
pub use options::{Improve, SearchOptions, Start};
pub use rule::{Rule, RuleData, count_holders, standard_scores};
pub use solution::{Conflict, NoPlan, SolvedPlan, TracePoint};
