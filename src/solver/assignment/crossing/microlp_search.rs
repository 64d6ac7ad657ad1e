//! Hands an integer program to microlp.
//!
//! microlp's variables are not the program's own, but how far each goes up and down from a start.
//! So it sets out from values that are nearly right, and a fixed variable costs it nothing.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, SolveOutcome, Variable};

use super::program::{CrossingProgram, VariableIndex, VariableValues};
use crate::base::control::Control;
use crate::base::index::IndexVec;

/// How often to look for a cancellation while microlp runs.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// The cost of one unit of each variable.
pub type VariableCosts = IndexVec<VariableIndex, i128>;

pub enum MicrolpAnswer {
    /// The values are rounded from floating point, and not checked.
    Found {
        values: VariableValues,
        is_optimal: bool,
    },
    Infeasible,
    /// It ran out of time, was cancelled, or failed.
    Unknown,
}

/// A variable of microlp: how far a variable of the program moves from its start in one direction.
struct Deviation {
    variable: Variable,
    /// 1 for up, and −1 for down.
    sign: f64,
}

pub struct MicrolpSearch<'a> {
    problem: Problem,
    start: &'a VariableValues,
    deviations: IndexVec<VariableIndex, Vec<Deviation>>,
}

impl<'a> MicrolpSearch<'a> {
    /// `start` must lie within the bounds of the program, but need not keep its equations.
    pub fn new(program: &CrossingProgram, start: &'a VariableValues, costs: &VariableCosts) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut deviations = IndexVec::with_capacity(program.variable_count());
        for index in program.variables() {
            let room_above = program.upper[index] - start[index];
            let room_below = start[index] - program.lower[index];
            let mut own = Vec::new();
            for (room, sign) in [(room_above, 1.0), (room_below, -1.0)] {
                if room > 0 {
                    let variable = problem.add_integer_var(sign * costs[index] as f64, (0, room as i32));
                    own.push(Deviation { variable, sign });
                }
            }
            deviations.push(own);
        }

        let mut search = Self { problem, start, deviations };
        for equation in program.equations() {
            let terms =
                search.terms(program.rows[equation].iter().map(|entry| (entry.index, entry.weight.into())));
            let residual = program.residual(equation, start);
            if !terms.is_empty() || residual != 0 {
                search.problem.add_constraint(terms, ComparisonOp::Eq, residual as f64);
            }
        }
        search
    }

    /// Keeps the total of these costs from rising above that of the start.
    pub fn forbid_rise(&mut self, costs: &[(VariableIndex, i128)]) {
        let terms = self.terms(costs.iter().map(|&(variable, cost)| (variable, cost as f64)));
        self.problem.add_constraint(terms, ComparisonOp::Le, 0.0);
    }

    pub fn run(self, deadline: Instant, control: &Control) -> MicrolpAnswer {
        let outcome = match solve_on_thread(self.problem, SolveOptions::default(), deadline, control) {
            Some(Ok(outcome)) => outcome,
            Some(Err(microlp::Error::Infeasible)) => return MicrolpAnswer::Infeasible,
            Some(Err(_)) | None => return MicrolpAnswer::Unknown,
        };
        let Some(solution) = outcome.solution() else { return MicrolpAnswer::Unknown };

        let mut values = self.start.clone();
        for (value, deviations) in values.iter_mut().zip(&self.deviations) {
            for deviation in deviations {
                *value += (deviation.sign * solution.var_value(deviation.variable)).round() as i64;
            }
        }
        MicrolpAnswer::Found { values, is_optimal: outcome.is_optimal() }
    }

    /// The change in a weighted sum of the program's variables, in microlp's variables.
    fn terms(&self, weights: impl Iterator<Item = (VariableIndex, f64)>) -> Vec<(Variable, f64)> {
        let mut terms = Vec::new();
        for (variable, weight) in weights {
            for deviation in &self.deviations[variable] {
                terms.push((deviation.variable, deviation.sign * weight));
            }
        }
        terms
    }
}

/// microlp has no way to be stopped, so it runs on a thread that can be left behind.
pub fn solve_on_thread(
    problem: Problem,
    mut options: SolveOptions,
    deadline: Instant,
    control: &Control,
) -> Option<Result<SolveOutcome, microlp::Error>> {
    options.time_limit = Some(deadline.checked_duration_since(Instant::now())?);
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || drop(sender.send(problem.solve_with(options)))).ok()?;
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if !control.is_cancelled() => {}
            outcome => return outcome.ok(),
        }
    }
}
