//! Finds the best allocation: by a flow where quotas nest, and by an integer program where they cross.

use std::sync::Arc;

use super::allocation::{Allocation, OptimalityProof};
use super::verify::{MinimumCheck, check_pins};
use crate::solver::assignment::network::Network;
use crate::solver::assignment::prices::Prices;
use crate::solver::assignment::problem::{
    AssignmentBudget, AssignmentFailure, AssignmentModel, PreviousSlots, Restrictions, TakenOptions,
};
use crate::solver::assignment::{crossing, levels};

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
    check_pins(model, &restrictions)?;
    let network = Arc::new(Network::new(model, &restrictions, previous));
    let mut levels = levels::with_tie_breaks(model, &network, previous);
    let needed = levels.len();
    if let Some(previous) = previous.filter(|_| model.evened_quotas.is_empty()) {
        levels.push(levels::of_lots(model, &network, previous));
    }
    if !network.tree.sides.is_empty() {
        let mut outcome = crossing::minimise(&network, &levels, needed, budget)?;
        outcome.bounds.truncate(model.level_count);
        let relaxation = Arc::new(outcome.relaxation.for_levels(model.level_count));
        let proof = Some(OptimalityProof::Crossing(Arc::clone(&network), relaxation));
        let checked = Allocation::checked(model, restrictions, outcome.picks, MinimumCheck::Enforce)?;
        return Ok(Allocation { bounds: outcome.bounds, proof, ..checked });
    }
    let mut flows = network.empty_flows()?;
    let mut prices = network.minimise_levels(&mut flows, &levels[..needed], &budget.control)?;
    prices.truncate(model.level_count);
    if previous.is_some_and(|previous| count_moves(&network.picks(&flows), previous) <= MOST_MOVES_BY_LOT) {
        network.minimise_levels(&mut flows, &levels[needed..], &budget.control)?;
    }
    if !model.evened_quotas.is_empty() {
        levels::even_out(model, &network, &mut flows, &budget.control)?;
    }
    let proof = OptimalityProof::Nested(Prices::new(&network, &flows, prices));
    Allocation::proven(model, restrictions, network.picks(&flows), proof)
}

fn count_moves(taken: &TakenOptions, previous: &PreviousSlots) -> usize {
    taken.iter().zip(previous).filter(|(now, before)| before.is_some_and(|slot| slot != now.slot)).count()
}
