//! The least that a term on whole groups costs in one round, whoever is fixed.

use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::terms::{GroupMeasure, WholeGroupTerm};
use crate::solver::partition::problem::{GroupSizes, MemberIndex, PerMember, count_values};

/// With sizes further apart than this, the bound on ranges is too slow to work out, and weak.
const WIDEST_SIZE_GAP: usize = 32;

pub fn least_by_counting(term: &WholeGroupTerm, sizes: GroupSizes) -> PlanCost {
    match &term.measure {
        GroupMeasure::Alone(values) => {
            term.weight
                * count_values(values).into_iter().filter(|&students| students == 1).count() as PlanCost
        }
        GroupMeasure::UnmetWishes(wishes) => {
            let hopeless = wishes.iter().filter(|wish| wish.needed > wish.named.len().min(sizes.largest - 1));
            term.weight * hopeless.count() as PlanCost
        }
        GroupMeasure::MissingSlots { free, .. } => least_by_worst_members(term, free.keys(), sizes),
        GroupMeasure::Range(scores) => least_ranges(scores, sizes),
        GroupMeasure::OffShare(_) | GroupMeasure::Avoided(_) => 0,
    }
}

/// A group costs at least what its worst member would alone. At best, the worst share their groups.
fn least_by_worst_members(
    term: &WholeGroupTerm,
    students: impl Iterator<Item = MemberIndex>,
    sizes: GroupSizes,
) -> PlanCost {
    let mut alone: Vec<PlanCost> = students.map(|student| term.cost(&[student])).collect();
    alone.sort_unstable();
    alone.into_iter().rev().step_by(sizes.largest).sum()
}

/// Two groups whose ranges overlap can trade members until they do not, at no cost. So some best plan cuts
/// the sorted scores into runs. That does not hold if some students have no score.
fn least_ranges(scores: &PerMember<Option<PlanCost>>, sizes: GroupSizes) -> PlanCost {
    let Some(mut sorted) = scores.iter().copied().collect::<Option<Vec<PlanCost>>>() else { return 0 };
    if sizes.largest - sizes.smallest > WIDEST_SIZE_GAP {
        return 0;
    }
    sorted.sort_unstable();

    // At each position is the least that the scores before it cost, if they can be cut into runs.
    let mut cheapest = vec![Some(0)];
    for end in 1..=sorted.len() {
        let with_last_run = |size: usize| {
            let start = end.checked_sub(size)?;
            Some(cheapest[start]? + sorted[end - 1] - sorted[start])
        };
        cheapest.push((sizes.smallest..=sizes.largest).filter_map(with_last_run).min());
    }
    cheapest[sorted.len()].unwrap_or(0)
}
