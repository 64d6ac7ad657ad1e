//! What is minimised, as a cost for each arc. The order is: the model's cost levels, the number of
//! students moved, the model's tie-breaks, and last a lot for each move.

use super::indexes::ArcIndex;
use super::network::Network;
use crate::base::index::IndexVec;
use crate::solver::assignment::problem::{
    AssignmentModel, CostIndex, LotteryPosition, PreviousSlots, SlotIndex,
};

/// The cost of each arc on one cost level. Only the arcs of students cost anything.
pub type ArcCosts<'a> = Box<dyn Fn(ArcIndex) -> i64 + 'a>;

/// The model's own cost levels. There is at least one, because it takes a level to find any flow.
pub fn of_model<'a>(model: &AssignmentModel, network: &'a Network) -> Vec<ArcCosts<'a>> {
    if model.level_count == 0 {
        return vec![Box::new(|_| 0)];
    }
    (0..model.level_count).map(|level| option_costs(model, network, level)).collect()
}

/// Every cost level but the lots.
pub fn with_tie_breaks<'a>(
    model: &AssignmentModel,
    network: &'a Network,
    previous: Option<&'a PreviousSlots>,
) -> Vec<ArcCosts<'a>> {
    let mut levels = of_model(model, network);
    if let Some(previous) = previous {
        levels.push(move_costs(network, previous, |_, _| 1));
    }

    let longest_vector = model.costs.iter().map(Vec::len).max().unwrap_or(0);
    for tie_break in model.level_count..longest_vector {
        levels.push(option_costs(model, network, tie_break));
    }
    levels
}

/// The last cost level of a re-solve: a random cost for each move.
pub fn move_lots<'a>(
    model: &'a AssignmentModel,
    network: &'a Network,
    previous: &'a PreviousSlots,
) -> ArcCosts<'a> {
    move_costs(network, previous, |position, slot| model.move_lot(position, slot))
}

/// One entry of each option's cost vector.
fn option_costs<'a>(model: &AssignmentModel, network: &'a Network, level: usize) -> ArcCosts<'a> {
    by_option(network, model.costs.iter().map(|vector| vector.get(level).copied().unwrap_or(0)).collect())
}

/// A level with a cost for each of the model's cost vectors.
pub fn by_option(network: &Network, costs: IndexVec<CostIndex, i64>) -> ArcCosts<'_> {
    let first_student_arc = network.first_student_arc();
    Box::new(move |arc| if arc < first_student_arc { 0 } else { costs[network.arcs[arc].option.cost] })
}

/// `cost_of_move` on each arc that takes a student elsewhere than their previous slot.
fn move_costs<'a>(
    network: &'a Network,
    previous: &'a PreviousSlots,
    cost_of_move: impl Fn(LotteryPosition, SlotIndex) -> i64 + 'a,
) -> ArcCosts<'a> {
    Box::new(move |arc| {
        let Some(position) = network.student_of(arc) else { return 0 };
        let slot = network.arcs[arc].option.slot;
        let is_move = previous[position].is_some_and(|before| before != slot);
        if is_move { cost_of_move(position, slot) } else { 0 }
    })
}
