//! The way it is done by hand: each student in turn takes their best option that still has a seat.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::model::{Limits, Model, Pick, Target, UNMATCHED};
use super::shortfall::check_pins;
use super::solve::{Allocation, Failure};
use super::verify::loads;

/// Pins go first. A hub gives its slot with the most free seats, and on a tie the least `precedence`.
pub fn in_turn(
    model: &Arc<Model>,
    limits: Limits,
    order: &[u32],
    precedence: impl Fn(u32) -> u32,
) -> Result<Allocation, Failure> {
    check_pins(model, &limits)?;
    let mut picks = vec![Pick::default(); model.options.len()];
    limits.pins.iter().for_each(|(&student, &pin)| picks[student as usize] = pin);
    let mut used = loads(model, &picks);
    let mut roomiest: Vec<BinaryHeap<_>> = (model.hubs.iter())
        .map(|slots| slots.iter().map(|&slot| (u32::MAX, Reverse(precedence(slot)), slot)).collect())
        .collect();
    for &student in order.iter().filter(|student| !limits.pins.contains_key(student)) {
        let free = |slot: u32| {
            let room =
                model.slots[slot].iter().map(|&quota| limits.quota(model, quota).max - used[quota as usize]);
            room.min().unwrap_or(u32::MAX)
        };
        let mut seat_in = |target: Target| match target {
            Target::Slot(slot) => (free(slot) > 0 && !limits.forbids(student, slot)).then_some(slot),
            Target::Hub(hub) => {
                // Free seats only fall, so an entry that is still true is the largest.
                let (heap, mut passed) = (&mut roomiest[hub as usize], Vec::new());
                let found = loop {
                    match heap.pop() {
                        None | Some((0, ..)) => break None,
                        Some((seats, tie, slot)) if seats != free(slot) => heap.push((free(slot), tie, slot)),
                        Some(entry) => {
                            passed.push(entry);
                            if !limits.forbids(student, entry.2) {
                                break Some(entry.2);
                            }
                        }
                    }
                };
                heap.extend(passed);
                found
            }
        };
        let slot = model.options[student].iter().find_map(|offer| seat_in(offer.target)).unwrap_or(UNMATCHED);
        model.slots[slot].iter().for_each(|&quota| used[quota as usize] += 1);
        picks[student as usize] = model.pick(student, slot).unwrap_or_default();
    }
    Allocation::checked(model, limits, picks, false)
}
