//! The problem. Each student takes exactly one option; an option has a cost on each level and
//! counts against quotas. Students are numbered in lottery order, and the solver is deterministic,
//! so that order settles the last ties.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::lists::Lists;
use crate::base::lottery;

pub const NO_CAP: u32 = u32::MAX;
/// The slot of those who get no place. It counts against no quota.
pub const UNMATCHED: u32 = 0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quota {
    pub min: u32,
    pub max: u32,
}

impl Quota {
    pub(super) fn holds(self, load: u32) -> bool {
        (self.min..=self.max).contains(&load)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// A kind of seat: one place, and the quotas that a student there counts against.
    Slot(u32),
    /// Any slot of a set that many students share. It may overstate what a slot costs, as long as
    /// another option of the same student gives the true cost.
    Hub(u32),
}

/// One option of one student. `cost` indexes `Model::costs`.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub target: Target,
    pub cost: u32,
}

/// An option as taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pick {
    pub slot: u32,
    pub cost: u32,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub quotas: Vec<Quota>,
    /// The quotas of each slot.
    pub slots: Lists<u32>,
    /// The slots of each hub, ascending.
    pub hubs: Lists<u32>,
    /// Each student's options, in the order that they would choose, `UNMATCHED` among them.
    pub options: Lists<Offer>,
    /// The distinct cost vectors: `levels` entries, then tie-breaks that rank below staying put.
    pub costs: Vec<Vec<i64>>,
    pub levels: usize,
    /// Quotas whose squared loads are minimised as a last tie-break. Ignored if any quotas cross.
    pub even: Vec<u32>,
    pub seed: u64,
}

impl Model {
    pub fn new(quotas: Vec<Quota>, levels: usize, seed: u64) -> Self {
        let mut slots = Lists::default();
        slots.push([]);
        let (hubs, options) = Default::default();
        Self { quotas, slots, hubs, options, costs: Vec::new(), levels, even: Vec::new(), seed }
    }

    pub fn students(&self) -> u32 {
        self.options.len() as u32
    }

    pub fn cost(&self, class: u32) -> &[i64] {
        &self.costs[class as usize][..self.levels]
    }

    pub fn slots_of<'a>(&'a self, target: &'a Target) -> &'a [u32] {
        match target {
            Target::Slot(slot) => std::slice::from_ref(slot),
            Target::Hub(hub) => &self.hubs[*hub],
        }
    }

    /// The cheapest way for a student into a slot, if they have one.
    pub fn pick(&self, student: u32, slot: u32) -> Option<Pick> {
        let reaching = |offer: &&Offer| self.slots_of(&offer.target).binary_search(&slot).is_ok();
        let offers = self.options[student].iter().filter(reaching);
        offers.min_by_key(|offer| &self.costs[offer.cost as usize]).map(|o| Pick { slot, cost: o.cost })
    }

    pub fn totals(&self, picks: &[Pick]) -> Vec<i128> {
        let mut counts = vec![0i128; self.costs.len()];
        picks.iter().for_each(|pick| counts[pick.cost as usize] += 1);
        let total =
            |level: usize| counts.iter().zip(&self.costs).map(|(n, c)| n * i128::from(c[level])).sum();
        (0..self.levels).map(total).collect()
    }

    /// A random price on a move. It makes the best re-solve all but unique, so a repair finds the same
    /// one as a fresh solve. Each further bit would slow large re-solves.
    pub(super) fn move_lot(&self, student: u32, slot: u32) -> i64 {
        (lottery::mix(lottery::mix(self.seed) ^ (u64::from(student) << 32 | u64::from(slot))) >> 44) as i64
    }
}

/// What narrows a model without rebuilding it.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// A pin need not be one of the student's options.
    pub pins: BTreeMap<u32, Pick>,
    /// `(student, slot)`.
    pub forbids: BTreeSet<(u32, u32)>,
    /// Bounds that replace the model's.
    pub quotas: BTreeMap<u32, Quota>,
}

impl Limits {
    pub fn quota(&self, model: &Model, quota: u32) -> Quota {
        self.quotas.get(&quota).copied().unwrap_or(model.quotas[quota as usize])
    }

    pub fn forbids(&self, student: u32, slot: u32) -> bool {
        self.forbids.contains(&(student, slot))
    }
}
