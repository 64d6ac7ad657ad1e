//! What is minimised, in order: the job's own levels, students moved, the job's tie-breaks, and
//! then even loads or a lot per move.

use super::flow::Stop;
use super::network::{Flow, Flows, Level, Network};
use super::problem::{AssignmentModel, LotteryPosition, PreviousSlots, SlotIndex};
use crate::base::control::Control;
use crate::base::index::TypedIndex;

fn of_costs<'a>(model: &AssignmentModel, network: &'a Network, level: usize) -> Level<'a> {
    let costs: Vec<i64> = model.costs.iter().map(|cost| cost.get(level).copied().unwrap_or(0)).collect();
    let first = network.first_student_arc();
    Box::new(move |arc| if arc < first { 0 } else { costs[network.links[arc].cost.get()] })
}

/// At least one, because it takes a level to find any flow.
pub fn of_job<'a>(model: &AssignmentModel, network: &'a Network) -> Vec<Level<'a>> {
    let mut levels: Vec<Level> =
        (0..model.level_count).map(|level| of_costs(model, network, level)).collect();
    if levels.is_empty() {
        levels.push(Box::new(|_| 0));
    }
    levels
}

/// Every level but the lots.
pub fn with_tie_breaks<'a>(
    model: &AssignmentModel,
    network: &'a Network,
    previous: Option<&'a PreviousSlots>,
) -> Vec<Level<'a>> {
    let mut levels = of_job(model, network);
    levels.extend(previous.map(|previous| of_moves(network, previous, |_, _| 1)));
    let depth = model.costs.iter().map(Vec::len).max().unwrap_or(0);
    levels.extend((model.level_count..depth).map(|level| of_costs(model, network, level)));
    levels
}

pub fn of_lots<'a>(
    model: &'a AssignmentModel,
    network: &'a Network,
    previous: &'a PreviousSlots,
) -> Level<'a> {
    of_moves(network, previous, |student, slot| model.move_lot(student, slot))
}

/// `price` of student and slot, wherever that is not where the student was before.
fn of_moves<'a>(
    network: &'a Network,
    previous: &'a PreviousSlots,
    price: impl Fn(LotteryPosition, SlotIndex) -> i64 + 'a,
) -> Level<'a> {
    Box::new(move |arc| {
        let slot = network.links[arc].slot;
        let moves = |&student: &LotteryPosition| previous[student].is_some_and(|before| before != slot);
        network.student_of(arc).filter(moves).map_or(0, |student| price(student, slot))
    })
}

/// Minimises the sum of squared loads. The square is drawn exactly near each present load and in
/// doubling steps beyond; a result that stays in the exact part is locally, so fully, optimal.
pub fn even_out(
    model: &AssignmentModel,
    network: &Network,
    flows: &mut Flows,
    control: &Control,
) -> Result<(), Stop> {
    const EXACT: u32 = 4;
    let even = model.evened_flags();
    let is_even = |arc: usize| arc > 0 && network.tree.nodes.get(arc).is_some_and(|n| even[n.quota]);
    let segments = |arc: usize, flow: Flow| {
        let (mut from, is_even) = (flow.low, is_even(arc));
        std::iter::from_fn(move || {
            let rest = Some(flow.high - from).filter(|&rest| rest > 0)?;
            let width = match from.abs_diff(flow.now) {
                _ if !is_even => rest,
                ..=EXACT => 1,
                below if from < flow.now => (below - EXACT).div_ceil(2),
                above => (above - EXACT).min(rest),
            };
            from += width;
            Some((width, if is_even { i64::from(2 * from - width) } else { 0 }))
        })
    };
    let mut prices = vec![0; network.first_student as usize];
    loop {
        let before: Vec<u32> = flows.arcs[..network.tree.nodes.len()].iter().map(|flow| flow.now).collect();
        network.minimise_convex(flows, &mut prices, segments, control)?;
        let stayed =
            |(arc, &load): (usize, &u32)| !is_even(arc) || flows.arcs[arc].now.abs_diff(load) < EXACT;
        if before.iter().enumerate().all(stayed) {
            return Ok(());
        }
    }
}
