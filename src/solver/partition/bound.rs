//! A lower bound on the penalty, from the fixed members and the head counts.
//!
//! Each rule is minimised on its own, round by round, and the minima are added:
//! - **mix**: the doubles among students who are tied together, plus the holders of a value beyond
//!   the groups that have a free seat and lack it;
//! - **spread, cover, not-alone**: the cheapest way to deal the holders to the free seats, exactly by
//!   dynamic programming, or for large inputs by pricing a holder (a Lagrangian bound);
//! - **cluster**: the values among fixed members, or the groups that each value needs, if more;
//! - **balance**: the groups with no free seat;
//! - **repeats**, over all rounds: the most of those forced by ties, those of students who run out of
//!   strangers, and those of groups with more members than there are groups.

use std::ops::RangeInclusive;

use super::Problem;
use super::model::{Cost, Counted, Mean, Model, NONE, Valued};
use super::ties::{Ties, bonds};

/// The most cells that dynamic programming may visit for one rule, over all rounds.
const EXACT_CELLS: usize = 2_000_000;

/// 0 if the hard rules plainly contradict each other.
pub fn lower_bound(problem: &Problem) -> f64 {
    Model::new(problem).map_or(0.0, |model| model.penalty_of(least_cost(&model)))
}

pub(super) fn least_cost(model: &Model) -> Cost {
    let rules: Cost = model.ties.iter().map(|ties| Round::new(model, ties).least_cost()).sum();
    if model.repeat == 0 { rules } else { rules + model.repeat * least_repeats(model) as Cost }
}

struct Round<'a> {
    model: &'a Model<'a>,
    ties: &'a Ties,
    residents: Vec<Vec<u32>>,
    /// Per group: the most students who can join the residents.
    seats: Vec<usize>,
    free: Vec<u32>,
}

impl<'a> Round<'a> {
    fn new(model: &'a Model<'a>, ties: &'a Ties) -> Self {
        let residents = ties.residents(model.groups);
        let free: Vec<_> = ties.movable.iter().flat_map(|&head| ties.unit(head)).copied().collect();
        let larger = residents.iter().filter(|residents| residents.len() > model.smallest).count();
        let size = model.smallest + usize::from(larger < model.larger_groups);
        let seats =
            residents.iter().map(|residents| size.saturating_sub(residents.len()).min(free.len())).collect();
        Self { model, ties, residents, seats, free }
    }

    fn least_cost(&self) -> Cost {
        let model = self.model;
        let counted = model.counted.iter().filter(|term| !term.is_refund).map(|term| self.counted(term));
        let valued = model.valued.iter().map(|term| {
            term.weight * if term.clusters { self.extra_values(term) } else { self.doubles(term) } as Cost
        });
        let closed = || self.residents.iter().zip(&self.seats).filter(|&(_, &seats)| seats == 0);
        let balanced = model.balanced.iter().flat_map(|term| {
            closed().map(|(members, _)| {
                members
                    .iter()
                    .fold(Mean::default(), |mean, &member| mean.with(term.score[member as usize]))
                    .cost()
            })
        });
        counted.chain(valued).chain(balanced).sum()
    }

    fn doubles(&self, term: &Valued) -> usize {
        let mut doubles = 0;
        let mut to_place = vec![0_usize; term.values];
        let mut lacking = vec![self.seats.iter().filter(|&&seats| seats > 0).count(); term.values];
        for (residents, &seats) in self.residents.iter().zip(&self.seats) {
            for (value, count) in value_counts(term, residents) {
                doubles += count - 1;
                lacking[value] -= usize::from(seats > 0);
            }
        }
        for &head in &self.ties.movable {
            for (value, count) in value_counts(term, self.ties.unit(head)) {
                doubles += count - 1;
                to_place[value] += 1;
            }
        }
        doubles
            + to_place
                .iter()
                .zip(lacking)
                .map(|(holders, groups)| holders.saturating_sub(groups))
                .sum::<usize>()
    }

    fn extra_values(&self, term: &Valued) -> usize {
        let (mut among_residents, mut appearances, mut usable_groups) = (0, 0, 0);
        let mut seats_beside = vec![0; term.values];
        for (residents, &seats) in self.residents.iter().zip(&self.seats) {
            let values = value_counts(term, residents);
            among_residents += values.len().saturating_sub(1);
            appearances += values.len();
            usable_groups += usize::from(seats > 0 || !values.is_empty());
            values.iter().for_each(|&(value, _)| seats_beside[value] += seats);
        }
        let widest = self.seats.iter().copied().fold(1, usize::max);
        for (value, count) in value_counts(term, &self.free) {
            appearances += count.saturating_sub(seats_beside[value]).div_ceil(widest);
        }
        among_residents.max(appearances.saturating_sub(usable_groups))
    }

