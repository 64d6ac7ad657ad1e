//! The students of a made-up cohort, as they arrive.

use crate::base::index::{IndexVec, StudentIndex};
use crate::simulate::random::{RandomStream, WeightedItems, happens};

/// The most common comes first.
#[rustfmt::skip]
pub const NATIONALITIES: [&str; 30] = [
    "Netherlands", "Germany", "Belgium", "India", "Britain", "Italy", "USA", "China", "France", "Spain",
    "Türkiye", "Brazil", "Poland", "Greece", "Nigeria", "Romania", "Mexico", "Switzerland", "Portugal", "Canada",
    "Egypt", "Indonesia", "Ireland", "Japan", "Kenya", "Sweden", "Colombia", "Ukraine", "Vietnam", "Australia",
];
/// Of every 60 students, at most this many have one nationality.
const MOST_COMPATRIOTS_IN_60: usize = 7;
const PERCENT_WOMEN: usize = 25;

pub struct CohortStudent {
    pub is_woman: bool,
    /// A position in `NATIONALITIES`.
    pub nationality: usize,
    pub modules_done: usize,
    pub is_leader: bool,
    pub picked_by: Option<StudentIndex>,
}

/// New students, who have done no module yet.
pub fn admit(count: usize, random: &mut RandomStream) -> IndexVec<StudentIndex, CohortStudent> {
    let by_share = WeightedItems::new((0..NATIONALITIES.len()).map(|rank| (rank, 1000 / (rank + 5))));
    let mut room_left = [(count * MOST_COMPATRIOTS_IN_60).div_ceil(60); NATIONALITIES.len()];

    let mut students = IndexVec::with_capacity(count);
    for _ in 0..count {
        let nationality = by_share.draw_where(random, |nationality| room_left[nationality] > 0);
        room_left[nationality] -= 1;
        let is_woman = happens(PERCENT_WOMEN, random);
        students.push(CohortStudent {
            is_woman,
            nationality,
            modules_done: 0,
            is_leader: false,
            picked_by: None,
        });
    }
    students
}
