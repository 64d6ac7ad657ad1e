//! The order in which the lottery draws students and places.

use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::base::lottery;
use crate::jobs::placement::rules::PlacementInput;
use crate::solver::assignment::LotteryPosition;

/// The lottery position of each student who takes part, and the reverse.
pub struct LotteryOrder {
    students: IndexVec<LotteryPosition, StudentIndex>,
    positions: IndexVec<StudentIndex, Option<LotteryPosition>>,
}

impl LotteryOrder {
    pub fn draw(input: &PlacementInput, seed: u64) -> Self {
        let ids = &input.student_table().ids;
        let students: IndexVec<LotteryPosition, _> =
            lottery::draw(seed, input.students(), |student| ids.get(student)).into();

        let mut positions: IndexVec<StudentIndex, _> = vec![None; ids.count()].into();
        for (position, &student) in students.iter_enumerated() {
            positions[student] = Some(position);
        }
        Self { students, positions }
    }

    /// Those who take part, in lottery order.
    pub fn students(&self) -> impl ExactSizeIterator<Item = StudentIndex> {
        self.students.iter().copied()
    }

    /// The position of every student in the files, in file order.
    pub fn positions(&self) -> impl Iterator<Item = Option<LotteryPosition>> {
        self.positions.iter().copied()
    }

    pub fn student_at(&self, position: LotteryPosition) -> StudentIndex {
        self.students[position]
    }

    /// `None` if the student is withdrawn.
    pub fn position_of(&self, student: StudentIndex) -> Option<LotteryPosition> {
        self.positions[student]
    }
}

/// Every place, in lottery order.
pub fn draw_places(input: &PlacementInput, seed: u64) -> Vec<PlaceIndex> {
    let ids = &input.places().ids;
    lottery::draw(seed, ids.indices(), |place| ids.get(place))
}

/// Each place's turn in the lottery, from 0.
pub fn draw_place_turns(input: &PlacementInput, seed: u64) -> IndexVec<PlaceIndex, usize> {
    let places = draw_places(input, seed);
    let mut turns: IndexVec<PlaceIndex, usize> = vec![0; places.len()].into();
    for (turn, place) in places.into_iter().enumerate() {
        turns[place] = turn;
    }
    turns
}
