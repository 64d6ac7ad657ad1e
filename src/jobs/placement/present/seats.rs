//! How many of a place's seats are taken, in numbers and as a bar.

use crate::base::index::{PlaceIndex, TypedIndex};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapReach, CapUnit};
use crate::solver::assignment::NO_CAP;

const BAR_CELLS: usize = 8;

/// The seats of all semesters together.
#[derive(Clone, Copy)]
pub struct Seats {
    pub taken: usize,
    pub all: usize,
}

impl Placement {
    /// By the caps on all its students, of the semesters or of the year, whichever leave fewer seats free.
    /// `None` if there is no limit.
    pub(super) fn seats_of(&self, place: PlaceIndex) -> Option<Seats> {
        let rules = self.rules();
        let mut of_year = None;
        let mut of_semesters = Vec::new();
        for &index in &rules.caps().of_place[place] {
            let cap = rules.cap(index);
            if cap.reach == CapReach::WholePlace && cap.unit == CapUnit::Students {
                let seats = (cap.max < NO_CAP)
                    .then(|| Seats { taken: self.matching.load(index).get(), all: cap.max.get() });
                if cap.semester.is_some() { of_semesters.push(seats) } else { of_year = seats }
            }
        }
        let add = |one: Option<Seats>, other: Option<Seats>| {
            Some(Seats { taken: one?.taken + other?.taken, all: one?.all + other?.all })
        };
        let of_semesters = of_semesters.into_iter().reduce(add).flatten();
        of_year.into_iter().chain(of_semesters).min_by_key(|seats| seats.all.saturating_sub(seats.taken))
    }
}

impl Seats {
    /// Only a full place has a full bar, and only an empty one an empty bar.
    pub fn bar(self) -> String {
        if self.all == 0 {
            return String::new();
        }
        let in_proportion = (2 * self.taken * BAR_CELLS + self.all) / (2 * self.all);
        let filled =
            in_proportion.clamp(usize::from(self.taken > 0), BAR_CELLS - usize::from(self.taken < self.all));
        format!("{}{} {}/{}", "▇".repeat(filled), "·".repeat(BAR_CELLS - filled), self.taken, self.all)
    }
}
