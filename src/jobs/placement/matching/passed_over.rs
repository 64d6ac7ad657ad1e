//! Who is passed over. This looks at the rules and the result alone, and shares nothing with the methods.
//!
//! A student is passed over at a place that they rank above their own and may take, if they would fit there as
//! things stand, or instead of one student who is not pinned and stands lower.

use foldhash::HashMap;

use super::checked::Matching;
use crate::base::index::StudentIndex;
use crate::base::lists::Lists;
use crate::input::Choice;
use crate::jobs::placement::rules::{CapIndex, CapList, Pins, Standing};

/// What a student who is passed over could have.
#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    FreeSeat,
    SeatOf(StudentIndex),
}

/// Of the students who count against exactly these caps and are not pinned, the one who stands lowest.
struct WeakestHolder {
    caps: CapList,
    standing: Standing,
    student: StudentIndex,
}

pub struct PassedOverCheck {
    holders: Vec<WeakestHolder>,
    /// The positions in `holders` of those under each cap.
    under_cap: Lists<usize, CapIndex>,
}

impl PassedOverCheck {
    pub fn new(matching: &Matching, pins: &Pins) -> Self {
        let mut holders: Vec<WeakestHolder> = Vec::new();
        let mut positions: HashMap<CapList, usize> = HashMap::default();
        let may_give_way =
            |&student: &StudentIndex| pins.place_of(student).is_none() && !matching.is_at_held_place(student);
        for student in matching.students().filter(may_give_way) {
            let Some(standing) = matching.standing_of(student) else { continue };
            let caps = matching.caps_of(student);
            let position = *positions.entry(caps.clone()).or_insert(holders.len());
            match holders.get_mut(position) {
                Some(weakest) if standing <= weakest.standing => {}
                Some(weakest) => *weakest = WeakestHolder { caps, standing, student },
                None => holders.push(WeakestHolder { caps, standing, student }),
            }
        }

        let pairs = holders
            .iter()
            .enumerate()
            .flat_map(|(position, holder)| holder.caps.iter().map(move |&cap| (cap, position)));
        let under_cap = Lists::grouped(matching.rules().caps().all.len(), pairs);
        Self { holders, under_cap }
    }

    pub fn is_passed_over(&self, matching: &Matching, pins: &Pins, student: StudentIndex) -> bool {
        wanted_above_own(matching, pins, student)
            .any(|choice| self.claim(matching, student, choice).is_some())
    }

    /// `choice` must be one of `wanted_above_own`.
    pub fn claim(&self, matching: &Matching, student: StudentIndex, choice: &Choice) -> Option<Claim> {
        let rules = matching.rules();
        let own_caps = matching.caps_of(student);
        let standing = rules.standings.at(student, choice.place, Some(choice.rank));

        rules.eligibility.stays(student, choice.place).find_map(|stay| {
            let excess = matching.excess(&own_caps, &rules.eligibility.caps_for(student, stay));
            let Some(&(first_broken, _)) = excess.first() else { return Some(Claim::FreeSeat) };
            let makes_room = |holder: &WeakestHolder| {
                excess.iter().all(|&(cap, over)| rules.caps().use_of(&holder.caps, cap) >= over)
            };
            let mut holders = self.under_cap[first_broken].iter().map(|&position| &self.holders[position]);
            let weaker = holders.find(|holder| holder.standing > standing && makes_room(holder))?;
            Some(Claim::SeatOf(weaker.student))
        })
    }
}

/// The choices that a student ranks above their own place and may take. A pinned student may take no other.
pub fn wanted_above_own<'a>(
    matching: &'a Matching,
    pins: &Pins,
    student: StudentIndex,
) -> impl Iterator<Item = &'a Choice> + use<'a> {
    let rules = matching.rules();
    let own_rank =
        if pins.place_of(student).is_some() { 0 } else { matching.valuation(student).rank_or_worst() };
    let above = rules.input.known_choices(student).take_while(move |choice| choice.rank < own_rank);
    above.filter(move |choice| {
        let valuation = rules.scoring.valuation(student, Some(choice.place), Some(choice.rank));
        rules.eligibility.barrier(student, choice.place, &valuation).is_none()
    })
}
