//! A checked result, and the facts that can be read off it.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::failure::owner;
use super::market::Market;
use super::rules::{CapKind, Rules, Worth};
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result, Subject};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::base::lists::Lists;
use crate::base::lottery;
use crate::base::text::count;
use crate::edits::Edit;
use crate::jobs::request::Request;
use crate::settings::Method;
use crate::solver::assignment::{self, Allocation, Budget, Failure, Limits, Pick};

pub struct Placement {
    pub(super) request: Request,
    pub(super) market: Arc<Market>,
    pub(super) allocation: Allocation,
    pub(super) findings: Vec<Finding>,
    pub figures: Figures,
    /// From the built model to the checked result, the lottery included.
    pub solving: Duration,
    holders: OnceLock<Lists<StudentIndex>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figures {
    pub objective: f64,
    pub students: usize,
    pub placed: usize,
    pub satisfied: usize,
    pub ranks: Vec<usize>,
}

impl Figures {
    pub fn of(rules: &dyn Rules, outcomes: impl Iterator<Item = Worth>) -> Self {
        let (mut figures, mut cost) =
            (Self { ranks: vec![0; rules.places().choices.full_list as usize], ..Self::default() }, 0i128);
        for worth in outcomes {
            figures.students += 1;
            figures.placed += usize::from(worth.placed);
            figures.satisfied += usize::from(worth.satisfied);
            cost += i128::from(worth.cost);
            if let Some(index) = worth.rank.and_then(|rank| (rank as usize).checked_sub(1)) {
                figures.ranks.resize(figures.ranks.len().max(index + 1), 0);
                figures.ranks[index] += 1;
            }
        }
        Self { objective: cost as f64 / rules.unit(), ..figures }
    }
}

impl Placement {
    pub fn solve(rules: impl Rules + 'static, request: &Request, control: &Control) -> Result<Self> {
        let drawing = Instant::now();
        let order = lottery::draw(request.settings.solve.seed, rules.base().students(), |student| {
            rules.student_id(student)
        });
        let drawing = drawing.elapsed();
        let (market, limits) = Market::build(rules, request, order, control)?;
        let (previous, started) = (market.previous_slots(request), Instant::now());
        let allocation = match request.settings.solve.method {
            Method::Optimal => assignment::solve(
                &market.model,
                limits.clone(),
                previous.as_deref(),
                &budget(request, control),
            ),
            baseline => in_turn(&market, limits.clone(), baseline)?,
        };
        let allocation = allocation.map_err(|failure| market.error(failure, &limits))?;
        Ok(Self::new(request, Arc::new(market), allocation, started.elapsed() + drawing))
    }

    /// The result for `request`, if it only adds one pin to this one: that needs no new model.
    pub fn with_added_pin(&self, request: &Request, control: &Control) -> Option<Result<Self>> {
        let same =
            Arc::ptr_eq(&request.input, &self.request.input) && request.settings == self.request.settings;
        let plain = self.allocation.is_optimal()
            && !request.settings.projects.widen
            && !request.ignores_hard_rules
            && !self.request.ignores_hard_rules;
        let changes = self.request.edits.changes_to(&request.edits);
        let [(Edit::Pin { student, .. }, Some(place))] = changes.as_slice() else { return None };
        let (student, place) =
            (request.input.students.ids.find(student)?, self.rules().places().ids.find(place.text())?);
        let (position, pick) =
            self.market.option(student, place).filter(|_| same && plain && !self.is_pinned(student))?;
        if self.rules().rank(student, place).is_none()
            || self.is_forbidden(student, place)
            || !self.is_previous_of(request)
        {
            return None;
        }
        let started = Instant::now();
        // A failure is worded by the full solve, which knows all the pins.
        match self.allocation.with_pin(position, pick, &budget(request, control)) {
            Ok(allocation) => {
                Some(Ok(Self::new(request, Arc::clone(&self.market), allocation, started.elapsed())))
            }
            Err(Failure::Cancelled) => Some(Err(Error::Cancelled)),
            Err(_) => None,
        }
    }

    fn is_previous_of(&self, request: &Request) -> bool {
        let rules = self.rules();
        let is_there = |previous: &Arc<crate::edits::Assignments>, student: StudentIndex| {
            previous
                .get(rules.student_id(student))
                .is_some_and(|place| place.place_id() == self.place_of(student).map(|p| rules.place_id(p)))
        };
        request
            .previous
            .as_ref()
            .is_some_and(|previous| self.students().all(|student| is_there(previous, student)))
    }

    fn new(request: &Request, market: Arc<Market>, allocation: Allocation, solving: Duration) -> Self {
        let findings = request
            .findings()
            .chain(market.rules.base().findings.iter().chain(&market.findings).cloned())
            .collect();
        let (figures, holders) = Default::default();
        let mut result =
            Self { request: request.clone(), market, allocation, findings, figures, solving, holders };
        result.figures = Figures::of(result.rules(), result.students().map(|student| result.worth(student)));
        result.figures.objective = result.objective_of(&result.allocation.totals);
        let missed: Vec<Finding> = result.missed_minimums().collect();
        result.findings.extend(missed);
        result
    }

