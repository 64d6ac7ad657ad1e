//! Tabu search for base rounds in which no two pairs are shifts of each other.

use std::ops::Range;

use super::shifts::{PairClasses, Symmetry};
use crate::solver::partition::model::PartitionModel;
use crate::solver::partition::random::RandomStream;

/// Two students who were swapped stay so for this many moves, and for a random number below `TENURE_SPREAD` more.
const LEAST_TENURE: u64 = 4;
const TENURE_SPREAD: usize = 20;

/// A *seat* is a position in the list of all the base rounds' students, in which each group is a run.
pub struct BaseRounds<'a> {
    students: usize,
    classes: PairClasses,
    student_in: Vec<usize>,
    /// For each seat, those of its group.
    group_seats: Vec<Range<usize>>,
    /// For each class, its pairs in the base rounds less those allowed.
    excess: Vec<i32>,
    /// The sum of the excesses above 0.
    clashes: i32,
    fewest_clashes: i32,
    /// For each base round and pair of students, the last move at which they may not be swapped.
    tabu_until: Vec<u64>,
    moves: u64,
    /// The swaps priced so far.
    pub steps: u64,
    random: &'a mut RandomStream,
}

/// The best swap seen in one move.
struct BestSwap {
    seats: Option<(usize, usize)>,
    delta: i32,
    ties: usize,
}

impl<'a> BaseRounds<'a> {
    pub fn at_random(model: &PartitionModel, symmetry: Symmetry, random: &'a mut RandomStream) -> Self {
        let students = model.students;
        let mut student_in = Vec::new();
        let mut group_seats = Vec::new();
        for _ in 0..symmetry.base_rounds {
            let mut order: Vec<usize> = (0..students).collect();
            random.shuffle(&mut order);
            student_in.extend(order);
            for group in 0..model.groups {
                let size = model.sizes.smallest + usize::from(group < model.sizes.larger_groups);
                let seats = group_seats.len()..group_seats.len() + size;
                group_seats.extend(std::iter::repeat_n(seats, size));
            }
        }

        let classes = symmetry.pair_classes(students);
        let mut excess: Vec<i32> = classes.allowed.iter().map(|allowed| -allowed).collect();
        for (seat, seats) in group_seats.iter().enumerate() {
            for other in seats.start..seat {
                excess[usize::from(classes.class_of[student_in[seat] * students + student_in[other]])] += 1;
            }
        }
        let clashes = excess.iter().map(|&excess| excess.max(0)).sum();
        let tabu_until = vec![0; student_in.len() * students];
        Self {
            students,
            classes,
            student_in,
            group_seats,
            excess,
            clashes,
            fewest_clashes: clashes,
            tabu_until,
            moves: 0,
            steps: 0,
            random,
        }
    }

    pub fn is_solved(&self) -> bool {
        self.clashes == 0
    }

    /// The students of each group, in each base round.
    pub fn groups(&self) -> Vec<Vec<Vec<usize>>> {
        let rounds = self.group_seats.chunks(self.students);
        let groups_of = |round: &[Range<usize>]| {
            round.chunk_by(|a, b| a == b).map(|seats| self.student_in[seats[0].clone()].to_vec()).collect()
        };
        rounds.map(groups_of).collect()
    }

    /// Makes the best swap of a student in a clash that is not tabu.
    pub fn make_move(&mut self) {
        self.moves += 1;
        let mut best = BestSwap { seats: None, delta: i32::MAX, ties: 0 };
        for seat in 0..self.student_in.len() {
            if self.is_in_clash(seat) {
                self.price_swaps_of(seat, &mut best);
            }
        }
        let Some((seat, other)) = best.seats else { return };
        let (a, b) = (self.student_in[seat], self.student_in[other]);
        self.clashes +=
            self.unseat(seat, a) + self.unseat(other, b) + self.seat(seat, b) + self.seat(other, a);
        self.fewest_clashes = self.fewest_clashes.min(self.clashes);
        self.student_in.swap(seat, other);
        let cell = self.tabu_cell(seat, other);
        self.tabu_until[cell] = self.moves + LEAST_TENURE + self.random.below(TENURE_SPREAD) as u64;
    }

    /// Each swap is priced by making it and taking it back, because its pairs may share classes.
    fn price_swaps_of(&mut self, seat: usize, best: &mut BestSwap) {
        let a = self.student_in[seat];
        let leaving = self.unseat(seat, a);
        let first = seat - seat % self.students;
        for other in first..first + self.students {
            if self.group_seats[seat].contains(&other) {
                continue;
            }
            let b = self.student_in[other];
            let mut delta = leaving + self.unseat(other, b) + self.seat(seat, b);
            if delta <= best.delta {
                delta += self.seat(other, a);
                self.unseat(other, a);
                self.consider(seat, other, delta, best);
            }
            self.unseat(seat, b);
            self.seat(other, b);
        }
        self.seat(seat, a);
        self.steps += self.students as u64;
    }

    fn consider(&mut self, seat: usize, other: usize, delta: i32, best: &mut BestSwap) {
        let is_free = self.tabu_until[self.tabu_cell(seat, other)] < self.moves;
        if delta > best.delta || !(is_free || self.clashes + delta < self.fewest_clashes) {
            return;
        }
        best.ties = if delta < best.delta { 1 } else { best.ties + 1 };
        best.delta = delta;
        if self.random.below(best.ties) == 0 {
            best.seats = Some((seat, other));
        }
    }

    fn tabu_cell(&self, seat: usize, other: usize) -> usize {
        let (a, b) = (self.student_in[seat], self.student_in[other]);
        (seat - seat % self.students + a.min(b)) * self.students + a.max(b)
    }

    fn is_in_clash(&self, seat: usize) -> bool {
        let class_with = &self.classes.class_of[self.student_in[seat] * self.students..];
        let mut others = self.group_seats[seat].clone().filter(|&other| other != seat);
        others.any(|other| self.excess[usize::from(class_with[self.student_in[other]])] > 0)
    }

    /// Counts the pairs that a student would have in this seat, and returns the change in clashes.
    #[inline(always)]
    fn seat(&mut self, seat: usize, student: usize) -> i32 {
        self.count_pairs(seat, student, 1)
    }

    #[inline(always)]
    fn unseat(&mut self, seat: usize, student: usize) -> i32 {
        self.count_pairs(seat, student, -1)
    }

    #[inline(always)]
    fn count_pairs(&mut self, seat: usize, student: usize, change: i32) -> i32 {
        let class_with = &self.classes.class_of[student * self.students..][..self.students];
        let mut delta = 0;
        for other in self.group_seats[seat].clone() {
            if other != seat {
                let excess = &mut self.excess[usize::from(class_with[self.student_in[other]])];
                delta += (*excess + change).max(0) - (*excess).max(0);
                *excess += change;
            }
        }
        delta
    }
}
