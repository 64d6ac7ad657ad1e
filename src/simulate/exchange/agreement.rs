//! A made-up agreement with a partner university, and its caps.

use super::programme::{FACULTIES, FIELDS, MadeUpLevel, MadeUpProgramme};
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::simulate::random::{RandomStream, draw_popularity, happens};

/// This many of the first agreements take everyone, half of them with priority, so that anyone can fill a list.
pub const OPEN_TO_ALL: usize = 6;
/// Only this many of the first agreements may have caps that cross, so that a large input stays quick to solve.
const MAY_CROSS: usize = 200;
const PERCENT_OF_OVERSEAS_WITH_PRIORITY: usize = 35;
const PERCENT_WITH_FACULTY_CAPS: usize = 15;
const PERCENT_OF_ROWS_WITH_A_CAP: usize = 8;

/// When a student is abroad.
#[derive(Clone, Copy, PartialEq)]
pub enum StayAbroad {
    FirstSemester,
    SecondSemester,
    FullYear,
}

/// The row of an agreement that admits one programme.
pub struct ProgrammeRow {
    pub programme: MadeUpProgramme,
    pub cap: Option<usize>,
    /// The agreement's total. It is the same on every row, unless that is the demo's flaw.
    pub total: usize,
}

/// A cap of 0 shuts a level out.
#[derive(Clone, Copy)]
pub struct SeatsByLevel {
    pub bachelor: usize,
    pub master: usize,
}

/// A cap of 0 shuts a semester out.
#[derive(Clone, Copy, Default)]
pub struct SeatsBySemester {
    pub first: usize,
    pub second: usize,
}

pub struct MadeUpAgreement {
    pub has_priority: bool,
    /// Its weight when the choices of a student are drawn.
    pub popularity: usize,
    pub rows: Vec<ProgrammeRow>,
    pub by_level: SeatsByLevel,
    /// Without these caps, each semester has the total.
    pub by_semester: Option<SeatsBySemester>,
    /// The caps in the order of `FACULTIES`.
    pub by_faculty: [Option<usize>; FACULTIES.len()],
    pub pinned: Vec<StudentIndex>,
}

/// The two sizes that the caps of one agreement have.
#[derive(Clone, Copy)]
struct CapSizes {
    total: usize,
    half: usize,
}

impl MadeUpAgreement {
    /// Every cap is a multiple of `scale`.
    pub fn new(index: PlaceIndex, is_overseas: bool, scale: usize, random: &mut RandomStream) -> Self {
        let is_open_to_all = index.get() < OPEN_TO_ALL;
        let has_priority = if is_open_to_all {
            index.get().is_multiple_of(2)
        } else {
            is_overseas && happens(PERCENT_OF_OVERSEAS_WITH_PRIORITY, random)
        };

        let is_university_wide = is_open_to_all || has_priority;
        let seats = random.pick(if is_university_wide { &[2, 3, 4, 4, 6] } else { &[1, 2, 2, 3, 4] });
        let sizes = CapSizes { total: seats * scale, half: seats.div_ceil(2) * scale };

        let faculties = draw_faculties(is_university_wide, random);
        let has_faculty_caps = faculties.len() > 1 && happens(PERCENT_WITH_FACULTY_CAPS, random);
        let by_faculty =
            FACULTIES.map(|faculty| (has_faculty_caps && faculties.contains(&faculty)).then_some(sizes.half));

        // A cap by level crosses those by faculty.
        let may_cap_levels = !has_faculty_caps || index.get() < MAY_CROSS;
        let by_level = draw_level_caps(sizes, may_cap_levels, is_open_to_all, random);
        let by_semester = draw_semester_caps(sizes, is_open_to_all, random);

        let mut rows = Vec::new();
        for programme in MadeUpProgramme::all() {
            if faculties.contains(&programme.field().faculty) && by_level.of(programme.level()) > 0 {
                let cap = happens(PERCENT_OF_ROWS_WITH_A_CAP, random).then_some(scale);
                rows.push(ProgrammeRow { programme, cap, total: sizes.total });
            }
        }

        let popularity = draw_popularity(random) * if is_overseas { 2 } else { 1 };
        Self { has_priority, popularity, rows, by_level, by_semester, by_faculty, pinned: Vec::new() }
    }

    pub fn admits(&self, programme: MadeUpProgramme) -> bool {
        self.rows.iter().any(|row| row.programme == programme)
    }

    pub fn has_seats_during(&self, stay: StayAbroad) -> bool {
        let Some(seats) = self.by_semester else { return true };
        match stay {
            StayAbroad::FirstSemester => seats.first > 0,
            StayAbroad::SecondSemester => seats.second > 0,
            StayAbroad::FullYear => seats.first > 0 && seats.second > 0,
        }
    }

    /// Whether one more pin holds, whoever it is among those to whom the agreement is open.
    pub fn has_room_for_pin(&self) -> bool {
        let by_semester = self.by_semester.unwrap_or_default();
        let mut caps =
            vec![self.by_level.bachelor, self.by_level.master, by_semester.first, by_semester.second];
        caps.extend(self.rows.iter().map(|row| row.cap.unwrap_or(row.total)));
        caps.extend(self.by_faculty.iter().flatten());
        caps.iter().all(|&cap| cap == 0 || cap > self.pinned.len())
    }
}

impl SeatsByLevel {
    fn of(self, level: MadeUpLevel) -> usize {
        match level {
            MadeUpLevel::Bachelor => self.bachelor,
            MadeUpLevel::Master => self.master,
        }
    }
}

/// All faculties, or those of two random fields.
fn draw_faculties(is_university_wide: bool, random: &mut RandomStream) -> Vec<&'static str> {
    let first = FIELDS[random.below(FIELDS.len())].faculty;
    let second = FIELDS[random.below(FIELDS.len())].faculty;
    FACULTIES
        .into_iter()
        .filter(|&faculty| is_university_wide || faculty == first || faculty == second)
        .collect()
}

fn draw_level_caps(
    sizes: CapSizes,
    may_cap: bool,
    is_open_to_all: bool,
    random: &mut RandomStream,
) -> SeatsByLevel {
    let CapSizes { total, half } = sizes;
    match random.below(10) {
        0 if may_cap && !is_open_to_all => SeatsByLevel { bachelor: total, master: 0 },
        1 if may_cap => SeatsByLevel { bachelor: half, master: total },
        2 | 3 if may_cap => SeatsByLevel { bachelor: total, master: half },
        _ => SeatsByLevel { bachelor: total, master: total },
    }
}

fn draw_semester_caps(
    sizes: CapSizes,
    is_open_to_all: bool,
    random: &mut RandomStream,
) -> Option<SeatsBySemester> {
    let CapSizes { total, half } = sizes;
    match random.below(25) {
        0 if !is_open_to_all => Some(SeatsBySemester { first: total, second: 0 }),
        1 if !is_open_to_all => Some(SeatsBySemester { first: 0, second: total }),
        2 | 3 => Some(SeatsBySemester { first: total, second: half }),
        _ => None,
    }
}
