//! What the solver answers: a plan with what is known about it, or why there is none.

use super::contradiction::Contradiction;
use super::index::{GroupIndex, MemberIndex, Plan, RoundIndex, RuleIndex};

/// A plan that keeps every hard rule.
#[derive(Clone, Debug, PartialEq)]
pub struct SolvedPlan {
    pub plan: Plan,
    pub penalty: f64,
    /// No plan has a lower penalty than this. It equals `penalty` when `proven`.
    pub bound: f64,
    /// The plan meets the bound, or the ILP or a complete enumeration showed that none is better.
    pub proven: bool,
    /// The time limit ended the search, so another machine may give another plan.
    pub cut_short: bool,
    /// The ILP has no proof. If it had no plan either, the matching start stood in.
    pub ilp_gave_up: bool,
    /// How often the best plan was bettered on the way from the start to this one.
    pub improvements: u64,
    /// The best penalty over time, beginning with the start.
    pub trace: Vec<TracePoint>,
}

/// The best penalty at one moment of the search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TracePoint {
    pub seconds: f64,
    pub penalty: f64,
}

/// Why the solver gives no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoPlan {
    Contradiction(Contradiction),
    Cancelled,
}

impl From<Contradiction> for NoPlan {
    fn from(contradiction: Contradiction) -> Self {
        Self::Contradiction(contradiction)
    }
}

/// One breach of a rule, in one group.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub round: RoundIndex,
    pub group: GroupIndex,
    /// `None` is a repeat: a pair that met before.
    pub rule: Option<RuleIndex>,
    /// For mix, those who share one value. For a repeat, the pair. For spread, count and not-alone, the
    /// holders. For a wish, the one who has it, and for avoid also the one whom they name. Otherwise all members.
    pub students: Vec<MemberIndex>,
    pub penalty: f64,
    /// Fixed members, picks and together lists alone force all of it.
    pub unavoidable: bool,
}
