//! The least and the most students that places take, after the user's edits.

use smallvec::SmallVec;

use crate::base::index::{IndexVec, PlaceIndex, index_type};
use crate::base::lists::Lists;
use crate::base::text::count;
use crate::solver::assignment::{Copies, NO_CAP, Quota};

index_type!(
    /// A cap, by its position in `Caps::all`.
    pub CapIndex
);

/// A few caps, such as those that one student counts against at one place. A cap that is there twice in a row
/// counts them twice, as one on months does a full-year student.
pub type CapList = SmallVec<[CapIndex; 8]>;

/// Whom a cap counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CapReach {
    /// One kind of student at one place, such as those of one level.
    SomeStudents,
    /// Everyone at one place, in the cap's semester if it has one.
    WholePlace,
    /// Everyone at any of several places, such as a supervisor's projects.
    SeveralPlaces,
}

/// What the bounds of a cap are in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CapUnit {
    Students,
    Months { per_semester: u32 },
}

/// A place that a student has or could have, and when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stay {
    pub place: PlaceIndex,
    /// The semester in which it starts, if the job has semesters.
    pub semester: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cap {
    pub unit: CapUnit,
    pub reach: CapReach,
    /// For a cap over several places, the first of them, if it has any.
    pub place: Option<PlaceIndex>,
    /// 1 or 2, for a cap that holds in one semester.
    pub semester: Option<u8>,
    pub min: u32,
    /// `NO_CAP` if there is no limit.
    pub max: u32,
    /// Whether its load is evened out with that of other such caps, as a last tie-break.
    pub is_evened: bool,
    /// For a whole place, how it runs. `min` and `max` are then those of all its copies together.
    pub copies: Copies,
    /// For a cap over several places, the most copies of them that may have students.
    pub most_running: Option<u32>,
}

impl Cap {
    /// The place that it belongs to, unless it is over several.
    pub fn single_place(&self) -> Option<PlaceIndex> {
        self.place.filter(|_| self.reach != CapReach::SeveralPlaces)
    }

    /// What counting a student once adds to its load.
    pub fn step(&self) -> u32 {
        match self.unit {
            CapUnit::Students => 1,
            CapUnit::Months { per_semester } => per_semester,
        }
    }

    /// The most that one student can add to its load.
    pub fn largest_use(&self) -> u32 {
        if self.unit == CapUnit::Students { 1 } else { 2 * self.step() }
    }

    /// The maximum with room for one more student, for one semester and one copy.
    pub fn raised_max(&self) -> u32 {
        (self.each_copy().max / self.step() + 1) * self.step()
    }

    /// The bounds of one copy that has students.
    pub fn each_copy(&self) -> Quota {
        self.copies.each(self.max)
    }

    /// Whether its place has copies, or may stay empty though it needs several students.
    pub fn has_copy_rule(&self) -> bool {
        self.copies.count > 1 || self.copies.min > self.min.max(1)
    }

    /// Such as "3 seats" or "15 months".
    pub fn allowance(&self) -> String {
        count(self.max as usize, if self.unit == CapUnit::Students { "seat" } else { "month" })
    }

    /// The most that it allows, if it has a limit.
    pub fn limit(&self) -> Option<u32> {
        (self.max != NO_CAP).then_some(self.max)
    }
}

#[derive(Default)]
pub struct Caps {
    pub all: IndexVec<CapIndex, Cap>,
    /// The caps over each place, ascending: semester by semester, in each from the narrowest to the widest,
    /// and then those on the whole year. Every student there counts against a `WholePlace` cap of their semester,
    /// so their caps tell their stay.
    pub of_place: Lists<CapIndex, PlaceIndex>,
}

impl Caps {
    /// The caps over a place, in one run for each semester and one for the rest. No run is empty.
    pub fn by_semester(&self, place: PlaceIndex) -> impl Iterator<Item = &[CapIndex]> {
        self.of_place[place].chunk_by(|&one, &next| self.all[one].semester == self.all[next].semester)
    }

    /// For each semester, the caps that a student at a place may count against then: the semester's own, and
    /// those on the whole year. Without semesters, there is one list of all.
    pub fn in_each_semester(&self, place: PlaceIndex) -> Vec<(Option<u8>, CapList)> {
        let of_place = &self.of_place[place];
        let mut semesters: Vec<Option<u8>> = of_place.iter().map(|&cap| self.all[cap].semester).collect();
        semesters.dedup();
        if semesters.len() > 1 {
            semesters.retain(Option::is_some);
        }

        let holding_in = |semester: Option<u8>| {
            let holds = |cap: &CapIndex| self.all[*cap].semester.is_none_or(|own| Some(own) == semester);
            (semester, of_place.iter().copied().filter(holds).collect())
        };
        semesters.into_iter().map(holding_in).collect()
    }

    /// Each of the caps that a student counts against once, with what they add to its load.
    pub fn uses<'a>(&'a self, counted: &'a [CapIndex]) -> impl Iterator<Item = (CapIndex, u32)> + Clone {
        let repeats = counted.chunk_by(|one, next| one == next);
        repeats.map(|repeats| (repeats[0], repeats.len() as u32 * self.all[repeats[0]].step()))
    }

    /// What a student who counts against these caps adds to the load of one cap.
    pub fn use_of(&self, counted: &[CapIndex], cap: CapIndex) -> u32 {
        counted.iter().filter(|&&own| own == cap).count() as u32 * self.all[cap].step()
    }

    /// The cap that says how a place runs, if it has any cap.
    pub fn own_cap(&self, place: PlaceIndex) -> Option<CapIndex> {
        self.totals_of(place).next()
    }

    /// The caps that count everyone at a place, in a semester or in all.
    pub fn totals_of(&self, place: PlaceIndex) -> impl Iterator<Item = CapIndex> {
        self.of_place[place].iter().copied().filter(|&cap| self.all[cap].reach == CapReach::WholePlace)
    }
}
