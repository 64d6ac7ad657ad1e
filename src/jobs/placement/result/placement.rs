//! A checked result, and the facts that can be read off it without solving again.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::findings::collect_findings;
use super::reserves::reserve_lists;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::lists::Lists;
use crate::input::{Choice, Places};
use crate::jobs::placement::matching::{Figures, Matching, PassedOverCheck};
use crate::jobs::placement::model::{FailureReport, PlacementModel};
use crate::jobs::placement::rules::{CapIndex, Pins, PlacementInput, PlacementRules};
use crate::jobs::placement::wording::{CapField, Wording};
use crate::jobs::request::Request;
use crate::settings::Method;
use crate::solver::assignment::{Allocation, AssignmentBudget, AssignmentFailure, TakenOptions};

/// The result of a request for exchange or projects.
pub struct Placement {
    pub(in crate::jobs::placement) request: Request,
    pub(in crate::jobs::placement) wording: Arc<dyn Wording>,
    pub(in crate::jobs::placement) model: Arc<PlacementModel>,
    pub(in crate::jobs::placement) pins: Pins,
    /// The solver's answer, from which it works out prices.
    pub(in crate::jobs::placement) allocation: Allocation,
    /// The same answer in students and places.
    pub(in crate::jobs::placement) matching: Matching,
    pub(in crate::jobs::placement) findings: Vec<Finding>,
    /// The time that the lottery and the solver took. Building the model and reading the answer back and
    /// checking it against the rules are not in it.
    pub solving: Duration,
    /// Whether the same rules would hold after one more pin.
    pub(super) has_lasting_rules: bool,
    /// The students under each cap. This and the rest are worked out when someone first asks.
    holders: OnceLock<Lists<StudentIndex, CapIndex>>,
    reserves: OnceLock<Lists<StudentIndex, PlaceIndex>>,
    hopefuls: OnceLock<Lists<StudentIndex, PlaceIndex>>,
    passed_over_check: OnceLock<PassedOverCheck>,
    passed_over: OnceLock<Vec<StudentIndex>>,
}

impl Placement {
    /// Fails if the allocation does not pass the independent check.
    pub(super) fn checked(
        request: &Request,
        wording: Arc<dyn Wording>,
        model: Arc<PlacementModel>,
        pins: Pins,
        allocation: Allocation,
        solving: Duration,
    ) -> Result<Self> {
        let matching = checked_matching(request, &model, &pins, &allocation.taken, &allocation.totals)?;
        Ok(Self {
            findings: collect_findings(request, &model, &matching),
            request: request.clone(),
            wording,
            model,
            pins,
            allocation,
            matching,
            solving,
            has_lasting_rules: true,
            holders: OnceLock::new(),
            reserves: OnceLock::new(),
            hopefuls: OnceLock::new(),
            passed_over_check: OnceLock::new(),
            passed_over: OnceLock::new(),
        })
    }

    /// For a job that chose its rules by trying several: after a pin it has to choose again.
    pub fn mark_rules_as_chosen_by_trial(&mut self) {
        self.has_lasting_rules = false;
    }

    /// Puts a finding before all others.
    pub fn add_first_finding(&mut self, finding: Finding) {
        self.findings.insert(0, finding);
    }
}

/// What the front ends and the jobs look up.
impl Placement {
    pub fn figures(&self) -> &Figures {
        self.matching.figures()
    }

    /// Whether it was made student by student, and so has neither prices nor alternatives.
    pub fn is_made_in_turn(&self) -> bool {
        self.request.settings.solve.method != Method::Optimal
    }

    /// Whether it is the students' standings that decided it.
    pub fn goes_by_standing(&self) -> bool {
        matches!(self.request.settings.solve.method, Method::Merit | Method::Stable)
            && self.rules().standings.exist()
    }

    /// In file order. `None` without merit or rankings.
    pub fn passed_over(&self) -> Option<&[StudentIndex]> {
        let check = self.passed_over_check()?;
        let is_passed_over =
            |&student: &StudentIndex| check.is_passed_over(&self.matching, &self.pins, student);
        Some(self.passed_over.get_or_init(|| self.students().filter(is_passed_over).collect()))
    }

    pub fn is_passed_over(&self, student: StudentIndex) -> bool {
        self.passed_over().is_some_and(|students| students.binary_search(&student).is_ok())
    }

