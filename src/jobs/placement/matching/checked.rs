//! Who goes where. The only way to get a `Matching` is through the independent check.

use std::sync::Arc;

use super::check::{RuleCheck, failed_check};
use super::figures::{FigureTally, Figures};
use crate::base::error::Result;
use crate::base::index::{IndexVec, PlaceIndex, StudentIndex};
use crate::jobs::placement::rules::{CapIndex, Pins, PlacementRules, Valuation};
use crate::jobs::request::Request;

/// The place of each student in the files; `None` if they are unmatched or withdrawn.
pub type PlacesGiven = IndexVec<StudentIndex, Option<PlaceIndex>>;

/// A place or none for every student, which keeps every rule.
pub struct Matching {
    rules: Arc<PlacementRules>,
    places: PlacesGiven,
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
        for (student, &place) in places.iter_enumerated() {
            let valuation = rules.valuation(student, place);
            check.add(student, place, &valuation).map_err(|why| failed_check(&why))?;
            if rules.input.is_taking_part(student) {
                tally.add(&valuation);
            }
        }

        let loads = check.finish(request.minimums_must_hold()).map_err(|why| failed_check(&why))?;
        Ok(Self { rules: Arc::clone(rules), places, loads, figures: tally.finish() })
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

    pub fn place_of(&self, student: StudentIndex) -> Option<PlaceIndex> {
        self.places[student]
    }

    /// What the student's assignment is worth to them.
    pub fn valuation(&self, student: StudentIndex) -> Valuation {
        self.rules.valuation(student, self.places[student])
    }

    /// How many students count against a cap.
    pub fn load(&self, cap: CapIndex) -> u32 {
        self.loads[cap]
    }

    pub fn is_full(&self, cap: CapIndex) -> bool {
        self.loads[cap] >= self.rules.cap(cap).max
    }

    /// The load out of the maximum, such as "2/3". It is just "2" if there is no limit.
    pub fn usage(&self, cap: CapIndex) -> String {
        match self.rules.cap(cap).limit() {
            Some(max) => format!("{}/{max}", self.loads[cap]),
            None => self.loads[cap].to_string(),
        }
    }
}
