//! The integer program for microlp, with each arc written as its distance from a relaxed flow.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::flow::Stop;
use super::network::{Flows, Network};
use crate::control::Control;

/// Bounds on a weighted sum of arcs.
#[derive(Clone)]
pub struct Row {
    pub terms: Vec<(u32, i64)>,
    pub low: i128,
    pub high: i128,
}

impl Row {
    pub fn value(&self, flows: &Flows) -> i128 {
        self.terms
            .iter()
            .map(|&(arc, weight)| i128::from(weight) * i128::from(flows.arcs[arc as usize].now))
            .sum()
    }
}

#[derive(Default)]
pub struct Verdict {
    pub found: Option<Vec<u32>>,
    pub proven: bool,
}

pub struct Program {
    problem: Problem,
    start: Vec<u32>,
    steps: Vec<Vec<(Variable, f64)>>,
}

impl Program {
    pub fn new(network: &Network, flows: &Flows, rows: &[Row], reduced: impl Fn(usize) -> i64) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut steps = vec![Vec::new(); flows.arcs.len()];
        let mut balances = vec![Vec::new(); network.node_count()];
        for arc in flows.free.iter().map(|&arc| arc as usize) {
            let (flow, link) = (flows.arcs[arc], network.links[arc]);
            let high = if network.student_of(arc).is_some() { 1 } else { flow.high };
            for (room, sign) in [(high - flow.now, 1.0), (flow.now - flow.low, -1.0)] {
                if room > 0 {
                    let step = problem.add_integer_var(sign * reduced(arc) as f64, (0, room as i32));
                    steps[arc].push((step, sign));
                    balances[link.from as usize].push((step, sign));
                    balances[link.to as usize].push((step, -sign));
                }
            }
        }
        for terms in balances.into_iter().skip(1).filter(|terms| !terms.is_empty()) {
            problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
        }
        for row in rows {
            let weighted = |&(arc, weight): &(u32, i64)| {
                steps[arc as usize].iter().map(move |&(step, sign)| (step, sign * weight as f64))
            };
            let terms: Vec<_> = row.terms.iter().flat_map(weighted).collect();
            problem.add_constraint(terms.clone(), ComparisonOp::Le, (row.high - row.value(flows)) as f64);
            if row.low > 0 {
                problem.add_constraint(terms, ComparisonOp::Ge, (row.low - row.value(flows)) as f64);
            }
        }
        Self { problem, start: flows.arcs.iter().map(|flow| flow.now).collect(), steps }
    }

    /// microlp has no way to be stopped, so it runs on a thread that can be left behind.
    pub fn solve(self, deadline: Instant, control: &Control) -> Result<Verdict, Stop> {
        if Instant::now() >= deadline {
            return Ok(Verdict::default());
        }
        let (sender, receiver) = mpsc::channel();
        let _detached = std::thread::Builder::new().spawn(move || sender.send(self.search(deadline)));
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                _ if control.is_cancelled() => return Err(Stop::Cancelled),
                Err(RecvTimeoutError::Timeout) => {}
                verdict => return Ok(verdict.unwrap_or_default()),
            }
        }
    }

    fn search(&self, deadline: Instant) -> Verdict {
        let mut options = SolveOptions::default();
        options.time_limit = Some(deadline.saturating_duration_since(Instant::now()));
        match self.problem.solve_with(options) {
            Ok(outcome) => {
                let found = outcome.solution().map(|solution| {
                    let moved = |steps: &Vec<(Variable, f64)>| {
                        steps
                            .iter()
                            .map(|&(step, sign)| (sign * solution.var_value(step)).round() as i32)
                            .sum()
                    };
                    self.start
                        .iter()
                        .zip(&self.steps)
                        .map(|(now, steps)| now.saturating_add_signed(moved(steps)))
                        .collect()
                });
                Verdict { found, proven: outcome.is_optimal() }
            }
            Err(error) => Verdict { found: None, proven: matches!(error, microlp::Error::Infeasible) },
        }
    }
}
