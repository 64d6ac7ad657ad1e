//! A finished model, and the translation between its numbers and students, places and caps.

use std::sync::Arc;

use foldhash::HashMap;

use super::cost_table::CostLayout;
use super::lottery_order::LotteryOrder;
use super::slot_numbering::SlotNumbering;
use crate::base::error::Finding;
use crate::base::index::{IndexVec, StudentIndex};
use crate::edits::Assignments;
use crate::jobs::placement::matching::PlacesGiven;
use crate::jobs::placement::rules::{CapIndex, PlacementRules, Stay};
use crate::solver::assignment::{
    AssignmentModel, CostIndex, PreviousSlots, SlotIndex, SlotOption, TakenOptions, UNMATCHED,
};

pub struct PlacementModel {
    pub rules: Arc<PlacementRules>,
    /// What the solver sees.
    pub numbers: Arc<AssignmentModel>,
    pub lottery: LotteryOrder,
    pub slots: SlotNumbering,
    pub cost_layout: CostLayout,
    /// Where the place of an option with each cost stands on the student's list.
    pub cost_ranks: IndexVec<CostIndex, Option<u32>>,
    /// About pins that hold, but are unusual.
    pub findings: Vec<Finding>,
    /// The choices that are open, but that only a pin could give.
    pub(super) pin_only_options: HashMap<(StudentIndex, Stay), SlotOption>,
}

impl PlacementModel {
    fn slot_for(&self, student: StudentIndex, stay: Stay) -> Option<SlotIndex> {
        self.slots.find(&self.rules.eligibility.caps_for(student, stay))
    }

    /// The student's option of this stay, if the solver could choose it.
    pub fn option_at(&self, student: StudentIndex, stay: Stay) -> Option<SlotOption> {
        let position = self.lottery.position_of(student)?;
        self.numbers.cheapest_option(position, self.slot_for(student, stay)?)
    }

    /// As `option_at`, but also for a choice that only a pin could give.
    pub fn option_for_pin(&self, student: StudentIndex, stay: Stay) -> Option<SlotOption> {
        self.option_at(student, stay).or_else(|| self.pin_only_options.get(&(student, stay)).copied())
    }

    /// The slot that each student had in an earlier result.
    pub fn previous_slots(&self, previous: &Assignments) -> PreviousSlots {
        self.lottery.students().map(|student| self.previous_slot(previous, student)).collect()
    }

    fn previous_slot(&self, previous: &Assignments, student: StudentIndex) -> Option<SlotIndex> {
        let input = &self.rules.input;
        let assignment = previous.get(input.student_id(student))?;
        if assignment.is_unmatched() {
            return Some(UNMATCHED);
        }
        let place = input.places().ids.find(assignment.place_id()?)?;
        let mut stays = self.rules.eligibility.stays(student, place);
        let stay = stays.find(|stay| assignment.semester().is_none_or(|told| stay.semester == Some(told)))?;
        self.slot_for(student, stay)
    }

    /// The solver's answer, in students and places.
    pub fn places_given(&self, taken: &TakenOptions) -> PlacesGiven {
        self.lottery.positions().map(|position| self.slots.stay_of(taken[position?].slot)).collect()
    }

    /// The caps that a student counts against in the solver's answer.
    pub fn caps_taken(
        &self,
        taken: &TakenOptions,
        student: StudentIndex,
    ) -> impl Iterator<Item = CapIndex> + Clone + use<'_> {
        let slot = self.lottery.position_of(student).map_or(UNMATCHED, |position| taken[position].slot);
        self.numbers.weighted_quotas(slot).map(|(quota, _)| self.slots.cap_of(quota))
    }

    /// The objective in `totals`, which has a sum for each cost level.
    pub fn objective_in(&self, totals: &[i128]) -> f64 {
        totals.get(self.cost_layout.objective).map_or(0.0, |&total| self.rules.to_points(total))
    }
}
