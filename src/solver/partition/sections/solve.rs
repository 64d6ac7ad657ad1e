//! Solves the sections side by side, each on one thread and with a share of the effort and of the time.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::split::{SectionProblem, check_hard_rules_fit, split};
use crate::base::control::Control;
use crate::solver::partition::problem::{
    GroupIndex, NoPlan, PartitionProblem, Plan, SearchOptions, SolvedPlan, TracePoint,
};
use crate::solver::partition::search::run_in_parallel;
use crate::solver::partition::solve::{self, all_threads, find_plan_on};
use crate::solver::partition::verify::has_shape;

/// All sections together get this many times the steps of one small problem, as a large problem does.
const EFFORT_OF_ALL: f64 = 2.0;
/// While time is left, a section gets at least this much, so that a pause of its thread does not end it.
const LEAST_TIME: Duration = Duration::from_millis(200);

/// The best plan that the chosen methods find, using every core.
pub fn find_plan(
    whole: &PartitionProblem,
    options: &SearchOptions,
    control: &Control,
) -> Result<SolvedPlan, NoPlan> {
    if whole.sections.is_empty() {
        return solve::find_plan(whole, options, control);
    }
    let began = Instant::now();
    check_hard_rules_fit(whole)?;
    let parts = split(whole);
    let threads = all_threads();
    let previous = options.previous.as_ref().filter(|plan| has_shape(whole, plan));
    let students_waiting = AtomicUsize::new(whole.students);

    let results = run_in_parallel(parts.len(), threads, |run| {
        let part = &parts[run.position];
        let students = part.problem.students;
        let waiting = students_waiting.fetch_sub(students, Ordering::Relaxed);
        control.step("grouping each part", whole.students - waiting, whole.students);

        let time_left = options.time_limit.saturating_sub(began.elapsed());
        let fair_time = time_left.mul_f64(((threads * students) as f64 / waiting as f64).min(1.0));
        let own_options = SearchOptions {
            time_limit: fair_time.max(LEAST_TIME).min(time_left),
            effort: options.effort * (EFFORT_OF_ALL * students as f64 / whole.students as f64).min(1.0),
            previous: previous.map(|plan| part.own_plan(plan)),
            ..*options
        };
        find_plan_on(1, &part.problem, &own_options, &control.quiet()).map_err(|failure| match failure {
            NoPlan::Contradiction(found) => part.whole_contradiction(found).into(),
            NoPlan::Cancelled => NoPlan::Cancelled,
        })
    });
    let solved: Vec<SolvedPlan> = results.into_iter().collect::<Result<_, _>>()?;
    Ok(joined(whole, &parts, &solved, began.elapsed()))
}

fn joined(
    whole: &PartitionProblem,
    parts: &[SectionProblem],
    solved: &[SolvedPlan],
    took: Duration,
) -> SolvedPlan {
    let mut plan = Plan::from(vec![vec![GroupIndex::NONE; whole.students].into(); whole.rounds]);
    for (part, own) in parts.iter().zip(solved) {
        for (round, group_of) in own.plan.iter_enumerated() {
            for (member, &group) in group_of.iter_enumerated() {
                plan[round][part.whole_student(member)] = part.whole_group(group);
            }
        }
    }
    let penalty = solved.iter().map(|own| own.penalty).sum();
    let at_start = solved.iter().filter_map(|own| own.trace.first()).map(|point| point.penalty).sum();
    SolvedPlan {
        plan,
        penalty,
        bound: solved.iter().map(|own| own.bound).sum(),
        proven: solved.iter().all(|own| own.proven),
        cut_short: solved.iter().any(|own| own.cut_short),
        ilp_gave_up: solved.iter().any(|own| own.ilp_gave_up),
        improvements: solved.iter().map(|own| own.improvements).sum(),
        trace: vec![
            TracePoint { seconds: 0.0, penalty: at_start },
            TracePoint { seconds: took.as_secs_f64(), penalty },
        ],
    }
}
