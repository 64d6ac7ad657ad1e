//! What a pin or one more seat would do to a result.

use foldhash::{HashMap, HashSet};

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, Stay, Valuation};
use crate::solver::assignment::{Reassignment, WhatIfEffect};

/// Putting moves into a chain takes a search for each, so only the first so many are.
const MOST_MOVES_CHAINED: usize = 200;

/// A student who changes places. `None` is unmatched.
#[derive(Clone, Copy)]
pub struct StudentMove {
    pub student: StudentIndex,
    pub from: Option<PlaceIndex>,
    pub to: Option<PlaceIndex>,
    /// The new semester, for a student who can go in either. It may be all that changes.
    pub semester: Option<u8>,
}

/// How the best result under some change differs from the present one.
pub struct Consequence {
    /// How much worse the objective gets.
    pub price: f64,
    pub more_placed: i64,
    /// `None` if the job does not count them.
    pub more_satisfied: Option<i64>,
    /// How many more students would leave a place at which they are frozen.
    pub more_unfrozen: i64,
    /// How much more merit would stay unmatched, where merit decides who goes.
    pub more_lost_merit: i128,
    /// Every cost level stays as it is.
    pub is_tie: bool,
    /// The first cost level that changes gets better.
    pub is_better: bool,
    /// False if a time limit cut the search short: the moves are valid, but better ones may exist.
    pub is_exact: bool,
    /// As a chain: each student is followed by one who leaves the place that they take.
    pub moves: Vec<StudentMove>,
}

/// A tie-break that comes before the lottery, and that an otherwise equal result does worse on.
#[derive(Clone, Copy)]
pub enum SpoiledTieBreak {
    ChoosersFirst,
    EvenLoads,
}

impl Placement {
    /// The chain of moves starts with the student `first`, if there is one.
    pub(super) fn consequence(&self, effect: &WhatIfEffect, first: Option<StudentIndex>) -> Consequence {
        let mut moves = Vec::with_capacity(effect.moves.len());
        for &Reassignment { position, option } in &effect.moves {
            let student = self.model.lottery.student_at(position);
            moves.push(self.move_to(student, self.model.slots.stay_of(option.slot)));
        }
        sort_into_chain(&mut moves, first);

        let rules = self.rules();
        let extra_costs = &effect.extra_costs;
        let first_change = extra_costs.iter().copied().find(|&extra| extra != 0);
        let more_satisfied = self.net_gain(&moves, |valuation| valuation.is_satisfied);
        Consequence {
            price: self.model.objective_in(extra_costs) * rules.objective_sign(),
            more_placed: self.net_gain(&moves, |valuation| valuation.is_placed),
            more_satisfied: rules.scoring.counts_satisfied().then_some(more_satisfied),
            more_unfrozen: self.model.cost_layout.unfrozen.map_or(0, |level| extra_costs[level] as i64),
            more_lost_merit: self.model.cost_layout.lost_merit.map_or(0, |level| extra_costs[level]),
            is_tie: first_change.is_none(),
            is_better: first_change.is_some_and(|extra| extra < 0),
            is_exact: effect.is_exact,
            moves,
        }
    }

    pub(super) fn move_to(&self, student: StudentIndex, stay: Option<Stay>) -> StudentMove {
        let is_flexible = self.rules().eligibility.is_flexible(student);
        let semester = stay.and_then(|stay| stay.semester).filter(|_| is_flexible);
        StudentMove { student, from: self.place_of(student), to: stay.map(|stay| stay.place), semester }
    }

    /// How many more students pass a test after these moves than before.
    fn net_gain(&self, moves: &[StudentMove], passes: fn(Valuation) -> bool) -> i64 {
        let mut gain = 0;
        for moved in moves {
            gain += i64::from(passes(self.rules().valuation(moved.student, moved.to)));
            gain -= i64::from(passes(self.rules().valuation(moved.student, moved.from)));
        }
        gain
    }

    /// The tie-break that speaks against these moves. `None` if only the lottery does.
    pub(in crate::jobs::placement) fn spoiled_tie_break(
        &self,
        moves: &[StudentMove],
    ) -> Option<SpoiledTieBreak> {
        let mut more_choosers_placed = 0;
        for moved in moves {
            if !self.rules().scoring.chose_nothing(moved.student) {
                more_choosers_placed += i64::from(moved.to.is_some()) - i64::from(moved.from.is_some());
            }
        }

        match more_choosers_placed {
            ..0 => Some(SpoiledTieBreak::ChoosersFirst),
            0 if self.rise_in_squared_loads(moves) > 0 => Some(SpoiledTieBreak::EvenLoads),
            _ => None,
        }
    }

    /// How much the moves add to the sum of squared loads, over the caps that are evened out.
    fn rise_in_squared_loads(&self, moves: &[StudentMove]) -> i64 {
        let rules = self.rules();
        let mut extra_loads: HashMap<CapIndex, i64> = HashMap::default();
        for moved in moves {
            for (place, extra) in [(moved.from, -1), (moved.to, 1)] {
                let Some(place) = place else { continue };
                // A cap that is evened out counts everyone at its places.
                for &cap in &rules.caps().of_place[place] {
                    *extra_loads.entry(cap).or_default() += extra;
                }
            }
        }

        let mut rise = 0;
        for (cap, extra) in extra_loads {
            if rules.cap(cap).is_evened {
                let load = i64::from(self.matching.load(cap));
                rise += (load + extra).pow(2) - load.pow(2);
            }
        }
        rise
    }
}

/// Puts `first` in front, then whoever leaves the place that they take, and so on. Where a chain ends, the
/// next starts with a student whose place nobody takes.
fn sort_into_chain(moves: &mut [StudentMove], first: Option<StudentIndex>) {
    let taken: HashSet<PlaceIndex> = moves.iter().filter_map(|moved| moved.to).collect();
    moves.sort_by_key(|moved| {
        let is_replaced = moved.from.is_some_and(|place| taken.contains(&place));
        (Some(moved.student) != first, is_replaced, moved.student)
    });

    for next in 1..moves.len().min(MOST_MOVES_CHAINED) {
        let Some(just_taken) = moves[next - 1].to else { continue };
        if let Some(leaver) = moves[next..].iter().position(|moved| moved.from == Some(just_taken)) {
            moves[next..=next + leaver].rotate_right(1);
        }
    }
}
