//! The independent check of a result against the rules of the input.
//!
//! The solver checks its answer against its model. This check knows nothing of models, slots or quotas, so it
//! also catches a model that was built wrongly, or an answer that was read back wrongly. It sees each student
//! once, and allocates nothing for them.

use crate::base::error::Error;
use crate::base::index::{IndexVec, StudentIndex};
use crate::jobs::placement::rules::{Barrier, CapIndex, Pins, PlacementRules, Stay, Valuation};

/// The error for a result that an independent check refuses.
pub fn failed_check(why: &str) -> Error {
    Error::input(format!(
        "The result failed its independent check ({why}), so it is not shown. This is a fault in \
         matchdesk: please report it."
    ))
}

/// A check in progress. Its errors say what is wrong, in a few words.
pub struct RuleCheck<'a> {
    rules: &'a PlacementRules,
    pins: &'a Pins,
    /// The load of each cap from the students so far.
    loads: IndexVec<CapIndex, u32>,
}

impl<'a> RuleCheck<'a> {
    pub fn new(rules: &'a PlacementRules, pins: &'a Pins) -> Self {
        Self { rules, pins, loads: vec![0; rules.caps().all.len()].into() }
    }

    /// Checks one student's assignment, and counts it against the caps.
    pub fn add(
        &mut self,
        student: StudentIndex,
        stay: Option<Stay>,
        valuation: &Valuation,
    ) -> Result<(), String> {
        if let Some(fault) = self.fault(student, stay, valuation) {
            return Err(format!("{} {fault}", self.rules.input.student_id(student)));
        }
        if let Some(stay) = stay {
            for cap in self.rules.eligibility.caps_for(student, stay) {
                self.loads[cap] += self.rules.cap(cap).step();
            }
        }
        Ok(())
    }

    fn fault(&self, student: StudentIndex, stay: Option<Stay>, valuation: &Valuation) -> Option<&str> {
        let eligibility = &self.rules.eligibility;
        let pin = self.pins.place_of(student);
        if pin.is_some() && stay.map(|stay| stay.place) != pin {
            return Some("is not where they are pinned");
        }

        if stay.is_none() && eligibility.offers.of(student).is_some() {
            return Some("has lost the place that they were told");
        }
        let place = stay?.place;
        if !eligibility.stays(student, place).any(|possible| Some(possible) == stay) {
            return Some("starts in a semester that they did not ask for");
        }
        if !self.rules.input.is_taking_part(student) {
            return Some("is withdrawn, but has a place");
        }
        if eligibility.ensure_caps_are_known(student, place).is_err() {
            return Some("counts against caps that cannot be told");
        }
        if eligibility.is_forbidden(student, place) {
            return Some("has a place that is forbidden to them");
        }
        if pin.is_some() {
            return None;
        }
        match eligibility.barrier(student, place, valuation)? {
            Barrier::HoldsOffer => Some("has a place that is no better than the one that they were told"),
            Barrier::Unwanted => Some("has a place that they did not ask for"),
            Barrier::Closed(_) | Barrier::Forbidden => Some("has a place that is closed to them"),
        }
    }

    /// Checks the caps, once every student is added. Returns their loads.
    pub fn finish(self, minimums_must_hold: bool) -> Result<IndexVec<CapIndex, u32>, String> {
        for (cap, &load) in self.loads.iter_enumerated() {
            let bounds = self.rules.cap(cap);
            if load > bounds.max {
                return Err(format!("{} allows {}, but has {load}", self.rules.cap_owner(cap), bounds.max));
            }
            if minimums_must_hold && load < bounds.min {
                return Err(format!("{} needs {}, but has {load}", self.rules.cap_owner(cap), bounds.min));
            }
        }
        Ok(self.loads)
    }
}