    /// "cost" or "score".
    pub fn objective_name(&self) -> &'static str {
        self.wording.phrases().objective_name
    }

    /// Those who are not withdrawn, in file order.
    pub fn students(&self) -> impl Iterator<Item = StudentIndex> + Clone {
        self.matching.students()
    }

    pub fn student_id(&self, student: StudentIndex) -> &str {
        self.input().student_id(student)
    }

    /// The student's list, best first. It may have choices that are no known place.
    pub fn choices(&self, student: StudentIndex) -> &[Choice] {
        self.input().choices(student)
    }

    pub fn place_of(&self, student: StudentIndex) -> Option<PlaceIndex> {
        self.matching.place_of(student)
    }

    /// Where the student's place stands on their list.
    pub fn rank_of(&self, student: StudentIndex) -> Option<u32> {
        self.rules().rank(student, self.place_of(student)?)
    }

    pub fn is_satisfied(&self, student: StudentIndex) -> bool {
        self.matching.valuation(student).is_satisfied
    }

    /// Whether the user or the files have pinned the student. An answer is no pin.
    pub fn has_pin(&self, student: StudentIndex) -> bool {
        self.is_pinned(student) && !self.pins.is_by_answer(student)
    }

    /// Whether a pin or an answer holds the student at one place.
    pub fn is_pinned(&self, student: StudentIndex) -> bool {
        self.pins.place_of(student).is_some()
    }

    /// Such as "ana and ben".
    pub fn student_label(&self, student: StudentIndex) -> String {
        self.input().student_table().id_and_name(student)
    }

    pub fn student_ids(&self, students: &[StudentIndex]) -> String {
        self.input().student_ids(students)
    }

    /// The student's team, or else the student alone.
    pub fn party_of(&self, student: StudentIndex) -> Vec<StudentIndex> {
        self.input().teams.party_of(student)
    }

    pub fn is_forbidden(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        self.rules().eligibility.is_forbidden(student, place)
    }

    pub fn places(&self) -> &Places {
        self.input().places()
    }

    pub fn place_id(&self, place: PlaceIndex) -> &str {
        self.input().place_id(place)
    }

    pub fn place_name(&self, place: PlaceIndex) -> &str {
        self.input().place_name(place)
    }

    /// Those at a place, in file order.
    pub fn students_at(&self, place: PlaceIndex) -> Vec<StudentIndex> {
        let mut students = Vec::new();
        for cap in self.rules().caps().totals_of(place) {
            students.extend(self.holders(cap));
        }
        // A student may count in both semesters.
        students.sort_unstable();
        students.dedup();
        students
    }

    /// The caps of a place, as the user edits them.
    pub fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField> {
        self.wording.cap_fields(place)
    }
}

/// What explaining and presenting a result need besides.
impl Placement {
    pub(in crate::jobs::placement) fn rules(&self) -> &PlacementRules {
        &self.model.rules
    }

    pub(in crate::jobs::placement) fn input(&self) -> &PlacementInput {
        &self.rules().input
    }

    /// Whether the students who were told a place keep it before all else.
    pub(in crate::jobs::placement) fn is_frozen(&self) -> bool {
        self.model.cost_layout.unfrozen.is_some()
    }

    /// Those who count against a cap, in file order.
    pub(in crate::jobs::placement) fn holders(&self, cap: CapIndex) -> &[StudentIndex] {
        &self.all_holders()[cap]
    }

    pub(in crate::jobs::placement) fn all_holders(&self) -> &Lists<StudentIndex, CapIndex> {
        self.holders.get_or_init(|| {
            let pairs = self.students().flat_map(|student| {
                self.model.caps_taken(&self.allocation.taken, student).map(move |cap| (cap, student))
            });
            Lists::grouped(self.rules().caps().all.len(), pairs)
        })
    }

    /// Those who rank a place above their own and may take it, in file order.
    pub(in crate::jobs::placement) fn hopefuls(&self, place: PlaceIndex) -> &[StudentIndex] {
        let lists = self.hopefuls.get_or_init(|| {
            let pairs = self.students().filter(|&student| !self.is_pinned(student)).flat_map(|student| {
                let own_rank = self.matching.valuation(student).rank_or_worst();
                let better = self.choices(student).iter().filter(move |choice| choice.rank < own_rank);
                better
                    .filter(move |choice| self.may_take(student, choice.place))
                    .map(move |choice| (choice.place, student))
            });
            Lists::grouped(self.places().ids.count(), pairs)
        });
        &lists[place]
    }

    /// Whether nothing but other students could keep this one from the place.
    pub(in crate::jobs::placement) fn may_take(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        let rules = self.rules();
        self.places().is_known(place)
            && rules.eligibility.barrier(student, place, &rules.valuation(student, Some(place))).is_none()
    }

    /// `None` without merit or rankings.
    pub(in crate::jobs::placement) fn reserve_lists(&self) -> Option<&Lists<StudentIndex, PlaceIndex>> {
        let lists =
            || self.reserves.get_or_init(|| reserve_lists(&self.matching, &self.pins, &self.model.lottery));
        self.rules().standings.exist().then(lists)
    }

    /// `None` without merit or rankings.
    pub(in crate::jobs::placement) fn passed_over_check(&self) -> Option<&PassedOverCheck> {
        let check =
            || self.passed_over_check.get_or_init(|| PassedOverCheck::new(&self.matching, &self.pins));
        self.rules().standings.exist().then(check)
    }

    /// The proven bound on the objective, if one is known.
    pub(in crate::jobs::placement) fn bound(&self) -> Option<f64> {
        Some(self.rules().to_points(self.allocation.bound(self.model.cost_layout.objective)?))
    }

    /// Another answer of the solver to the same request, after the independent check.
    pub(in crate::jobs::placement) fn other_matching(
        &self,
        taken: &TakenOptions,
        totals: &[i128],
    ) -> Result<Matching> {
        checked_matching(&self.request, &self.model, &self.pins, taken, totals)
    }

    pub(in crate::jobs::placement) fn budget(&self, control: &Control) -> AssignmentBudget {
        budget_for(&self.request, control)
    }

    /// A failure of the solver on a question about this result, in words.
    pub(in crate::jobs::placement) fn error(&self, failure: AssignmentFailure) -> Error {
        let report = FailureReport {
            model: &self.model,
            restrictions: &self.allocation.restrictions,
            remedy_for_minimums: self.wording.phrases().remedy_for_minimums,
        };
        report.error(failure)
    }
}

pub(super) fn budget_for(request: &Request, control: &Control) -> AssignmentBudget {
    AssignmentBudget::new(request.settings.solve.time_limit, control.clone())
}

fn checked_matching(
    request: &Request,
    model: &PlacementModel,
    pins: &Pins,
    taken: &TakenOptions,
    totals: &[i128],
) -> Result<Matching> {
    let matching = Matching::checked(request, &model.rules, pins, model.places_given(taken))?;
    Ok(matching.with_objective(model.objective_in(totals)))
}
