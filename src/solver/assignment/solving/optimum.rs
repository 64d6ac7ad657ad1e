//! Finds the best allocation: by a flow where quotas nest, by an integer program where they cross, and by a
//! search over flows where there are closure rules.

use std::sync::Arc;

use super::allocation::{Allocation, OptimalityProof};
use super::verify::{MinimumCheck, check_pins};
use crate::base::control::Control;
use crate::solver::assignment::closures::{ClosureSolution, minimise_closures};
use crate::solver::assignment::crossing::minimise_crossing;
use crate::solver::assignment::flow::{
    ArcCosts, NestedProof, Network, NetworkFlow, cost_levels, even_out_loads, minimise_many_levels,
};
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, AssignmentModel, ClosureRules, PreviousSlots, Restrictions,
    TakenOptions,
};

/// A re-solve settles its last ties by a random cost for each move, so that a repair finds the same
/// result. That is slow when many students move, so beyond this many, neither the random costs nor
/// a repair is used.
pub const MOST_MOVES_BY_LOT: usize = 100;

/// As `solve`, but without working out which minimums fail.
pub fn find_optimum(
    model: &Arc<AssignmentModel>,
    restrictions: Restrictions,
    previous: Option<&PreviousSlots>,
    budget: &AssignmentBudget,
) -> Result<Allocation, AssignmentFailure> {
    if model.closures.is_empty() {
        return optimum_of_quotas(model, restrictions, previous, budget);
    }

    let quotas_alone = Arc::new(AssignmentModel { closures: ClosureRules::default(), ..(**model).clone() });
    let flow = |restrictions: &Restrictions| {
        Ok(optimum_of_quotas(&quotas_alone, restrictions.clone(), previous, &budget.quiet())?.taken)
    };
    let ClosureSolution { taken, bounds } = minimise_closures(model, &restrictions, previous, budget, &flow)?;
    let checked = Allocation::checked(model, restrictions, taken, MinimumCheck::Enforce)?;
    Ok(Allocation { bounds, ..checked })
}

/// For a model without closure rules.
fn optimum_of_quotas(
    model: &Arc<AssignmentModel>,
    restrictions: Restrictions,
    previous: Option<&PreviousSlots>,
    budget: &AssignmentBudget,
) -> Result<Allocation, AssignmentFailure> {
    check_pins(model, &restrictions)?;
    let network = Arc::new(Network::new(model, &restrictions, previous));
    let mut levels = cost_levels::with_tie_breaks(model, &network, previous);
    let required_count = levels.len();
    // Lots would leave no ties for the even loads to settle.
    if let Some(previous) = previous
        && model.evened_quotas.is_empty()
    {
        levels.push(cost_levels::move_lots(model, &network, previous));
    }

    if network.tree.is_nested() {
        let (required, lots) = levels.split_at(required_count);
        let (taken, proof) = minimise_nested(model, &network, required, lots, previous, &budget.control)?;
        return Allocation::proven(model, restrictions, taken, OptimalityProof::Nested(proof));
    }

    let mut solution = minimise_crossing(&network, &levels, required_count, budget)?;
    solution.bounds.truncate(model.level_count);
    let relaxation = Arc::new(solution.relaxation.with_first_levels(model.level_count));
    let proof = Some(OptimalityProof::Crossing(Arc::clone(&network), relaxation));
    let checked = Allocation::checked(model, restrictions, solution.taken, MinimumCheck::Enforce)?;
    Ok(Allocation { bounds: solution.bounds, proof, ..checked })
}

/// Minimises the `required` cost levels, then the `lots` if few students move, and last evens the loads.
fn minimise_nested(
    model: &AssignmentModel,
    network: &Arc<Network>,
    required: &[ArcCosts],
    lots: &[ArcCosts],
    previous: Option<&PreviousSlots>,
    control: &Control,
) -> Result<(TakenOptions, NestedProof), AssignmentFailure> {
    let mut flow = NetworkFlow::unbalanced(network)?;
    let mut potentials = minimise_many_levels(model, network, &mut flow, required, control)?;
    potentials.truncate(model.level_count);

    if let Some(previous) = previous
        && count_moves(&flow.taken_options(network), previous) <= MOST_MOVES_BY_LOT
    {
        flow.minimise_levels(network, lots, control)?;
    }
    if !model.evened_quotas.is_empty() {
        even_out_loads(model, network, &mut flow, control)?;
    }
    Ok((flow.taken_options(network), NestedProof::new(network, potentials, flow.tree_loads(network))))
}

fn count_moves(taken: &TakenOptions, previous: &PreviousSlots) -> usize {
    taken.iter().zip(previous).filter(|(now, before)| before.is_some_and(|slot| slot != now.slot)).count()
}
