//! The quick re-solve after one more pin, which keeps the model and repairs the last result.

use std::sync::Arc;
use std::time::Instant;

use super::placement::{Placement, budget_for};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::edits::Edit;
use crate::jobs::placement::rules::Pins;
use crate::jobs::request::Request;
use crate::solver::assignment::AssignmentFailure;

impl Placement {
    /// The result for `request`, if it only adds one pin to this one. `None` if it takes a full solve.
    pub fn with_added_pin(&self, request: &Request, control: &Control) -> Option<Result<Self>> {
        if !self.has_model_for(request) {
            return None;
        }
        let (student, place) = self.added_pin(request)?;
        let position = self.model.lottery.position_of(student)?;
        let option = self.model.option_at(student, self.rules().eligibility.stays(student, place).next()?)?;
        if !self.is_plain_pin(student, place) || !self.is_last_result_of(request) {
            return None;
        }
        let pins = Pins::read(request, self.rules()).ok()?;

        let started = Instant::now();
        let allocation = match self.allocation.with_pin(position, option, &budget_for(request, control)) {
            Ok(allocation) => allocation,
            Err(AssignmentFailure::Cancelled) => return Some(Err(Error::Cancelled)),
            // The full solve puts the failure into words, as its model has all the pins.
            Err(_) => return None,
        };
        let solving = started.elapsed();

        let wording = Arc::clone(&self.wording);
        Some(Self::checked(request, wording, Arc::clone(&self.model), pins, allocation, solving))
    }

    /// Whether this result is a proven optimum for the same files and settings as `request` has.
    fn has_model_for(&self, request: &Request) -> bool {
        let is_same =
            Arc::ptr_eq(&request.input, &self.request.input) && request.settings == self.request.settings;
        let keeps_hard_rules = !request.ignores_hard_rules && !self.request.ignores_hard_rules;
        // In a later round a pin may overrule an offer, which changes the rules.
        is_same
            && keeps_hard_rules
            && !request.is_later_round()
            && self.has_lasting_rules
            && self.allocation.is_optimal()
    }

    /// The pin that `request` adds, if its edits differ from this result's in nothing else.
    fn added_pin(&self, request: &Request) -> Option<(StudentIndex, PlaceIndex)> {
        let changes = self.request.edits.changes_to(&request.edits);
        let [(Edit::Pin { student, .. }, Some(place))] = changes.as_slice() else { return None };
        Some((request.input.students.ids.find(student)?, self.places().ids.find(place.text())?))
    }

    /// Whether the pin is to one of the student's choices, for them alone, in a known semester, and goes against no other pin or forbid.
    fn is_plain_pin(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        self.rules().rank(student, place).is_some()
            && !self.rules().eligibility.is_flexible(student)
            && self.rules().input.teams.of(student).is_none()
            && !self.is_pinned(student)
            && !self.is_forbidden(student, place)
    }

    /// Whether this is the result that `request` has to stay close to.
    fn is_last_result_of(&self, request: &Request) -> bool {
        let Some(previous) = &request.previous else { return false };
        self.students().all(|student| {
            let place_id = self.place_of(student).map(|place| self.place_id(place));
            previous.get(self.student_id(student)).is_some_and(|before| {
                before.place_id() == place_id && before.semester() == self.matching.chosen_semester(student)
            })
        })
    }
}
