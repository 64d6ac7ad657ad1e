//! The published swap searches: descent, two tabu searches and annealing.
//!
//! All look at the swaps between one group and two random others, and differ in which first group
//! they take and in when they make the best of those swaps.

use std::collections::VecDeque;

use super::change::Change;
use super::model::Cost;
use super::walk::Walk;

const TABU_LENGTH: usize = 8;
/// Annealing keeps this one temperature, in penalty points, throughout.
const TEMPERATURE: f64 = 100.0;

type Pair = (usize, u32, u32);

pub(super) fn descend(walk: &mut Walk, steps: u64) {
    swap_if(walk, steps, |_, delta| delta < 0);
}

pub(super) fn anneal(walk: &mut Walk, steps: u64) {
    let temperature = walk.task.model.cost_of(TEMPERATURE);
    swap_if(walk, steps, |walk, delta| walk.dice.accepts(delta, temperature));
}

pub(super) fn tabu(walk: &mut Walk, steps: u64) {
    let mut recent = VecDeque::new();
    while walk.goes_on(steps) {
        let (round, group) = random_group(walk);
        tabu_swap(walk, round, group, &mut recent);
    }
}

pub(super) fn tabu_from_worst(walk: &mut Walk, steps: u64) {
    let model = walk.task.model;
    let team = |round: usize, group: u32| round * model.groups + group as usize;
    // A group with nobody to swap would stay the worst for ever, so it ranks last.
    let rank = |walk: &mut Walk, round: usize, group: u32| {
        walk.steps += model.largest as u64;
        let can_swap = !free_heads(walk, round, group).is_empty();
        (can_swap && walk.goes_on(steps)).then(|| walk.state.group_cost(round, group))
    };
    let teams = (0..model.rounds).flat_map(|round| (0..model.groups as u32).map(move |group| (round, group)));
    let mut costs: Vec<_> = teams.map(|(round, group)| rank(walk, round, group)).collect();
    let mut recent = VecDeque::new();
    while walk.goes_on(steps) {
        let first = walk.dice.below(costs.len());
        let worst = (first..costs.len()).chain(0..first).max_by_key(|&team| costs[team]).unwrap_or(first);
        walk.steps += costs.len() as u64 / 16;
        let Some((_, a, b)) =
            tabu_swap(walk, worst / model.groups, (worst % model.groups) as u32, &mut recent)
        else {
            continue;
        };
        for (round, student) in (0..model.rounds).flat_map(|round| [(round, a), (round, b)]) {
            let group = walk.state.group_of(round, student);
            costs[team(round, group)] = rank(walk, round, group);
        }
    }
}

fn swap_if(walk: &mut Walk, steps: u64, accepts: impl Fn(&mut Walk, Cost) -> bool) {
    while walk.goes_on(steps) {
        let (round, group) = random_group(walk);
        if let Some((change, _)) = best_swap(walk, round, group, &VecDeque::new())
            && accepts(walk, change.delta)
        {
            walk.apply(&change);
        }
    }
}

/// Makes the best swap that is not among the recent ones, even if it raises the penalty.
fn tabu_swap(walk: &mut Walk, round: usize, group: u32, recent: &mut VecDeque<Pair>) -> Option<Pair> {
    let best = best_swap(walk, round, group, recent);
    // On a tiny input every swap can be tabu; forgetting the oldest frees one.
    if best.is_none() || recent.len() == TABU_LENGTH {
        recent.pop_front();
    }
    let (change, pair) = best?;
    walk.apply(&change);
    recent.push_back(pair);
    Some(pair)
}

fn random_group(walk: &mut Walk) -> (usize, u32) {
    (walk.dice.below(walk.task.model.rounds), walk.dice.below(walk.task.model.groups) as u32)
}

fn free_heads(walk: &Walk, round: usize, group: u32) -> Vec<u32> {
    let ties = &walk.task.model.ties[round];
    walk.state.members(round, group).iter().copied().filter(|&member| ties.is_movable_head(member)).collect()
}

fn best_swap(walk: &mut Walk, round: usize, group: u32, tabu: &VecDeque<Pair>) -> Option<(Change, Pair)> {
    let groups = walk.task.model.groups;
    let mut chosen = vec![group];
    while chosen.len() < groups.min(3) {
        let other = walk.dice.below(groups) as u32;
        if !chosen.contains(&other) {
            chosen.push(other);
        }
    }
    let partners: Vec<_> = chosen[1..].iter().flat_map(|&other| free_heads(walk, round, other)).collect();
    let mut best: Option<(Change, Pair)> = None;
    walk.steps += 4;
    for a in free_heads(walk, round, group) {
        for &b in &partners {
            walk.steps += 1;
            if !walk.goes_on(u64::MAX) {
                return best;
            }
            let pair = (round, a.min(b), a.max(b));
            if let Some(change) = walk.state.price_swap(round, a, b)
                && best.as_ref().is_none_or(|(best, _)| change.delta < best.delta)
                && !tabu.contains(&pair)
            {
                best = Some((change, pair));
            }
        }
    }
    best
}