    fn missed_minimums(&self) -> impl Iterator<Item = Finding> {
        let caps = (0..).zip(&self.rules().base().caps.all);
        caps.filter(|(index, cap)| self.used(*index) < cap.min).map(|(index, cap)| {
            let message = format!(
                "{} needs {} and has {} in this result.",
                owner(self.rules(), cap),
                count(cap.min as usize, "student"),
                self.used(index)
            );
            let places = self.rules().places();
            // A supervisor's row may be in another table than their projects.
            let own_row = cap.place.filter(|_| cap.kind == CapKind::Total).map(|place| places.rows[place]);
            Finding {
                file: own_row.map(|_| places.file.clone()),
                row: own_row.map(|row| row as usize),
                about: cap.place.map(Subject::Place),
                ..Finding::new(message)
            }
        })
    }

    pub fn add_finding(&mut self, finding: Finding) {
        self.findings.insert(0, finding);
    }

    pub fn rules(&self) -> &dyn Rules {
        &*self.market.rules
    }

    /// Those who are not withdrawn, in file order.
    pub fn students(&self) -> impl Iterator<Item = StudentIndex> + Clone {
        self.rules().base().students()
    }

    pub fn is_present(&self, student: StudentIndex) -> bool {
        self.market.position[student].is_some()
    }

    pub fn place_of(&self, student: StudentIndex) -> Option<PlaceIndex> {
        self.place_in(&self.allocation.picks, student)
    }

    pub(super) fn place_in(&self, picks: &[Pick], student: StudentIndex) -> Option<PlaceIndex> {
        self.market.slot_place[picks[self.market.position[student]? as usize].slot as usize]
    }

    pub fn worth(&self, student: StudentIndex) -> Worth {
        self.rules().worth_at(student, self.place_of(student))
    }

    pub fn is_pinned(&self, student: StudentIndex) -> bool {
        self.market.position[student]
            .is_some_and(|position| self.allocation.limits.pins.contains_key(&position))
    }

    pub fn is_forbidden(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        let (student, place) = (self.rules().student_id(student).into(), self.rules().place_id(place).into());
        self.request.edits.get(&Edit::Forbid { student, place }).is_some()
    }

    pub fn used(&self, cap: u32) -> u32 {
        self.market.cap_quota[cap as usize].map_or(0, |quota| self.allocation.loads[quota as usize])
    }

    /// Those who count against a cap, in file order.
    pub fn holders(&self, cap: u32) -> &[StudentIndex] {
        &self.all_holders()[cap]
    }

    pub(super) fn all_holders(&self) -> &Lists<StudentIndex> {
        let market = &*self.market;
        let quotas = |student: StudentIndex| {
            let slot =
                market.position[student].map_or(0, |position| self.allocation.picks[position as usize].slot);
            market.model.slots[slot].iter().map(move |&quota| (market.quota_cap[quota as usize], student))
        };
        self.holders.get_or_init(|| Lists::grouped(market.cap_quota.len(), self.students().flat_map(quotas)))
    }

    /// How many more students like this one the place could take.
    pub fn free_seats(&self, student: StudentIndex, place: PlaceIndex) -> u32 {
        let rules = self.rules();
        if !rules.accepts(student, place) || rules.check_known(student, place).is_err() {
            return 0;
        }
        rules
            .caps_for(student, place)
            .iter()
            .map(|&cap| rules.cap(cap).max.saturating_sub(self.used(cap)))
            .min()
            .unwrap_or(0)
    }

    pub(super) fn objective_of(&self, totals: &[i128]) -> f64 {
        totals.get(self.market.objective_level).map_or(0.0, |&total| total as f64 / self.rules().unit())
    }

    /// A bound holds for the objective only once the levels above it are proven.
    pub fn bound(&self) -> Option<f64> {
        let (level, Allocation { bounds, totals, .. }) = (self.market.objective_level, &self.allocation);
        (bounds.len() > level && bounds[..level] == totals[..level]).then(|| self.objective_of(bounds))
    }

    pub fn is_baseline(&self) -> bool {
        self.request.settings.solve.method != Method::Optimal
    }

    pub(super) fn budget(&self, control: &Control) -> Budget {
        budget(&self.request, control)
    }

    pub(super) fn error(&self, failure: Failure) -> Error {
        self.market.error(failure, &self.allocation.limits)
    }
}

fn budget(request: &Request, control: &Control) -> Budget {
    Budget { time_limit: request.settings.solve.time_limit, control: control.clone() }
}

fn in_turn(market: &Market, limits: Limits, method: Method) -> Result<Result<Allocation, Failure>> {
    let students = &market.rules.base().input.students;
    let mut order: Vec<u32> = market.position.iter().flatten().copied().collect();
    if method == Method::Merit {
        let remedy =
            "solve.method is merit, but there is no Merit column. Add one, or name it with columns.merit.";
        let merit = students.merit.as_ref().ok_or_else(|| Finding::in_file(&students.file, remedy))?;
        let merit = |position: u32| merit[market.order[position as usize]].unwrap_or(f64::NEG_INFINITY);
        // Positions are in lottery order, so the lottery settles equal merit.
        order.sort_by(|&a, &b| merit(b).total_cmp(&merit(a)).then(a.cmp(&b)));
    }
    Ok(assignment::in_turn(&market.model, limits, &order, |slot| slot))
}
