//! What the engine is asked and what it answers. Students and groups are indices from 0.

use std::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub students: usize,
    /// From 1 to `students`.
    pub groups: usize,
    /// At least 1.
    pub rounds: usize,
    /// `[round][student]`: the group that the student must be in.
    pub fixed: Vec<Vec<Option<u32>>>,
    /// Each is in a different group, in every round.
    pub leaders: Vec<u32>,
    /// `(leader, student)`: together in the first round only.
    pub picks: Vec<(u32, u32)>,
    pub together: Vec<Vec<u32>>,
    /// No two students of one list share a group.
    pub apart: Vec<Vec<u32>>,
    pub rules: Vec<Rule>,
    /// Pairs that met before the first round: lower index first, sorted, distinct.
    pub met: Vec<(u32, u32)>,
    pub repeat_weight: f64,
    /// Every student, in the order in which the greedy and matching starts place them.
    pub greedy_order: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub weight: f64,
    pub kind: RuleKind,
}

/// Each vector has an entry per student; `None` or `false` is a blank cell.
#[derive(Clone, Debug, PartialEq)]
pub enum RuleKind {
    Mix(Vec<Option<u32>>),
    Cluster(Vec<Option<u32>>),
    Spread { has: Vec<bool>, tolerance: f64 },
    Cover(Vec<bool>),
    NotAlone(Vec<bool>),
    Balance(Vec<Option<f64>>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    #[default]
    Auto,
    Random,
    Greedy,
    Matching,
    Ilp,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Improve {
    #[default]
    Auto,
    None,
    Descent,
    Tabu,
    TabuWorst,
    Annealing,
    Matching,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Search {
    pub start: Start,
    pub improve: Improve,
    pub seed: u64,
    pub time_limit: Duration,
    /// `Start::Auto` also tries this plan, repaired if need be, and only a strictly better one replaces it.
    pub previous: Option<Plan>,
}

/// `[round][student]`: the student's group.
pub type Plan = Vec<Vec<u32>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Solved {
    pub plan: Plan,
    pub penalty: f64,
    /// Equal to `penalty` when `proven`.
    pub bound: f64,
    /// The plan meets the bound, or the ILP or a complete enumeration showed that none is better.
    pub proven: bool,
    /// The time limit ended the search, so another machine may give another plan.
    pub cut_short: bool,
    /// The ILP has no proof. If it had no plan either, the matching start stood in.
    pub ilp_gave_up: bool,
    /// How often the best plan was bettered on the way from the start to this one.
    pub improvements: u64,
    /// `(seconds, best penalty)`, beginning with the start.
    pub trace: Vec<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Contradiction(Contradiction),
    Cancelled,
}

impl From<Contradiction> for Failure {
    fn from(contradiction: Contradiction) -> Self {
        Self::Contradiction(contradiction)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contradiction {
    pub kind: ContradictionKind,
    pub students: Vec<u32>,
    pub group: Option<u32>,
}

impl Contradiction {
    pub(super) fn new(kind: ContradictionKind, mut students: Vec<u32>, group: Option<u32>) -> Self {
        students.sort_unstable();
        students.dedup();
        Self { kind, students, group }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContradictionKind {
    TogetherAndApart,
    /// Tied together, but in different groups; or, from `check`, outside the group they are fixed to.
    TwoGroups,
    ApartInOneGroup,
    TooManyTogether,
    GroupOverfull,
    TooManyApart,
    /// A complete search found no way to keep every hard rule.
    NoArrangement,
    /// The search for a way to keep every hard rule gave up.
    NoneFound,
    /// Only from `check`.
    UnevenSizes,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub round: usize,
    pub group: u32,
    /// An index into `Problem::rules`; `None` is a pair that met before.
    pub rule: Option<usize>,
    /// Mix: those who share one value. Repeat: the pair. Spread and not-alone: those with the value.
    /// Otherwise the members.
    pub students: Vec<u32>,
    pub penalty: f64,
    /// Fixed members, picks and together lists alone force all of it.
    pub unavoidable: bool,
}

/// Each value's distance from the mean, in population standard deviations; 0 if all are alike.
pub(super) fn standard_scores(values: &[Option<f64>]) -> Vec<Option<f64>> {
    let finite = |value: &Option<f64>| value.filter(|value| value.is_finite());
    let known = || values.iter().filter_map(finite);
    let (low, high) = (known().fold(f64::MAX, f64::min), known().fold(f64::MIN, f64::max));
    let range = high / 2.0 - low / 2.0;
    if range <= 0.0 {
        return values.iter().map(|value| finite(value).map(|_| 0.0)).collect();
    }
    // Mapped to 0..=1 first, so that squares neither overflow nor vanish.
    let unit = |value: f64| (value / 2.0 - low / 2.0) / range;
    let count = known().count() as f64;
    let mean = known().map(unit).sum::<f64>() / count;
    let variance = known().map(|value| (unit(value) - mean) * (unit(value) - mean)).sum::<f64>() / count;
    values.iter().map(|value| finite(value).map(|value| (unit(value) - mean) / variance.sqrt())).collect()
}
