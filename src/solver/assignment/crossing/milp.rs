//! Branch and bound by microlp, a level at a time, for what the cuts leave open.
//!
//! For any multipliers `y`, a level's total is `y·b + Σ d·x` with reduced costs `d = c − yA`. Putting
//! each variable at its cheaper bound gives a lower bound, and no result that beats the best known
//! one can be further from there than the gap pays for. That fixes most variables. A level that is
//! done stays as a budget row over the rest.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::program::Program;
use super::ratio::{Ratio, gcd};
use crate::base::control::Control;
use crate::solver::assignment::network::Level;

/// Multipliers are rounded to this many parts, which leaves those with small denominators exact.
const PARTS: i64 = 720_720;

pub struct Search<'a> {
    pub program: Program,
    pub best: Option<Vec<i64>>,
    /// Whether `best` is proven on every level so far (or, without one, that there is none).
    pub proven: bool,
    /// Reduced costs of earlier levels, on which no result may be worse than `best`.
    budgets: Vec<Vec<(usize, i128)>>,
    deadline: Instant,
    control: &'a Control,
}

impl<'a> Search<'a> {
    pub fn new(program: Program, best: Option<Vec<i64>>, deadline: Instant, control: &'a Control) -> Self {
        Self { program, best, proven: true, budgets: Vec::new(), deadline, control }
    }

    /// Minimises one more level, and returns a lower bound on its total.
    pub fn minimise(&mut self, level: &Level, multipliers: &[Ratio]) -> i128 {
        let unit = (0..self.program.arcs).fold(0, |unit, arc| gcd(unit, i128::from(level(arc)).abs())).max(1);
        let fine: Vec<i128> = multipliers.iter().map(|y| y.floor_times(PARTS)).collect();
        let reduced = self.reduced_costs(|variable| self.cost(level, variable) * i128::from(PARTS), &fine);
        let cheapest = |(at, &cost): (usize, &i128)| {
            cost * i128::from(if cost < 0 { self.program.high[at] } else { self.program.low[at] })
        };
        let floor =
            fine.iter().zip(&self.program.targets).map(|(y, &target)| y * i128::from(target)).sum::<i128>()
                + reduced.iter().enumerate().map(cheapest).sum::<i128>();
        let bound = -(-floor).div_euclid(unit * i128::from(PARTS)) * unit;

        // microlp prunes by whole steps of the objective, so it gets whole multipliers.
        let whole: Vec<i128> = multipliers.iter().map(|y| y.floor_times(1).div_euclid(unit)).collect();
        let costs = self.reduced_costs(|variable| self.cost(level, variable) / unit, &whole);
        let total = |search: &Self| search.best.as_ref().map(|best| search.program.total(level, best));
        let narrow = |search: &mut Self| {
            total(search)
                .into_iter()
                .for_each(|total| search.narrow(&reduced, total * i128::from(PARTS) - floor));
        };
        if total(self).is_none_or(|total| total > bound) {
            narrow(self);
            self.branch(&costs);
        }
        let Some(total) = total(self).filter(|_| self.proven) else { return bound };
        narrow(self);
        if total * i128::from(PARTS) > floor {
            self.budgets.push(costs.into_iter().enumerate().filter(|term| term.1 != 0).collect());
        }
        total
    }

    fn cost(&self, level: &Level, variable: usize) -> i128 {
        self.program.cost(level, variable).into()
    }

    fn reduced_costs(&self, cost: impl Fn(usize) -> i128, multipliers: &[i128]) -> Vec<i128> {
        let priced = |(row, weight): (u32, i32)| multipliers[row as usize] * i128::from(weight);
        (0..self.program.variables())
            .map(|at| cost(at) - self.program.column(at).map(priced).sum::<i128>())
            .collect()
    }

    fn narrow(&mut self, reduced: &[i128], gap: i128) {
        let Program { low, high, .. } = &mut self.program;
        for ((low, high), &cost) in low.iter_mut().zip(high).zip(reduced).filter(|(_, cost)| **cost != 0) {
            let play = (gap / cost.abs()).min((*high - *low).into()) as i64;
            if cost > 0 { *high = *low + play } else { *low = *high - play }
        }
    }

    fn branch(&mut self, costs: &[i128]) {
        let program = &self.program;
        let start = self.best.as_ref().unwrap_or(&program.low);
        // Steps up and down from `start`, so that microlp sets out from a point that is nearly right.
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut steps: Vec<Vec<(Variable, f64)>> = vec![Vec::new(); program.variables()];
        for (at, steps) in steps.iter_mut().enumerate() {
            for (room, sign) in [(program.high[at] - start[at], 1.0), (start[at] - program.low[at], -1.0)] {
                if room > 0 {
                    steps.push((problem.add_integer_var(sign * costs[at] as f64, (0, room as i32)), sign));
                }
            }
        }
        let scaled =
            |at: usize, weight: f64| steps[at].iter().map(move |&(step, sign)| (step, sign * weight));
        for row in 0..program.rows.len() as u32 {
            let terms: Vec<_> =
                program.rows[row].iter().flat_map(|&(at, w)| scaled(at as usize, w.into())).collect();
            let lack = program.lack(row, start);
            if !terms.is_empty() || lack != 0 {
                problem.add_constraint(terms, ComparisonOp::Eq, lack as f64);
            }
        }
        for budget in &self.budgets {
            let terms: Vec<_> = budget.iter().flat_map(|&(at, weight)| scaled(at, weight as f64)).collect();
            problem.add_constraint(terms, ComparisonOp::Le, 0.0);
        }
        let outcome = match run(problem, self.deadline, self.control) {
            Some(Ok(outcome)) => outcome,
            other => {
                self.proven = self.best.is_none() && matches!(other, Some(Err(microlp::Error::Infeasible)));
                return;
            }
        };
        // microlp counts in floating point, so its result is checked in whole numbers.
        let found = outcome.solution().and_then(|solution| {
            let moved = |at: usize| -> i64 {
                steps[at].iter().map(|&(step, sign)| (sign * solution.var_value(step)).round() as i64).sum()
            };
            let change = |(at, weight): (usize, i128)| weight * i128::from(moved(at));
            let point: Vec<i64> = (0..steps.len()).map(|at| start[at] + moved(at)).collect();
            let is_valid = program.allows(&point)
                && self.budgets.iter().all(|budget| budget.iter().copied().map(change).sum::<i128>() <= 0)
                && (self.best.is_none() || costs.iter().copied().enumerate().map(change).sum::<i128>() <= 0);
            is_valid.then_some(point)
        });
        self.proven = outcome.is_optimal() && found.is_some();
        self.best = found.or(self.best.take());
    }
}

/// microlp has no way to be stopped, so it runs on a thread that can be left behind.
fn run(
    problem: Problem,
    deadline: Instant,
    control: &Control,
) -> Option<Result<microlp::SolveOutcome, microlp::Error>> {
    let mut options = SolveOptions::default();
    options.time_limit = Some(deadline.checked_duration_since(Instant::now())?);
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || drop(sender.send(problem.solve_with(options)))).ok()?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(10)) {
            Err(RecvTimeoutError::Timeout) if !control.is_cancelled() => {}
            outcome => return outcome.ok(),
        }
    }
}
