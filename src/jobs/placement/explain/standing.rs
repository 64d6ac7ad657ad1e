//! Where a student stands at a place that they did not get, and how well one had to stand to get in.

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::input::Choice;
use crate::jobs::placement::matching::Claim;
use crate::jobs::placement::result::Placement;
use crate::jobs::placement::rules::{CapIndex, CapReach, Standing};

/// Of those who hold the seats under a cap and are not pinned, the one who stands lowest.
#[derive(Clone, Copy)]
pub struct LastAdmitted {
    pub cap: CapIndex,
    pub student: StudentIndex,
    pub standing: Standing,
}

/// The last one admitted at a place that is full, in one semester if the job has semesters.
pub struct CutOff {
    pub semester: Option<u8>,
    pub last: LastAdmitted,
}

impl Placement {
    /// From 1. `None` if the student is not on the place's reserve list, or there are no such lists.
    pub(in crate::jobs::placement) fn reserve_position(
        &self,
        student: StudentIndex,
        place: PlaceIndex,
    ) -> Option<u32> {
        let lists = self.reserve_lists().filter(|_| self.places().is_known(place))?;
        let position = lists[place].iter().position(|&waiting| waiting == student)?;
        Some(position as u32 + 1)
    }

    /// What the student could have at one of their choices, if they are passed over there.
    pub(in crate::jobs::placement) fn claim(&self, student: StudentIndex, choice: &Choice) -> Option<Claim> {
        self.reserve_position(student, choice.place)?;
        self.passed_over_check()?.claim(&self.matching, student, choice)
    }

    fn last_admitted_under(&self, cap: CapIndex) -> Option<LastAdmitted> {
        let unpinned = self
            .holders(cap)
            .iter()
            .filter(|&&student| !self.is_pinned(student) && !self.matching.is_at_held_place(student));
        let admitted = unpinned.filter_map(|&student| {
            Some(LastAdmitted { cap, student, standing: self.matching.standing_of(student)? })
        });
        admitted.max_by_key(|last| (last.standing, self.model.lottery.position_of(last.student)))
    }

    /// The one whom the student would have had to stand above to get a place. Of several full caps, that is
    /// under the one that is hardest to get into, and of two semesters, in the easier. `None` if the student
    /// fits, or if pins hold all the seats.
    pub(in crate::jobs::placement) fn one_to_beat(
        &self,
        student: StudentIndex,
        place: PlaceIndex,
    ) -> Option<LastAdmitted> {
        let eligibility = &self.rules().eligibility;
        let own_caps = self.matching.caps_of(student);
        let in_each_stay = eligibility.stays(student, place).filter_map(|stay| {
            let excess = self.matching.excess(&own_caps, &eligibility.caps_for(student, stay));
            let under_each: Option<Vec<_>> =
                excess.iter().map(|&(cap, _)| self.last_admitted_under(cap)).collect();
            under_each?.into_iter().min_by_key(|last| last.standing)
        });
        in_each_stay.max_by_key(|last| last.standing)
    }

    /// One for each semester in which the place is full. There are none without merit or rankings.
    pub(in crate::jobs::placement) fn cut_offs(&self, place: PlaceIndex) -> Vec<CutOff> {
        let rules = self.rules();
        let mut cut_offs = Vec::new();
        if !rules.standings.exist() {
            return cut_offs;
        }

        for (semester, caps) in rules.caps().in_each_semester(place) {
            let mut on_everyone =
                caps.iter().copied().filter(|&cap| rules.cap(cap).reach != CapReach::SomeStudents);
            let total = on_everyone.clone().next();
            if on_everyone.any(|cap| self.matching.is_full(cap)) {
                cut_offs.extend(
                    total.and_then(|cap| self.last_admitted_under(cap)).map(|last| CutOff { semester, last }),
                );
            }
        }
        cut_offs
    }
}
