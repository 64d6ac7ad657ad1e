//! Tabu search over the swaps and relocations of *conflicted* units: those that some rule would rather
//! see replaced.
//!
//! Each iteration makes the best move that it finds, even one that raises the cost. For a few iterations
//! after, going back to the group just left is tabu, unless that gives a plan better than any before.

use super::local_search::LocalSearch;
use crate::base::index::TypedIndex;
use crate::solver::partition::model::{MovableUnit, PricedMove, Relocation};
use crate::solver::partition::problem::{GroupIndex, MemberIndex, PerMember, PerRound, RoundIndex};

/// One iteration stops looking for conflicted units once it has this many.
const ENOUGH_CONFLICTED: usize = 48;
/// For each of them, it tries no more partners than this, and no more groups.
const MOST_TRIED: usize = 128;

pub fn search(search: &mut LocalSearch, steps: u64) {
    let end = search.steps + steps;
    let mut tabu = TabuSearch::new(search);
    let mut conflicted = Vec::new();
    while search.goes_on(end) {
        tabu.iteration += 1;
        find_conflicted(search, &mut conflicted, end);
        for &unit in &conflicted {
            tabu.consider_moves_of(search, unit, end);
        }
        tabu.make_best_move(search);
    }
}

/// Refills `conflicted`, from a random unit on. If no unit is conflicted, a random one stands in.
fn find_conflicted(search: &mut LocalSearch, conflicted: &mut Vec<MovableUnit>, end: u64) {
    let movable = &search.context.model.movable;
    let (before, after) = movable.split_at(search.random.below(movable.len()));
    conflicted.clear();
    for units in after.chunks(16).chain(before.chunks(16)) {
        conflicted.extend(units.iter().filter(|&&unit| search.state.is_conflicted(unit)));
        search.steps += 1 + units.len() as u64 / 4;
        if conflicted.len() >= ENOUGH_CONFLICTED || !search.goes_on(end) {
            break;
        }
    }
    if conflicted.is_empty() {
        conflicted.push(search.random.pick(movable));
    }
}

/// The group that a student left last, and the iteration until which they may not go back to it.
#[derive(Clone, Copy)]
struct TabuGroup {
    group: GroupIndex,
    until: u64,
}

struct CandidateMove {
    priced: PricedMove,
    /// The two students of a swap, or twice the student of a relocation.
    students: [MemberIndex; 2],
}

struct TabuSearch {
    tabu_groups: PerRound<PerMember<TabuGroup>>,
    /// A group stays tabu for 1 to this many iterations.
    longest_tenure: usize,
    iteration: u64,
    /// The best move of this iteration so far.
    best: Option<CandidateMove>,
    /// How many moves have been as good as `best`, to draw evenly among them.
    equally_good: usize,
}

impl TabuSearch {
    fn new(search: &mut LocalSearch) -> Self {
        let model = search.context.model;
        let nothing_tabu = TabuGroup { group: GroupIndex::NONE, until: 0 };
        Self {
            tabu_groups: vec![vec![nothing_tabu; model.students].into(); model.rounds].into(),
            // Short tenures do best, but which depends on the input.
            longest_tenure: 3 + search.random.below(7),
            iteration: 0,
            best: None,
            equally_good: 0,
        }
    }

    fn consider_moves_of(&mut self, search: &mut LocalSearch, unit: MovableUnit, end: u64) {
        let MovableUnit { round, head: student } = unit;
        let model = search.context.model;
        let from = search.state.group_of(round, student);

        let heads = &model.units[round].movable;
        let (before, after) = heads.split_at(search.random.below(heads.len()));
        for &partner in after.iter().chain(before).take(MOST_TRIED) {
            search.steps += 1;
            if !search.goes_on(end) {
                return;
            }
            if let Some(priced) = search.state.price_swap(round, student, partner) {
                let to = search.state.group_of(round, partner);
                self.consider(
                    search,
                    priced,
                    [Relocation { student, to }, Relocation { student: partner, to: from }],
                );
            }
        }

        if model.sizes.is_larger(search.state.size(round, from)) {
            let first = search.random.below(model.groups);
            for to in (first..model.groups).chain(0..first).take(MOST_TRIED).map(GroupIndex::new) {
                if let Some(priced) = search.state.price_relocation(round, student, to) {
                    search.steps += 1;
                    self.consider(search, priced, [Relocation { student, to }; 2]);
                }
            }
        }
    }

    #[inline]
    fn consider(&mut self, search: &mut LocalSearch, priced: PricedMove, relocations: [Relocation; 2]) {
        let least = self.best.as_ref().map(|best| best.priced.delta);
        if least.is_some_and(|least| priced.delta > least) {
            return;
        }
        let is_tabu = relocations.iter().any(|&relocation| self.is_tabu(priced.round, relocation));
        if is_tabu && search.state.cost + priced.delta >= search.best_cost() {
            return;
        }

        self.equally_good = if least == Some(priced.delta) { self.equally_good + 1 } else { 1 };
        if search.random.below(self.equally_good) == 0 {
            self.best =
                Some(CandidateMove { priced, students: relocations.map(|relocation| relocation.student) });
        }
    }

    #[inline]
    fn is_tabu(&self, round: RoundIndex, relocation: Relocation) -> bool {
        let tabu = self.tabu_groups[round][relocation.student];
        tabu.group == relocation.to && self.iteration <= tabu.until
    }

    fn make_best_move(&mut self, search: &mut LocalSearch) {
        let Some(CandidateMove { priced, students }) = self.best.take() else { return };
        for student in students {
            let group = search.state.group_of(priced.round, student);
            let until = self.iteration + 1 + search.random.below(self.longest_tenure) as u64;
            self.tabu_groups[priced.round][student] = TabuGroup { group, until };
        }
        search.apply(&priced);
    }
}
