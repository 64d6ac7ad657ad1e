//! Where a student could still go without moving anyone else.

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::jobs::placement::result::Placement;
use crate::solver::assignment::NO_CAP;

/// A place that has a seat for some student.
#[derive(Clone, Copy)]
pub struct OpenPlace {
    pub place: PlaceIndex,
    pub free_seats: u32,
}

impl OpenPlace {
    /// Whether no cap limits the seats. They are then what the students there leave of `NO_CAP`.
    pub fn is_unlimited(&self) -> bool {
        self.free_seats > NO_CAP / 2
    }
}

impl Placement {
    /// How many more students like this one the place could take, in the semester that has most room.
    pub fn free_seats(&self, student: StudentIndex, place: PlaceIndex) -> u32 {
        let rules = self.rules();
        let eligibility = &rules.eligibility;
        if eligibility.closed_reason(student, place).is_some()
            || eligibility.ensure_caps_are_known(student, place).is_err()
        {
            return 0;
        }

        let seats_for = |stay| {
            let counted = eligibility.caps_for(student, stay);
            rules.caps().uses(&counted).map(|(cap, used)| self.matching.room(cap) / used).min().unwrap_or(0)
        };
        eligibility.stays(student, place).map(seats_for).max().unwrap_or(0)
    }

    /// The places with a seat for students of this one's profile, whatever their own place and forbids.
    pub(in crate::jobs::placement) fn places_open_to_profile(&self, student: StudentIndex) -> Vec<OpenPlace> {
        self.places()
            .ids
            .indices()
            .map(|place| OpenPlace { place, free_seats: self.free_seats(student, place) })
            .filter(|open| open.free_seats > 0)
            .collect()
    }

    /// The other places that have a seat for this student.
    pub(in crate::jobs::placement) fn open_places(&self, student: StudentIndex) -> Vec<OpenPlace> {
        let mut places = self.places_open_to_profile(student);
        places.retain(|open| {
            Some(open.place) != self.place_of(student) && !self.is_forbidden(student, open.place)
        });
        places
    }
}
