//! What the solver is asked, and what it answers.

mod bonds;
mod contradiction;
mod definition;
mod index;
mod options;
mod rule;
mod sizes;
mod solution;

pub use bonds::{Bonds, unit_heads};
pub use contradiction::{Contradiction, ContradictionKind};
pub use definition::{LeaderPick, PartitionProblem, Section};
pub use index::{
    GroupIndex, MemberIndex, MemberPair, PerGroup, PerMember, PerRound, Plan, RoundIndex, RoundPlan,
    RuleIndex, copy_plan, members_by_group,
};
pub use options::{Improve, SearchOptions, Start};
pub use rule::{PartnerWish, Rule, RuleData, TimeSlots, count_holders, count_values, standard_scores};
pub use sizes::GroupSizes;
pub use solution::{Conflict, NoPlan, SolvedPlan, TracePoint};
