//! Who goes where. The only way to get a `Matching` is through the independent check.

use std::sync::Arc;

use smallvec::SmallVec;

use super::check::{RuleCheck, failed_check};
use super::copies::{CopyNumbers, check_copies, number_copies};
use super::figures::{FigureTally, Figures};
use crate::base::error::Result;
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::jobs::placement::rules::{CapIndex, CapList, Pins, PlacementRules, Standing, Stay, Valuation};
use crate::jobs::request::Request;

/// The stay of each student in the files; `None` if they are unmatched or withdrawn.
pub type PlacesGiven = IndexVec<StudentIndex, Option<Stay>>;

/// A place or none for every student, which keeps every rule.
pub struct Matching {
    rules: Arc<PlacementRules>,
    places: PlacesGiven,
    copies: CopyNumbers,
    loads: IndexVec<CapIndex, u32>,
    figures: Figures,
}

impl Matching {
    /// Fails if `places` breaks a cap, a pin, a forbid or a withdrawal, or gives anyone a closed place.
    pub fn checked(
        request: &Request,
        rules: &Arc<PlacementRules>,
        pins: &Pins,
        places: PlacesGiven,
    ) -> Result<Self> {
        if places.len() != request.input.students.count() {
            return Err(failed_check("it is not about these students"));
        }

        let mut check = RuleCheck::new(rules, pins);
        let mut tally = FigureTally::new(rules);
        for (student, &stay) in places.iter_enumerated() {
            let valuation = rules.valuation(student, stay.map(|stay| stay.place));
            check.add(student, stay, &valuation).map_err(|why| failed_check(&why))?;
            if rules.input.is_taking_part(student) {
                tally.add(student, &valuation);
            }
        }

        let loads = check.finish(request.minimums_must_hold()).map_err(|why| failed_check(&why))?;
        let mut copies = CopyNumbers::new();
        if rules.closure_rule().is_some() {
            copies = number_copies(rules, &places);
            check_copies(rules, &places, &copies).map_err(|why| failed_check(&why))?;
        }
        Ok(Self { rules: Arc::clone(rules), places, copies, loads, figures: tally.finish() })
    }

    /// Takes the solver's objective, which also has the cost of moving students from published places.
    pub fn with_objective(mut self, objective: f64) -> Self {
        self.figures.objective = objective;
        self
    }

    pub fn rules(&self) -> &PlacementRules {
        &self.rules
    }

    pub fn figures(&self) -> &Figures {
        &self.figures
    }

    /// Those who are not withdrawn, in file order.
    pub fn students(&self) -> impl Iterator<Item = StudentIndex> + Clone {
        self.rules.input.students()
    }

    pub fn stay_of(&self, student: StudentIndex) -> Option<Stay> {
        self.places[student]
    }

    pub fn place_of(&self, student: StudentIndex) -> Option<PlaceIndex> {
        Some(self.places[student]?.place)
    }

    /// The semester in which the student's stay starts, if they have one and the job has semesters.
    pub fn semester_of(&self, student: StudentIndex) -> Option<u8> {
        self.places[student]?.semester
    }

    /// As `semester_of`, but only for a student who could have gone in either.
    pub fn chosen_semester(&self, student: StudentIndex) -> Option<u8> {
        self.semester_of(student).filter(|_| self.rules.eligibility.is_flexible(student))
    }

    /// From 1, if the student's place has several copies.
    pub fn copy_of(&self, student: StudentIndex) -> Option<u32> {
        self.copies.get(&student).copied()
    }

    /// The caps that the student counts against.
    pub fn caps_of(&self, student: StudentIndex) -> CapList {
        self.places[student].map(|stay| self.rules.eligibility.caps_for(student, stay)).unwrap_or_default()
    }

    /// The caps that would be broken if a student who counts against `own` counted against `wanted` instead.
    /// Each comes with how far.
    pub fn excess(&self, own: &[CapIndex], wanted: &[CapIndex]) -> SmallVec<[(CapIndex, u32); 4]> {
        let caps = self.rules.caps();
        let over = |(cap, used): (CapIndex, u32)| {
            let room = self.room(cap).saturating_add(caps.use_of(own, cap));
            (used > room).then(|| (cap, used - room))
        };
        caps.uses(wanted).filter_map(over).collect()
    }

    /// Whether the student is at a place that they were told and hold, so that nobody can claim their seat.
    pub fn is_at_held_place(&self, student: StudentIndex) -> bool {
        let offer = self.rules.eligibility.offers.of(student);
        offer.is_some_and(|offer| Some(offer.stay.place) == self.place_of(student))
    }

    /// How well a placed student stands at their own place.
    pub fn standing_of(&self, student: StudentIndex) -> Option<Standing> {
        let place = self.place_of(student)?;
        Some(self.rules.standings.at(student, place, self.rules.rank(student, place)))
    }

    /// What the student's assignment is worth to them.
    pub fn valuation(&self, student: StudentIndex) -> Valuation {
        self.rules.valuation(student, self.place_of(student))
    }

    /// How many students count against a cap, or how many months they use.
    pub fn load(&self, cap: CapIndex) -> u32 {
        self.loads[cap]
    }

    /// What is left of a cap's maximum.
    pub fn room(&self, cap: CapIndex) -> u32 {
        self.rules.cap(cap).max.saturating_sub(self.loads[cap])
    }

    pub fn is_full(&self, cap: CapIndex) -> bool {
        self.room(cap) < self.rules.cap(cap).step()
    }

    /// The load out of the maximum, such as "2/3". It is just "2" if there is no limit.
    pub fn usage(&self, cap: CapIndex) -> String {
        match self.rules.cap(cap).limit() {
            Some(max) => format!("{}/{max}", self.loads[cap]),
            None => self.loads[cap].to_string(),
        }
    }
}
