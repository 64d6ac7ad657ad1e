//! The least and the most students that places take, after the user's edits.

use smallvec::SmallVec;

use crate::base::index::{IndexVec, PlaceIndex, index_type};
use crate::base::lists::Lists;
use crate::solver::assignment::NO_CAP;

index_type!(
    /// A cap, by its position in `Caps::all`.
    pub CapIndex
);

/// A few caps, such as those that one student counts against at one place.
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

#[derive(Clone, Copy, Debug)]
pub struct Cap {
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
}

impl Cap {
    /// The place that it belongs to, unless it is over several.
    pub fn single_place(&self) -> Option<PlaceIndex> {
        self.place.filter(|_| self.reach != CapReach::SeveralPlaces)
    }

    /// The most students that it allows, if it has a limit.
    pub fn limit(&self) -> Option<u32> {
        (self.max != NO_CAP).then_some(self.max)
    }
}

#[derive(Default)]
pub struct Caps {
    pub all: IndexVec<CapIndex, Cap>,
    /// The caps over each place, ascending: semester by semester, and in each from the narrowest to the
    /// widest. Every student there counts against a `WholePlace` cap, so their caps tell their place.
    pub of_place: Lists<CapIndex, PlaceIndex>,
}

impl Caps {
    /// The caps over a place, in one run for each semester. No run is empty.
    pub fn by_semester(&self, place: PlaceIndex) -> impl Iterator<Item = &[CapIndex]> {
        self.of_place[place].chunk_by(|&one, &next| self.all[one].semester == self.all[next].semester)
    }

    /// The caps that count everyone at a place: one, or one for each semester.
    pub fn totals_of(&self, place: PlaceIndex) -> impl Iterator<Item = CapIndex> {
        self.of_place[place].iter().copied().filter(|&cap| self.all[cap].reach == CapReach::WholePlace)
    }
}
