//! How to search: the methods, the seed and the time limit.

use std::time::Duration;

use super::index::Plan;

/// How the first plan is made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    /// The best of several starts, the previous plan among them.
    #[default]
    Auto,
    Random,
    /// Each student in turn joins the group where the penalty rises least.
    Greedy,
    /// The next students, one per group, are placed together by a cheapest matching.
    Matching,
    /// An integer linear program, which can prove a small problem.
    Ilp,
}

/// How the first plan is improved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Improve {
    /// Several methods in turn, on all cores.
    #[default]
    Auto,
    None,
    /// Only swaps that lower the penalty.
    Descent,
    /// The best swap of a random group that was not made lately, even if it raises the penalty.
    Tabu,
    /// Like `Tabu`, but always from the group with the highest penalty.
    TabuWorst,
    /// Swaps that raise the penalty are made by chance.
    Annealing,
    /// One student of each group is taken out, and all are put back by a cheapest matching.
    Matching,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SearchOptions {
    pub start: Start,
    pub improve: Improve,
    pub seed: u64,
    pub time_limit: Duration,
    /// Multiplies the steps of the improvement.
    pub effort: f64,
    /// `Start::Auto` also tries this plan, repaired if need be, and only a strictly better one replaces it.
    pub previous: Option<Plan>,
}
