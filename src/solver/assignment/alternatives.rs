//! The next best results that waste no seat.
//!
//! Murty's method: the results other than a known one split by the first student who differs from
//! it. Those parts are solved one at a time, and only when nothing better is waiting. A wasteful
//! result is split by its waste instead: either that student sits elsewhere, or one of the quotas
//! that would stop the move is at its bound. That keeps wasteful results from being listed at all.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Instant;

use super::model::{Limits, Pick, Quota, UNMATCHED};
use super::solve::{Allocation, Budget, Failure, Proof, attempt};
use super::ties::tied_students;

pub struct Alternatives {
    /// Best first, starting with the result that was passed in.
    pub results: Vec<Vec<Pick>>,
    /// False if the time limit ended the search early.
    pub complete: bool,
}

enum Task {
    Report(Rc<Allocation>),
    /// Solve the part in which `order[next]` is the first to differ from this result.
    Split(Rc<Allocation>, usize),
}

pub fn alternatives(best: &Allocation, count: usize, budget: &Budget) -> Result<Alternatives, Failure> {
    let deadline = budget.deadline(Instant::now(), 10);
    let mut order: Vec<u32> = (0..best.model.students()).collect();
    // Those with an equally good place come first: their parts are the ones that can be reported.
    if let Some(tied) = tied_students(best, budget)? {
        order.sort_by_key(|&student| !tied[student as usize]);
    }
    let mut found = Alternatives { results: Vec::new(), complete: best.is_optimal() };
    let mut tasks = BTreeMap::from([((best.totals.clone(), false, 0), Task::Report(best.clone().into()))]);
    let mut serial = 0u64;
    while let Some((_, task)) = tasks.pop_first().filter(|_| found.results.len() < count) {
        budget.control.step("looking for alternatives", found.results.len(), count);
        if Instant::now() > deadline && !found.results.is_empty() {
            found.complete = false;
            break;
        }
        let mut next = Vec::new();
        let (parent, parts) = match task {
            Task::Report(result) => {
                match waste(&result, &best.limits).filter(|_| !found.results.is_empty()) {
                    Some((student, slot)) => (result.slots(), split_by_waste(&result, student, slot)),
                    None => {
                        found.results.push(result.picks.clone());
                        next.push(Task::Split(result, 0));
                        Default::default()
                    }
                }
            }
            Task::Split(result, from) => {
                let free = (from..order.len()).find(|&k| !result.limits.pins.contains_key(&order[k]));
                let Some(index) = free else { continue };
                let mut limits = result.limits.clone();
                limits.pins.extend(order[..index].iter().map(|&s| (s, result.picks[s as usize])));
                limits.forbids.insert((order[index], result.picks[order[index] as usize].slot));
                next.push(Task::Split(Rc::clone(&result), index + 1));
                (result.slots(), vec![limits])
            }
        };
        for limits in parts {
            match attempt(&best.model, limits, Some(&parent), &budget.quiet()) {
                Ok(mut result) => {
                    found.complete &= result.is_optimal();
                    result.proof = Proof::None;
                    next.push(Task::Report(result.into()));
                }
                Err(Failure::OutOfTime) => found.complete = false,
                Err(failure) if failure.is_infeasible() => {}
                Err(failure) => return Err(failure),
            }
        }
        for task in next {
            serial += 1;
            let key = match &task {
                Task::Report(result) => (result.totals.clone(), false, serial),
                Task::Split(result, _) => (result.totals.clone(), true, serial),
            };
            tasks.insert(key, task);
        }
    }
    Ok(found)
}

/// The quotas that a move between two slots enters (true) or leaves (false).
fn touched(result: &Allocation, from: u32, to: u32) -> impl Iterator<Item = (u32, bool)> {
    let (old, new) = (&result.model.slots[from], &result.model.slots[to]);
    let entered = new.iter().filter(|quota| !old.contains(quota)).map(|&quota| (quota, true));
    entered.chain(old.iter().filter(|quota| !new.contains(quota)).map(|&quota| (quota, false)))
}

/// A student who could just take a cheaper free seat under the user's own `rules`, and that slot.
fn waste(result: &Allocation, rules: &Limits) -> Option<(u32, u32)> {
    let model = &result.model;
    (0..).zip(&result.picks).filter(|(student, _)| !rules.pins.contains_key(student)).find_map(
        |(student, pick)| {
            let cheaper =
                model.options[student].iter().filter(|offer| model.cost(offer.cost) < model.cost(pick.cost));
            let is_free = |&slot: &u32| {
                let has_room = |(quota, entered): (u32, bool)| {
                    let (load, bounds) = (result.loads[quota as usize], rules.quota(model, quota));
                    if entered { load < bounds.max } else { load > bounds.min }
                };
                slot != UNMATCHED
                    && !rules.forbids(student, slot)
                    && touched(result, pick.slot, slot).all(has_room)
            };
            cheaper
                .flat_map(|offer| model.slots_of(&offer.target))
                .copied()
                .find(is_free)
                .map(|slot| (student, slot))
        },
    )
}

fn split_by_waste(result: &Allocation, student: u32, slot: u32) -> Vec<Limits> {
    let pick = result.picks[student as usize];
    let mut elsewhere = result.limits.clone();
    elsewhere.forbids.insert((student, pick.slot));
    let mut parts = vec![elsewhere];
    let mut staying = result.limits.clone();
    staying.pins.insert(student, pick);
    for (quota, entered) in touched(result, pick.slot, slot) {
        let (rule, now) = (result.model.quotas[quota as usize], staying.quota(&result.model, quota));
        let bound = if entered { rule.max } else { rule.min };
        // No load can fall below 0, so a minimum of 0 stops nobody.
        if now.holds(bound) && bound <= result.model.students() && (entered || bound > 0) {
            let mut stopped = staying.clone();
            stopped.quotas.insert(quota, Quota { min: bound, max: bound });
            parts.push(stopped);
            let rest =
                if entered { Quota { max: bound - 1, ..now } } else { Quota { min: bound + 1, ..now } };
            staying.quotas.insert(quota, rest);
        }
    }
    parts
}
