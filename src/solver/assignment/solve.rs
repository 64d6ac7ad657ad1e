//! The way in: from a model to a checked result, by a flow where quotas nest.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::crossing::{self, Relaxation};
use super::flow::Stop;
use super::levels;
use super::model::{Limits, Model, Pick};
use super::network::Network;
use super::prices::Prices;
use super::shortfall::{check_pins, shortfalls};
use super::verify::verify;
use crate::base::control::Control;

/// Lots per move make a re-solve equal a repair. They are slow to settle when many students move,
/// so beyond this many, neither is used.
pub(super) const LONGEST_REPAIR: usize = 100;

#[derive(Clone)]
pub struct Budget {
    /// Limits the work on crossing quotas only: a flow always runs to the end.
    pub time_limit: Duration,
    pub control: Control,
}

impl Budget {
    pub fn quiet(&self) -> Self {
        Self { time_limit: self.time_limit, control: self.control.quiet() }
    }

    /// When so many tenths of the time limit will have passed.
    pub(super) fn deadline(&self, start: Instant, tenths: u32) -> Instant {
        const YEAR: Duration = Duration::from_secs(365 * 24 * 3600);
        start + self.time_limit.min(YEAR) * tenths / 10
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shortfall {
    pub quota: u32,
    pub missing: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// More students are pinned than this quota allows.
    Overfull {
        quota: u32,
        students: Vec<u32>,
    },
    /// The minimums that stay unmet when as many as possible are met.
    Minimums(Vec<Shortfall>),
    /// Time ran out before any result met the minimums of crossing quotas.
    OutOfTime,
    Cancelled,
    /// The independent check refused the result.
    Unsound(String),
}

impl Failure {
    pub fn is_infeasible(&self) -> bool {
        matches!(self, Self::Overfull { .. } | Self::Minimums(_))
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Infeasible => Self::Minimums(Vec::new()),
            Stop::Cancelled => Self::Cancelled,
        }
    }
}

/// A result that has passed the independent check.
#[derive(Clone)]
pub struct Allocation {
    pub model: Arc<Model>,
    pub limits: Limits,
    pub picks: Vec<Pick>,
    pub loads: Vec<u32>,
    pub totals: Vec<i128>,
    /// A proven lower bound for each level, as far as the search came.
    pub bounds: Vec<i128>,
    pub(super) proof: Proof,
}

/// What the solver knew at the end, from which a small change can be repaired.
#[derive(Clone)]
pub(super) enum Proof {
    None,
    Nested(Prices),
    Crossing(Arc<Network>, Arc<Relaxation>),
}

impl Allocation {
    pub(super) fn checked(
        model: &Arc<Model>,
        limits: Limits,
        picks: Vec<Pick>,
        strict: bool,
    ) -> Result<Self, Failure> {
        let loads = verify(model, &limits, &picks, strict).map_err(Failure::Unsound)?;
        let totals = model.totals(&picks);
        Ok(Self {
            model: Arc::clone(model),
            limits,
            picks,
            loads,
            totals,
            bounds: Vec::new(),
            proof: Proof::None,
        })
    }

    pub(super) fn proven_by(self, proof: Proof) -> Self {
        Self { bounds: self.totals.clone(), proof, ..self }
    }

    pub fn is_optimal(&self) -> bool {
        self.bounds == self.totals
    }

    pub fn slots(&self) -> Vec<Option<u32>> {
        self.picks.iter().map(|pick| Some(pick.slot)).collect()
    }
}

/// `previous` holds the slot that each student had in the last result, if there was one.
pub fn solve(
    model: &Arc<Model>,
    limits: Limits,
    previous: Option<&[Option<u32>]>,
    budget: &Budget,
) -> Result<Allocation, Failure> {
    match attempt(model, limits.clone(), previous, budget) {
        Err(Failure::Minimums(_)) => Err(Failure::Minimums(shortfalls(model, &limits, budget)?)),
        other => other,
    }
}

/// As `solve`, without working out which minimums fail.
pub(super) fn attempt(
    model: &Arc<Model>,
    limits: Limits,
    previous: Option<&[Option<u32>]>,
    budget: &Budget,
) -> Result<Allocation, Failure> {
    check_pins(model, &limits)?;
    let network = Arc::new(Network::new(model, &limits, previous));
    let mut levels = levels::with_tie_breaks(model, &network, previous);
    let needed = levels.len();
    levels.extend(
        previous.filter(|_| model.even.is_empty()).map(|slots| levels::of_lots(model, &network, slots)),
    );
    if !network.tree.sides.is_empty() {
        let mut outcome = crossing::minimise(&network, &levels, needed, budget)?;
        outcome.bounds.truncate(model.levels);
        let proof =
            Proof::Crossing(Arc::clone(&network), Arc::new(outcome.relaxation.for_levels(model.levels)));
        return Ok(Allocation {
            bounds: outcome.bounds,
            proof,
            ..Allocation::checked(model, limits, outcome.picks, true)?
        });
    }
    let mut flows = network.empty_flows()?;
    let mut prices = network.minimise_levels(&mut flows, &levels[..needed], &budget.control)?;
    prices.truncate(model.levels);
    if previous.is_some_and(|previous| moved(&network.picks(&flows), previous) <= LONGEST_REPAIR) {
        network.minimise_levels(&mut flows, &levels[needed..], &budget.control)?;
    }
    if !model.even.is_empty() {
        levels::even_out(model, &network, &mut flows, &budget.control)?;
    }
    let allocation = Allocation::checked(model, limits, network.picks(&flows), true)?;
    Ok(allocation.proven_by(Proof::Nested(Prices::new(&network, &flows, prices))))
}

fn moved(picks: &[Pick], previous: &[Option<u32>]) -> usize {
    picks.iter().zip(previous).filter(|(pick, before)| before.is_some_and(|slot| slot != pick.slot)).count()
}
