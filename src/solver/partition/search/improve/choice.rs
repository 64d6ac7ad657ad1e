//! Which method each kind of improvement runs, and for how many steps.

use super::local_search::LocalSearch;
use super::{auto, rematching, swap_searches};
use crate::solver::partition::model::PartitionModel;
use crate::solver::partition::problem::Improve;
use crate::solver::partition::search::context::{CostedPlan, SearchContext};

/// A single method has no end of its own. It gets this many steps per movable unit, within an effort of
/// about two seconds.
const STEPS_PER_UNIT: u64 = 40_000;
const MOST_EFFORT: u64 = 2_000_000_000;

/// A plan that costs no more than `start`.
pub fn improve(context: &SearchContext, improve: Improve, start: CostedPlan, threads: usize) -> CostedPlan {
    let method: fn(&mut LocalSearch, u64) = match improve {
        Improve::None => return start,
        Improve::Auto => return auto::improve(context, &start, threads),
        Improve::Descent => swap_searches::descend,
        Improve::Tabu => swap_searches::tabu,
        Improve::TabuWorst => swap_searches::tabu_from_worst,
        Improve::Annealing => swap_searches::anneal,
        Improve::Matching => rematching::rematch,
    };
    let mut search = LocalSearch::new(context, &start, context.improve_stream());
    method(&mut search, context.scaled(single_method_steps(context.model)));
    search.finish()
}

fn single_method_steps(model: &PartitionModel) -> u64 {
    let units = model.movable.len() as u64;
    // A tiny input has few plans, and soon has seen them all.
    let steps_per_unit = STEPS_PER_UNIT.min(20 * units * units);
    (steps_per_unit * units).min(MOST_EFFORT / model.step_effort)
}
