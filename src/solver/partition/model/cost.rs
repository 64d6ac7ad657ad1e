//! Penalties as whole numbers, called costs.
//!
//! A penalty of 1 costs `100 × groups × 2ᵏ`, with k as large as cannot overflow. That makes every rule
//! exact but `balance` and `similar`, which are rounded far below anything shown.

use crate::solver::partition::problem::PartitionProblem;

/// A penalty, or a change in one, on the scale of one problem.
pub type PlanCost = i64;

/// No plan costs more. It leaves room for sums of a few hundred deltas, and for scaling a temperature.
const HIGHEST_COST: f64 = (1_u64 << 57) as f64;

/// Converts between penalties and costs.
#[derive(Clone, Copy)]
pub struct CostScale {
    /// The cost of a penalty of 0.01.
    per_hundredth: f64,
}

impl CostScale {
    pub fn new(problem: &PartitionProblem) -> Self {
        let by_rules: f64 =
            problem.rules.iter().map(|rule| rule.weight * rule.kind.most_per_student() as f64).sum();
        let longest_history = problem.met.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(0);
        let dearest_repeat = if problem.repeats_rise { problem.rounds + longest_history } else { 1 };
        let worst_per_student =
            by_rules + problem.repeat_weight * (dearest_repeat * problem.sizes().largest) as f64;
        let memberships = problem.students.max(16) * problem.rounds;
        let worst_hundredths = 100.0 * (1.0 + worst_per_student) * memberships as f64;

        let mut per_hundredth = problem.groups as f64 * (1_u64 << 40) as f64;
        while per_hundredth * worst_hundredths > HIGHEST_COST {
            per_hundredth /= 2.0;
        }
        Self { per_hundredth }
    }

    pub fn cost_of(self, penalty: f64) -> PlanCost {
        // A weight such as 12.34 has no exact binary form, but is meant as a whole number of hundredths.
        let computed = penalty * 100.0;
        let whole = computed.round();
        let hundredths = if (computed - whole).abs() < 1e-6 { whole } else { computed };
        (hundredths * self.per_hundredth).round() as PlanCost
    }

    pub fn penalty_of(self, cost: PlanCost) -> f64 {
        cost as f64 / self.per_hundredth / 100.0
    }
}
