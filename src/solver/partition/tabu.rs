//! Tabu search over the swaps and moves of the students who are in trouble.

use super::change::Change;
use super::model::NONE;
use super::walk::Walk;

/// One iteration looks at no more troubled students than this, and this many partners for each.
const TROUBLED: usize = 48;
const PARTNERS: usize = 128;

/// A student may not go back to the group that they last left, until this iteration.
#[derive(Clone, Copy)]
struct Ban {
    group: u32,
    until: u64,
}

struct Candidate {
    change: Change,
    movers: [u32; 2],
}

struct Tabu {
    bans: Vec<Vec<Ban>>,
    iteration: u64,
    best: Option<Candidate>,
    /// How many candidates have tied with `best`, to draw evenly among them.
    ties: usize,
}

pub(super) fn search(walk: &mut Walk, steps: u64) {
    // A ban lasts from 1 to `tenure` iterations. Short ones do best, but which depends on the input.
    let tenure = 3 + walk.dice.below(7);
    let model = walk.task.model;
    let end = walk.steps + steps;
    let bans = vec![vec![Ban { group: NONE, until: 0 }; model.students]; model.rounds];
    let mut tabu = Tabu { bans, iteration: 0, best: None, ties: 0 };
    let mut troubled = Vec::new();
    while walk.goes_on(end) {
        tabu.iteration += 1;
        find_troubled(walk, &mut troubled, end);
        for &(round, student) in &troubled {
            tabu.weigh_changes_of(walk, round, student, end);
        }
        let Some(Candidate { change, movers }) = tabu.best.take() else { continue };
        for student in movers {
            let until = tabu.iteration + 1 + walk.dice.below(tenure) as u64;
            tabu.bans[change.round][student as usize] =
                Ban { group: walk.state.group_of(change.round, student), until };
        }
        walk.apply(&change);
    }
}

fn find_troubled(walk: &mut Walk, troubled: &mut Vec<(usize, u32)>, end: u64) {
    let movable = &walk.task.model.movable;
    let (before, after) = movable.split_at(walk.dice.below(movable.len()));
    troubled.clear();
    for some in after.chunks(16).chain(before.chunks(16)) {
        troubled.extend(some.iter().filter(|&&(round, head)| walk.state.is_unit_troubled(round, head)));
        walk.steps += 1 + some.len() as u64 / 4;
        if troubled.len() >= TROUBLED || !walk.goes_on(end) {
            break;
        }
    }
    if troubled.is_empty() {
        troubled.push(walk.dice.pick(movable));
    }
}

impl Tabu {
    fn weigh_changes_of(&mut self, walk: &mut Walk, round: usize, student: u32, end: u64) {
        let model = walk.task.model;
        let heads = &model.ties[round].movable;
        let (before, after) = heads.split_at(walk.dice.below(heads.len()));
        let from = walk.state.group_of(round, student);
        for &partner in after.iter().chain(before).take(PARTNERS) {
            walk.steps += 1;
            if !walk.goes_on(end) {
                return;
            }
            if let Some(change) = walk.state.price_swap(round, student, partner) {
                let to = walk.state.group_of(round, partner);
                self.weigh(walk, change, [(student, to), (partner, from)]);
            }
        }
        if walk.state.size(round, from) > model.smallest {
            let first = walk.dice.below(model.groups) as u32;
            for to in (first..model.groups as u32).chain(0..first).take(PARTNERS) {
                if let Some(change) = walk.state.price_move(round, student, to) {
                    walk.steps += 1;
                    self.weigh(walk, change, [(student, to); 2]);
                }
            }
        }
    }

    #[inline]
    fn weigh(&mut self, walk: &mut Walk, change: Change, seats: [(u32, u32); 2]) {
        let least = self.best.as_ref().map(|best| best.change.delta);
        if least.is_some_and(|least| change.delta > least) {
            return;
        }
        let banned = |&(student, group): &(u32, u32)| {
            let ban = self.bans[change.round][student as usize];
            ban.group == group && self.iteration <= ban.until
        };
        if seats.iter().any(banned) && walk.state.cost + change.delta >= walk.best_cost() {
            return;
        }
        self.ties = if least == Some(change.delta) { self.ties + 1 } else { 1 };
        if walk.dice.below(self.ties) == 0 {
            self.best = Some(Candidate { change, movers: seats.map(|(student, _)| student) });
        }
    }
}
