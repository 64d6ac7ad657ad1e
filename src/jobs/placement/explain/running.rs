//! What the rules on copies and teams mean for one place, or for one student who wants it.

use super::consequence::Consequence;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::jobs::placement::matching::Occupants;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::CapIndex;

/// Why a place has no students, though a rule lets it close.
#[derive(Clone, Copy, PartialEq)]
pub enum NotRunning {
    /// So many more would have had to want it.
    TooFewWantIt(u32),
    /// This supervisor runs as many projects as they may.
    TooManyProjects(CapIndex),
    /// This supervisor has no room for its minimum.
    NoRoom(CapIndex),
    /// Enough students want it, but the result is better with them elsewhere.
    BetterElsewhere,
}

/// What keeps a student from a choice that has a seat for one.
#[derive(Clone, Copy, PartialEq)]
pub enum ClosureObstacle {
    NotRunning(NotRunning),
    /// This member of their team may not take it.
    Teammate(StudentIndex),
    NoRoomForTeam,
    /// The copies that run are full, and one more cannot run.
    CopiesFull,
    /// Their own place could not run without them.
    NeededAt(PlaceIndex),
}

impl Placement {
    /// How many copies of a place have students.
    pub(in crate::jobs::placement) fn copies_running(&self, place: PlaceIndex) -> u32 {
        let students = self.students_at(place).into_iter();
        students.map(|student| self.matching.copy_of(student).unwrap_or(1)).max().unwrap_or(0)
    }

    /// How many copies of all the places under a cap have students.
    pub(in crate::jobs::placement) fn copies_running_under(&self, cap: CapIndex) -> u32 {
        let copy = |&student: &StudentIndex| (self.place_of(student), self.matching.copy_of(student));
        self.holders(cap).iter().map(copy).collect::<std::collections::BTreeSet<_>>().len() as u32
    }

    /// The supervisor's cap, if it lets no further copy of this place run.
    fn cap_against_another_copy(&self, place: PlaceIndex) -> Option<CapIndex> {
        let rules = self.rules();
        let is_reached = |&cap: &CapIndex| {
            rules.cap(cap).most_running.is_some_and(|most| self.copies_running_under(cap) >= most)
        };
        rules.caps().of_place[place].iter().copied().find(is_reached)
    }

    /// `None` if the place has students, has no seats, or could take a single student.
    pub(in crate::jobs::placement) fn not_running(&self, place: PlaceIndex) -> Option<NotRunning> {
        let rules = self.rules();
        let own_cap = rules
            .caps()
            .own_cap(place)
            .filter(|&cap| self.matching.load(cap) == 0 && rules.cap(cap).max > 0)?;
        let too_many_projects = self.cap_against_another_copy(place).map(NotRunning::TooManyProjects);
        let needed = rules.cap(own_cap).each_copy().min;
        if needed == 1 || !rules.cap(own_cap).has_copy_rule() {
            return too_many_projects;
        }

        let lacking = needed.saturating_sub(self.hopefuls(place).len() as u32);
        let without_room = rules.caps().of_place[place].iter().find(|&&cap| self.matching.room(cap) < needed);
        let reason = too_many_projects.or(without_room.map(|&cap| NotRunning::NoRoom(cap)));
        Some(if lacking > 0 {
            NotRunning::TooFewWantIt(lacking)
        } else {
            reason.unwrap_or(NotRunning::BetterElsewhere)
        })
    }

    /// Whether the copies of a place could take these students too, with nobody else leaving it.
    pub(super) fn copies_can_take(&self, place: PlaceIndex, newcomers: &[StudentIndex]) -> bool {
        let rules = self.rules();
        let has_rule =
            |&cap: &CapIndex| rules.cap(cap).has_copy_rule() || rules.cap(cap).most_running.is_some();
        let Some(cap) =
            rules.caps().own_cap(place).filter(|_| rules.caps().of_place[place].iter().any(has_rule))
        else {
            return true;
        };
        let students = [&self.students_at(place), newcomers].concat();
        Occupants::of(rules, students).divided(rules.cap(cap)).is_some_and(|copies| {
            copies.len() as u32 <= self.copies_running(place)
                || self.cap_against_another_copy(place).is_none()
        })
    }

    /// For a known place that is open to the student themselves.
    pub(super) fn closure_obstacle(
        &self,
        student: StudentIndex,
        place: PlaceIndex,
    ) -> Option<ClosureObstacle> {
        let party = self.party_of(student);
        if let Some(&member) =
            party.iter().find(|&&member| member != student && !self.may_take(member, place))
        {
            return Some(ClosureObstacle::Teammate(member));
        }
        if let Some(reason) = self.not_running(place) {
            return Some(ClosureObstacle::NotRunning(reason));
        }

        let own_caps = self.matching.caps_of(student);
        let entered = self.rules().caps().of_place[place].iter().filter(|cap| !own_caps.contains(cap));
        let room = entered.map(|&cap| self.matching.room(cap) as usize).min().unwrap_or(usize::MAX);
        let fits = room >= party.len() && self.copies_can_take(place, &party);
        match (room, fits) {
            // A cap that is full speaks for itself.
            (0, _) => None,
            (_, false) if party.len() > 1 => Some(ClosureObstacle::NoRoomForTeam),
            (_, false) => Some(ClosureObstacle::CopiesFull),
            (_, true) => self
                .place_of(student)
                .filter(|&own| !self.can_spare(own, &party))
                .map(ClosureObstacle::NeededAt),
        }
    }

    fn can_spare(&self, place: PlaceIndex, leaving: &[StudentIndex]) -> bool {
        let rules = self.rules();
        let Some(cap) = rules.caps().own_cap(place).filter(|&cap| rules.cap(cap).has_copy_rule()) else {
            return true;
        };
        let mut staying = self.students_at(place);
        staying.retain(|student| !leaving.contains(student));
        Occupants::of(rules, staying).divided(rules.cap(cap)).is_some()
    }

    /// What making a place run would do, which may take long. `None` if no result lets it.
    pub(in crate::jobs::placement) fn price_of_running(
        &self,
        place: PlaceIndex,
        control: &Control,
    ) -> Result<Option<Consequence>> {
        let Some(cap) = self.rules().caps().own_cap(place) else { return Ok(None) };
        let Some(quota) = self.model.slots.quota_of(cap) else { return Ok(None) };
        let effect = self.allocation.what_if_at_least(
            quota,
            self.rules().cap(cap).each_copy().min,
            &self.budget(control),
        );
        Ok(effect.map_err(|failure| self.error(failure))?.map(|effect| self.consequence(&effect, None)))
    }
}
