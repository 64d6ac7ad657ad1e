//! Which constructions each kind of start uses.

use super::construction::{Construction, construct};
use super::repeat_free::repeat_free_plan;
use crate::solver::partition::problem::{Improve, Plan, SearchOptions, Start};
use crate::solver::partition::search::context::{CostedPlan, SearchContext};

/// The plan that the improvement begins with. For `Start::Ilp` it is the one that stands in if the ILP
/// has none. `previous` is the previous plan, already repaired.
pub fn first_plan(
    context: &SearchContext,
    options: &SearchOptions,
    previous: Option<&CostedPlan>,
) -> CostedPlan {
    match options.start {
        Start::Auto => best_of_several(context, options.improve, previous),
        Start::Random => start_by(context, Construction::Random),
        Start::Greedy => start_by(context, Construction::Greedy),
        Start::Matching | Start::Ilp => start_by(context, Construction::Matching),
    }
}

/// A plan that keeps the hard rules, and in which whoever can has their group of the given plan.
pub fn repair(context: &SearchContext, plan: &Plan) -> CostedPlan {
    start_by(context, Construction::Repair(plan))
}

fn start_by(context: &SearchContext, construction: Construction) -> CostedPlan {
    construct(context, construction, &mut context.start_stream())
}

/// Of equally good plans the earliest wins, so the previous plan stays unless it is beaten.
fn best_of_several(context: &SearchContext, improve: Improve, previous: Option<&CostedPlan>) -> CostedPlan {
    // The default improvement tries the greedy and the matching start itself.
    let mut constructions = match improve {
        Improve::Auto => vec![Construction::QuickGreedy],
        _ => vec![Construction::Greedy, Construction::Matching, Construction::Random],
    };
    let repeat_free = (context.model.rounds > 1).then(|| repeat_free_plan(context.model));
    if let Some(plan) = &repeat_free {
        constructions.push(Construction::Repair(plan));
    }

    let mut best = match previous {
        Some(previous) => previous.clone(),
        None => start_by(context, constructions.remove(0)),
    };
    for construction in constructions {
        if best.cost <= context.goal || context.monitor.must_stop() {
            break;
        }
        let other = start_by(context, construction);
        if other.cost < best.cost {
            best = other;
        }
    }
    best
}
