//! What all methods of one solve share, and what they hand to each other.

use super::monitor::SearchMonitor;
use crate::solver::partition::model::{PartitionModel, PlanCost, PlanState};
use crate::solver::partition::problem::Plan;
use crate::solver::partition::random::RandomStream;

pub struct SearchContext<'a> {
    pub model: &'a PartitionModel<'a>,
    pub monitor: &'a SearchMonitor<'a>,
    pub seed: u64,
    /// Multiplies every budget of steps.
    pub effort: f64,
    /// The number of the first independent run.
    pub first_run: u64,
    /// The lower bound, with the allowance for rounding. A plan that costs no more is optimal.
    pub goal: PlanCost,
    /// A partial plan of the students under hard rules, around whom all others fit.
    pub arrangement: Plan,
}

impl SearchContext<'_> {
    pub fn is_optimal(&self, plan: &CostedPlan) -> bool {
        plan.proven || plan.cost <= self.goal
    }

    /// A budget of steps, multiplied by the effort.
    pub fn scaled(&self, steps: u64) -> u64 {
        (steps as f64 * self.effort) as u64
    }

    /// Tells the monitor of a plan with this cost.
    pub fn record(&self, cost: PlanCost) {
        self.monitor.record(self.model.scale.penalty_of(cost));
    }

    /// Every start draws from this stream, so a start gives the same plan wherever it is used.
    pub fn start_stream(&self) -> RandomStream {
        RandomStream::new(self.seed, 0)
    }

    /// The stream of the local search that improves the start.
    pub fn improve_stream(&self) -> RandomStream {
        RandomStream::new(self.seed, 1)
    }

    /// The stream of one of the independent runs that follow, numbered from 0.
    pub fn run_stream(&self, run: u64) -> RandomStream {
        RandomStream::new(self.seed, 2 + self.first_run + run)
    }
}

/// A whole plan that keeps every hard rule, with its cost.
#[derive(Clone)]
pub struct CostedPlan {
    pub plan: Plan,
    pub cost: PlanCost,
    /// How often the best plan was bettered on the way to this one.
    pub improvements: u64,
    /// A complete search showed that no plan is better.
    pub proven: bool,
}

impl From<PlanState<'_>> for CostedPlan {
    fn from(state: PlanState) -> Self {
        Self { cost: state.cost, plan: state.into_plan(), improvements: 0, proven: false }
    }
}
