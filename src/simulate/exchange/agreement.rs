//! The programmes of a made-up university, and its agreements with partners.

use crate::simulate::popularity::{appeal, happens};
use crate::solver::partition::Dice;

pub const FACULTIES: [&str; 5] = ["BUS", "SOC", "ENG", "ICT", "SCI"];
pub const LEVELS: [&str; 2] = ["BSc", "MSc"];
/// Abbreviation, name, faculty and share of the applicants. Each is taught at both levels.
pub const FIELDS: [(&str, &str, usize, usize); 12] = [
    ("IB", "International Business", 0, 20),
    ("ECO", "Economics", 0, 9),
    ("PSY", "Psychology", 1, 13),
    ("COM", "Communication Science", 1, 8),
    ("PA", "Public Administration", 1, 5),
    ("ME", "Mechanical Engineering", 2, 9),
    ("CE", "Civil Engineering", 2, 5),
    ("ID", "Industrial Design", 2, 7),
    ("CS", "Computer Science", 3, 11),
    ("EE", "Electrical Engineering", 3, 4),
    ("PHY", "Applied Physics", 4, 4),
    ("BIO", "Biomedical Science", 4, 5),
];
pub const PROGRAMMES: usize = FIELDS.len() * LEVELS.len();
/// So many agreements take everyone, half of them with priority, so that any student can fill a list.
pub const OPEN_TO_ALL: usize = 6;
/// Only among the first agreements do caps cross, so that a large input stays quick to solve.
const MAY_CROSS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub struct Programme(pub usize);

impl Programme {
    pub fn level(self) -> usize {
        self.0 % LEVELS.len()
    }

    pub fn faculty(self) -> usize {
        FIELDS[self.0 / LEVELS.len()].2
    }

    pub fn share(self) -> usize {
        FIELDS[self.0 / LEVELS.len()].3 * [3, 1][self.level()]
    }

    pub fn code(self) -> String {
        format!("{}-{}", &LEVELS[self.level()][..1], FIELDS[self.0 / LEVELS.len()].0)
    }

    pub fn name(self) -> String {
        format!("{} ({})", FIELDS[self.0 / LEVELS.len()].1, LEVELS[self.level()])
    }
}

/// One row of an agreement.
pub struct Offer {
    pub programme: Programme,
    pub cap: Option<usize>,
    /// The same on every row, unless someone made a slip.
    pub total: usize,
}

pub struct Agreement {
    pub has_priority: bool,
    pub appeal: usize,
    pub offers: Vec<Offer>,
    pub by_level: [usize; LEVELS.len()],
    /// Both 0 if each semester has the total.
    pub by_semester: [usize; 2],
    pub by_faculty: [Option<usize>; FACULTIES.len()],
    pub pinned: Vec<usize>,
}

impl Agreement {
    /// Every cap is a multiple of `scale`.
    pub fn new(index: usize, is_overseas: bool, scale: usize, dice: &mut Dice) -> Self {
        let takes_all = index < OPEN_TO_ALL;
        let has_priority = if takes_all { index.is_multiple_of(2) } else { is_overseas && happens(35, dice) };
        let is_wide = takes_all || has_priority;
        let seats = dice.pick(if is_wide { &[2, 3, 4, 4, 6] } else { &[1, 2, 2, 3, 4] });
        let (total, half) = (seats * scale, seats.div_ceil(2) * scale);
        let partners = [dice.below(FIELDS.len()), dice.below(FIELDS.len())].map(|field| FIELDS[field].2);
        let faculties: [bool; FACULTIES.len()] = std::array::from_fn(|at| is_wide || partners.contains(&at));

        let has_faculty_caps = faculties.iter().filter(|&&takes| takes).count() > 1 && happens(15, dice);
        let by_level = match dice.below(10) {
            _ if has_faculty_caps && index >= MAY_CROSS => [total, total],
            0 if !takes_all => [total, 0],
            1 => [half, total],
            2 | 3 => [total, half],
            _ => [total, total],
        };
        let by_semester = match dice.below(25) {
            0 if !takes_all => [total, 0],
            1 if !takes_all => [0, total],
            2 | 3 => [total, half],
            _ => [0, 0],
        };
        let offers = (0..PROGRAMMES)
            .map(Programme)
            .filter(|programme| faculties[programme.faculty()] && by_level[programme.level()] > 0)
            .map(|programme| Offer { programme, cap: happens(8, dice).then_some(scale), total })
            .collect();
        Self {
            has_priority,
            appeal: appeal(dice) * if is_overseas { 2 } else { 1 },
            offers,
            by_level,
            by_semester,
            by_faculty: faculties.map(|takes| (takes && has_faculty_caps).then_some(half)),
            pinned: Vec::new(),
        }
    }

    pub fn takes(&self, programme: Programme) -> bool {
        self.offers.iter().any(|offer| offer.programme == programme)
    }

    pub fn runs_in(&self, semesters: &[usize]) -> bool {
        self.by_semester == [0, 0] || semesters.iter().all(|&semester| self.by_semester[semester] > 0)
    }

    /// Whether one more pin holds, whoever it is among those to whom the agreement is open.
    pub fn has_room_for_pin(&self) -> bool {
        let of_rows = self.offers.iter().map(|offer| offer.cap.unwrap_or(offer.total));
        let shared = self.by_level.into_iter().chain(self.by_semester);
        let mut caps = of_rows.chain(shared).chain(self.by_faculty.into_iter().flatten());
        caps.all(|cap| cap == 0 || cap > self.pinned.len())
    }
}
