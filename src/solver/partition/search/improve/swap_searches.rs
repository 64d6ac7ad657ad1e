//! The simple searches that a user can ask for by name: descent, annealing and two tabu searches.
//!
//! All look at the swaps between one group and two random others. They differ in which first group they
//! take, and in when they make the best of those swaps. Each runs until step `end`.

use std::collections::VecDeque;

use super::local_search::LocalSearch;
use crate::base::index::TypedIndex;
use crate::solver::partition::model::{PlanCost, PricedMove};
use crate::solver::partition::problem::{GroupIndex, MemberIndex, MemberPair, RoundIndex};

/// A pair that has swapped may not swap again until this many other swaps are made.
const TABU_LENGTH: usize = 8;
/// Annealing keeps this one temperature, as a penalty, throughout.
const TEMPERATURE: f64 = 100.0;

/// Two units of one round, by their heads.
#[derive(Clone, Copy, PartialEq)]
struct SwapPair {
    round: RoundIndex,
    heads: MemberPair,
}

struct BestSwap {
    priced: PricedMove,
    pair: SwapPair,
}

pub fn descend(search: &mut LocalSearch, end: u64) {
    swap_if(search, end, |_, delta| delta < 0);
}

pub fn anneal(search: &mut LocalSearch, end: u64) {
    let temperature = search.context.model.scale.cost_of(TEMPERATURE);
    swap_if(search, end, |search, delta| search.random.accepts(delta, temperature));
}

pub fn tabu(search: &mut LocalSearch, end: u64) {
    let mut recent = VecDeque::new();
    while search.goes_on(end) {
        let (round, group) = random_group(search);
        tabu_swap(search, round, group, &mut recent);
    }
}

/// Tabu search that always swaps from the group with the highest cost.
pub fn tabu_from_worst(search: &mut LocalSearch, end: u64) {
    let model = search.context.model;
    // The cost of each group, at `round × groups + group`.
    let mut costs = Vec::with_capacity(model.rounds * model.groups);
    for round in RoundIndex::range(model.rounds) {
        for group in GroupIndex::range(model.groups) {
            costs.push(cost_if_swappable(search, round, group, end));
        }
    }

    let mut recent = VecDeque::new();
    while search.goes_on(end) {
        // The scan begins at a random group, so that equally bad ones take turns.
        let first = search.random.below(costs.len());
        let worst = (first..costs.len()).chain(0..first).max_by_key(|&row| costs[row]).unwrap_or(first);
        search.steps += costs.len() as u64 / 16;

        let worst_round = RoundIndex::new(worst / model.groups);
        let worst_group = GroupIndex::new(worst % model.groups);
        let Some((a, b)) = tabu_swap(search, worst_round, worst_group, &mut recent) else { continue };

        // Through repeats, a swap changes the cost of the two students' groups in every round.
        for round in RoundIndex::range(model.rounds) {
            for student in [a, b] {
                let group = search.state.group_of(round, student);
                costs[round.get() * model.groups + group.get()] =
                    cost_if_swappable(search, round, group, end);
            }
        }
    }
}

/// A group with nobody to swap would stay the worst for ever, so it gets `None`, which ranks last.
fn cost_if_swappable(
    search: &mut LocalSearch,
    round: RoundIndex,
    group: GroupIndex,
    end: u64,
) -> Option<PlanCost> {
    search.steps += search.context.model.sizes.largest as u64;
    if movable_heads(search, round, group).is_empty() || !search.goes_on(end) {
        return None;
    }
    Some(search.state.group_cost(round, group))
}

/// Makes the best swap of one random group after another, if `accepts` its change in cost.
fn swap_if(search: &mut LocalSearch, end: u64, accepts: impl Fn(&mut LocalSearch, PlanCost) -> bool) {
    while search.goes_on(end) {
        let (round, group) = random_group(search);
        if let Some(best) = best_swap(search, round, group, &VecDeque::new())
            && accepts(search, best.priced.delta)
        {
            search.apply(&best.priced);
        }
    }
}

/// Makes the best swap that is not among the recent ones, even if it raises the cost, and says who swapped.
fn tabu_swap(
    search: &mut LocalSearch,
    round: RoundIndex,
    group: GroupIndex,
    recent: &mut VecDeque<SwapPair>,
) -> Option<MemberPair> {
    let best = best_swap(search, round, group, recent);
    // On a tiny input every swap can be tabu; forgetting the oldest frees one.
    if best.is_none() || recent.len() == TABU_LENGTH {
        recent.pop_front();
    }
    let BestSwap { priced, pair } = best?;
    search.apply(&priced);
    recent.push_back(pair);
    Some(pair.heads)
}

/// The cheapest swap that is not tabu, between this group and two random others.
fn best_swap(
    search: &mut LocalSearch,
    round: RoundIndex,
    group: GroupIndex,
    tabu: &VecDeque<SwapPair>,
) -> Option<BestSwap> {
    let partners = draw_partners(search, round, group);
    let mut best: Option<BestSwap> = None;
    search.steps += 4;
    for a in movable_heads(search, round, group) {
        for &b in &partners {
            search.steps += 1;
            // Only the goal, the clock or a cancel ends the scan early.
            if !search.goes_on(u64::MAX) {
                return best;
            }
            let pair = SwapPair { round, heads: (a.min(b), a.max(b)) };
            if let Some(priced) = search.state.price_swap(round, a, b)
                && best.as_ref().is_none_or(|best| priced.delta < best.priced.delta)
                && !tabu.contains(&pair)
            {
                best = Some(BestSwap { priced, pair });
            }
        }
    }
    best
}

/// The movable heads of two random groups other than this one, or of as many as there are.
fn draw_partners(search: &mut LocalSearch, round: RoundIndex, group: GroupIndex) -> Vec<MemberIndex> {
    let groups = search.context.model.groups;
    let mut drawn = vec![group];
    while drawn.len() < groups.min(3) {
        let other = search.random.index(groups);
        if !drawn.contains(&other) {
            drawn.push(other);
        }
    }
    drawn[1..].iter().flat_map(|&other| movable_heads(search, round, other)).collect()
}

fn random_group(search: &mut LocalSearch) -> (RoundIndex, GroupIndex) {
    let model = search.context.model;
    let round = search.random.index(model.rounds);
    let group = search.random.index(model.groups);
    (round, group)
}

fn movable_heads(search: &LocalSearch, round: RoundIndex, group: GroupIndex) -> Vec<MemberIndex> {
    let units = &search.context.model.units[round];
    search
        .state
        .members(round, group)
        .iter()
        .copied()
        .filter(|&member| units.is_movable_head(member))
        .collect()
}
