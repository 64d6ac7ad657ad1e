//! Runs microlp in short slices on a thread of its own, so that the time limit and a cancel are kept.

use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use microlp::{ResumeOptions, SolveOptions};

use super::program::IntegerProgram;
use super::terms::{build_program, estimate_coefficients};
use crate::solver::partition::model::PlanState;
use crate::solver::partition::problem::Plan;
use crate::solver::partition::search::context::{CostedPlan, SearchContext};
use crate::solver::partition::verify::check;

/// A program with more coefficients than about this is not built: microlp would not finish it.
const MOST_COEFFICIENTS: usize = 120_000;
/// Open nodes take memory, so the search ends here even under a generous time limit.
const MOST_NODES: u64 = 300_000;
/// A slice normally ends on its count of nodes, which keeps the result repeatable.
const SLICE_NODES: u64 = 32;
const SLICE_TIME: Duration = Duration::from_millis(500);
const POLL_INTERVAL: Duration = Duration::from_millis(4);

/// The best plan that microlp has after a slice.
struct IlpIncumbent {
    plan: Plan,
    proven: bool,
}

/// The best plan that microlp finds in the time allowed, if any.
pub fn solve_ilp(context: &SearchContext, allowed: Duration) -> Option<CostedPlan> {
    let began = Instant::now();
    let model = context.model;
    if !model.terms.whole_groups.is_empty() || estimate_coefficients(model) > MOST_COEFFICIENTS {
        return None;
    }

    // A slice cannot be interrupted. On a thread of its own it delays nobody, and the thread ends
    // after the slice in which the receiver was dropped.
    let program = build_program(model);
    let (sender, receiver) = sync_channel(0);
    std::thread::Builder::new().spawn(move || solve_in_slices(&program, &sender)).ok()?;

    let mut best: Option<CostedPlan> = None;
    while !context.monitor.is_cancelled() && best.as_ref().is_none_or(|best| best.cost > context.goal) {
        if began.elapsed() >= allowed {
            context.monitor.mark_cut_short();
            break;
        }
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(Some(IlpIncumbent { plan, proven })) if check(model.problem, &plan).is_ok() => {
                let state = PlanState::of_plan(model, &plan);
                context.record(state.cost);
                best = Some(CostedPlan { proven, ..state.into() });
            }
            Ok(_) | Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    best
}

/// After each slice, sends the best plan so far, if there is one.
fn solve_in_slices(program: &IntegerProgram, sender: &SyncSender<Option<IlpIncumbent>>) {
    let mut first_slice = SolveOptions::default();
    first_slice.node_limit = Some(SLICE_NODES);
    first_slice.time_limit = Some(SLICE_TIME);
    let mut later_slice = ResumeOptions::default();
    later_slice.node_limit = Some(SLICE_NODES);
    later_slice.time_limit = Some(SLICE_TIME);

    let mut slice = program.program.solve_with(first_slice);
    while let Ok(outcome) = slice {
        let proven = outcome.is_optimal();
        let incumbent = outcome.solution().map(|solution| IlpIncumbent {
            plan: program.plan(|variable| solution.var_value(variable)),
            proven,
        });
        if sender.send(incumbent).is_err() || proven || outcome.stats().nodes_solved > MOST_NODES {
            return;
        }
        slice = outcome.resume_with(later_slice.clone());
    }
}
