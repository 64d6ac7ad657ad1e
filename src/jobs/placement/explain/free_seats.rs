//! Where a student could still go without moving anyone else.

use foldhash::HashMap;

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::StudentProfile;
use crate::jobs::placement::rules::Team;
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

/// Finding the open places takes a look at every place, so students with one profile share it.
#[derive(Default)]
pub struct OpenPlacesByProfile(HashMap<StudentProfile, Vec<OpenPlace>>);

impl OpenPlacesByProfile {
    /// As `Placement::places_open_to_profile`.
    pub fn of(&mut self, placement: &Placement, student: StudentIndex) -> &[OpenPlace] {
        let profile = placement.rules().eligibility.profile(student);
        self.0.entry(profile).or_insert_with(|| placement.places_open_to_profile(student))
    }
}

impl Placement {
    /// How many more students like this one the place could take, in the semester that has most room.
    pub fn free_seats(&self, student: StudentIndex, place: PlaceIndex) -> u32 {
        let rules = self.rules();
        let eligibility = &rules.eligibility;
        if eligibility.closed_reason(student, place).is_some()
            || eligibility.ensure_caps_are_known(student, place).is_err()
            || !self.copies_can_take(place, &[student])
        {
            return 0;
        }

        let seats_for = |stay| {
            let counted = eligibility.caps_for(student, stay);
            rules.caps().uses(&counted).map(|(cap, used)| self.matching.room(cap) / used).min().unwrap_or(0)
        };
        let seats = eligibility.stays(student, place).map(seats_for).max().unwrap_or(0);
        seats.min(self.seats_in_running_copies(place).unwrap_or(seats))
    }

    /// `None` unless a further copy would need several students at once.
    fn seats_in_running_copies(&self, place: PlaceIndex) -> Option<u32> {
        let rules = self.rules();
        let cap = rules
            .caps()
            .own_cap(place)
            .filter(|&cap| rules.cap(cap).copies.count > 1 && rules.cap(cap).copies.min > 1)?;
        let seats = rules.cap(cap).each_copy().max.saturating_mul(self.copies_running(place));
        Some(seats.saturating_sub(self.matching.load(cap)).max(1))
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

    /// Whether the student could move to a place that has a seat for their profile, together with any team.
    pub(in crate::jobs::placement) fn could_move_to(&self, student: StudentIndex, open: OpenPlace) -> bool {
        let fits_team = |team: &Team| {
            let may_go = |&member: &StudentIndex| {
                self.free_seats(member, open.place) > 0 && !self.is_forbidden(member, open.place)
            };
            team.members.len() <= open.free_seats as usize
                && team.members.iter().all(may_go)
                && self.copies_can_take(open.place, &team.members)
        };
        Some(open.place) != self.place_of(student)
            && !self.is_forbidden(student, open.place)
            && self.input().teams.of(student).is_none_or(fits_team)
    }

    /// The other places that have a seat for this student.
    pub(in crate::jobs::placement) fn open_places(&self, student: StudentIndex) -> Vec<OpenPlace> {
        let mut places = self.places_open_to_profile(student);
        places.retain(|&open| self.could_move_to(student, open));
        places
    }
}
