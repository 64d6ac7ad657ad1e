//! All the rules of one request but its pins, and the questions that need several of their parts.

use std::sync::Arc;

use super::caps::{Cap, CapIndex, Caps};
use super::eligibility::Eligibility;
use super::input::PlacementInput;
use super::off_list::OffListOptions;
use super::scoring::{Scoring, Valuation};
use super::standing::Standings;
use crate::base::error::Finding;
use crate::base::index::{PlaceIndex, StudentIndex};

/// What a job hands over to be solved. The pins are kept apart, so that one more pin needs no new rules.
pub struct PlacementRules {
    pub input: Arc<PlacementInput>,
    pub eligibility: Eligibility,
    pub standings: Standings,
    pub scoring: Arc<dyn Scoring>,
    /// `None` if students are only ever placed on their lists.
    pub off_list: Option<Box<dyn OffListOptions>>,
    /// What the job noticed about its caps and the students' lists.
    pub findings: Vec<Finding>,
}

impl PlacementRules {
    pub fn caps(&self) -> &Caps {
        self.eligibility.caps()
    }

    pub fn cap(&self, cap: CapIndex) -> &Cap {
        &self.caps().all[cap]
    }

    /// The name of a rule in force that only the optimal method can keep.
    pub fn closure_rule(&self) -> Option<&'static str> {
        let caps = &self.caps().all;
        let rules = [
            (!self.input.teams.all().is_empty(), "joint applications"),
            (caps.iter().any(|cap| cap.copies.count > 1), "Copies"),
            (caps.iter().any(Cap::has_copy_rule), "projects.minimum = or-closed"),
            (caps.iter().any(|cap| cap.most_running.is_some()), "Max projects"),
        ];
        rules.into_iter().find(|&(is_in_force, _)| is_in_force).map(|(_, name)| name)
    }

    /// Such as "level BSc" or "seats".
    pub fn cap_name(&self, cap: CapIndex) -> String {
        self.eligibility.cap_name(cap)
    }

    /// Such as "level BSc, semester 1", or "months". `None` for a cap that is its owner's only one.
    pub fn cap_name_among_others(&self, cap: CapIndex) -> Option<String> {
        let bounds = self.cap(cap);
        if let Some(semester) = bounds.semester {
            return Some(format!("{}, semester {semester}", self.cap_name(cap)));
        }
        let has_others = self.caps().totals_of(bounds.single_place()?).any(|other| other != cap);
        has_others.then(|| self.cap_name(cap))
    }

    /// The place that a cap belongs to, or else the cap's own name, such as "supervisor Ada".
    pub fn cap_owner(&self, cap: CapIndex) -> String {
        match self.cap(cap).single_place() {
            Some(place) => self.input.place_with_id(place),
            None => self.cap_name(cap),
        }
    }

    /// Where a known place stands on the student's list. A place that does not accept them has no rank.
    pub fn rank(&self, student: StudentIndex, place: PlaceIndex) -> Option<u32> {
        let choice = self.input.choices(student).iter().find(|choice| choice.place == place)?;
        self.eligibility.accepts(student, place).then_some(choice.rank)
    }

    /// What a known place, or being unmatched, is worth to the student.
    pub fn valuation(&self, student: StudentIndex, place: Option<PlaceIndex>) -> Valuation {
        let rank = place.and_then(|place| self.rank(student, place));
        self.scoring.valuation(student, place, rank)
    }

    /// A sum of costs, in points of the objective.
    pub fn to_points(&self, cost: i128) -> f64 {
        cost as f64 / self.scoring.units_per_point()
    }

    /// 1 if a higher objective is worse, and -1 if it is better.
    pub fn objective_sign(&self) -> f64 {
        self.scoring.units_per_point().signum()
    }
}