    fn counted(&self, term: &Counted) -> Cost {
        let holders =
            |students: &[u32]| students.iter().filter(|&&student| term.has[student as usize]).count();
        let to_deal = holders(&self.free);
        let others = self.free.len() - to_deal;
        let share = |(residents, &seats): (&Vec<u32>, &usize)| {
            let most = seats.min(to_deal);
            let least = self.model.smallest.saturating_sub(residents.len() + others).min(most);
            Share { costs: &term.by_count[holders(residents)..], takes: least..=most }
        };
        let shares: Vec<_> = self.residents.iter().zip(&self.seats).map(share).collect();
        let cells = (self.model.students + self.model.groups) * (to_deal + 1) * self.model.rounds;
        if cells <= EXACT_CELLS { deal_exactly(&shares, to_deal) } else { deal_by_price(&shares, to_deal) }
    }
}

/// How many more holders one group can take, and what it then costs.
struct Share<'a> {
    costs: &'a [Cost],
    takes: RangeInclusive<usize>,
}

fn deal_exactly(shares: &[Share], holders: usize) -> Cost {
    let mut cheapest = vec![None; holders + 1];
    cheapest[0] = Some(0);
    for share in shares {
        for dealt in (0..=holders).rev() {
            let cost = |taken: usize| Some(cheapest[dealt.checked_sub(taken)?]? + share.costs[taken]);
            cheapest[dealt] = share.takes.clone().filter_map(cost).min();
        }
    }
    cheapest[holders].unwrap_or(0)
}

/// Paid `price` per holder, each group takes what suits it. Any price gives a bound, concave in the price.
fn deal_by_price(shares: &[Share], holders: usize) -> Cost {
    let bound = |price: Cost| {
        let net = |share: &Share| {
            share
                .takes
                .clone()
                .map(|taken| i128::from(share.costs[taken]) - i128::from(price) * taken as i128)
                .min()
        };
        shares.iter().filter_map(net).sum::<i128>() + i128::from(price) * holders as i128
    };
    let dearest = shares.iter().flat_map(|share| share.costs).copied().fold(0, Cost::max);
    let (mut low, mut high) = (-dearest, dearest);
    while low < high {
        let middle = (low + high).div_euclid(2);
        if bound(middle) < bound(middle + 1) { low = middle + 1 } else { high = middle }
    }
    Cost::try_from(bound(low)).unwrap_or(0)
}

/// `(value, holders)` for each value among the students.
fn value_counts(term: &Valued, students: &[u32]) -> Vec<(usize, usize)> {
    let mut values: Vec<_> =
        students.iter().map(|&student| term.value[student as usize]).filter(|&value| value != NONE).collect();
    values.sort_unstable();
    values.chunk_by(u32::eq).map(|alike| (alike[0] as usize, alike.len())).collect()
}

/// The fewest pairs that share a part when `members` are split into `parts`.
fn pairs_within(members: usize, parts: usize) -> usize {
    let size = members / parts;
    parts * size * size.saturating_sub(1) / 2 + members % parts * size
}

fn least_repeats(model: &Model) -> usize {
    let Model { students, groups, rounds, smallest, larger_groups, .. } = *model;
    let strangers = |student: usize| {
        let longest_list =
            model.lists_of[student].iter().map(|&list| model.apart[list as usize].len() - 1).max();
        students - 1 - model.history[student].len().max(longest_list.unwrap_or(0))
    };
    let by_student =
        (0..students).map(|student| (rounds * (smallest - 1)).saturating_sub(strangers(student)));
    let in_all = (rounds * pairs_within(students, groups))
        .saturating_sub((0..students).map(strangers).sum::<usize>() / 2);
    let crowded = (groups - larger_groups) * pairs_within(smallest, groups)
        + larger_groups * pairs_within(smallest + 1, groups);
    tied_repeats(model).max(by_student.sum::<usize>().div_ceil(2)).max(in_all).max((rounds - 1) * crowded)
}

fn tied_repeats(model: &Model) -> usize {
    let bonds: Vec<_> = (0..model.rounds).map(|round| bonds(model.problem, round)).collect();
    let bonded = |round: usize, a: u32, b: u32| bonds[round][a as usize] == bonds[round][b as usize];
    // A pair from the history pays for its first round together too.
    let mut repeats = model
        .problem
        .met
        .iter()
        .filter(|&&(a, b)| (0..model.rounds).any(|round| bonded(round, a, b)))
        .count();
    let mut students: Vec<_> = (0..model.students as u32).collect();
    for (round, bond_of) in bonds.iter().enumerate().skip(1) {
        students.sort_by_key(|&student| bond_of[student as usize]);
        for bond in students.chunk_by(|&a, &b| bonded(round, a, b)) {
            for (index, &a) in bond.iter().enumerate() {
                repeats += bond[..index]
                    .iter()
                    .filter(|&&b| (0..round).any(|earlier| bonded(earlier, a, b)))
                    .count();
            }
        }
    }
    repeats
}
