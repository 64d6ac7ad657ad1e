//! The problem as numbers. Each student takes exactly one option. An option has a cost on each cost
//! level and counts against quotas. Students are numbered in lottery order, and the solver is
//! deterministic, so that order settles the last ties.

use std::ops::Range;

use super::closure_rules::ClosureRules;
use super::indexes::{CostIndex, HubIndex, LotteryPosition, QuotaIndex, SlotIndex};
use super::quota::Quota;
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lists::Lists;
use crate::base::lottery;

/// The `max` of a quota that takes any number of students.
pub const NO_CAP: u32 = u32::MAX;

/// The most that one student adds to the load of a quota.
pub const HEAVIEST: u32 = 2;

/// Where an option leads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OptionTarget {
    Slot(SlotIndex),
    /// Any slot of the hub. The option may overstate what one of these slots costs, as long as
    /// another option of the same student gives the true cost.
    Hub(HubIndex),
}

/// One thing that one student may take, and what it costs.
#[derive(Clone, Copy, Debug)]
pub struct StudentOption {
    pub target: OptionTarget,
    pub cost: CostIndex,
}

/// An option narrowed to one slot, as a result or a pin gives it to a student.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SlotOption {
    pub slot: SlotIndex,
    pub cost: CostIndex,
}

/// The option that each student takes.
pub type TakenOptions = IndexVec<LotteryPosition, SlotOption>;

/// The slot that each student had in the last result, if the model still has it.
pub type PreviousSlots = IndexVec<LotteryPosition, Option<SlotIndex>>;

/// Students, their options and the quotas.
#[derive(Clone, Debug)]
pub struct AssignmentModel {
    pub quotas: IndexVec<QuotaIndex, Quota>,
    /// The quotas of each slot. One that is named twice in a row counts each student there twice.
    pub slots: Lists<QuotaIndex, SlotIndex>,
    /// The slots of each hub, ascending.
    pub hubs: Lists<SlotIndex, HubIndex>,
    /// Each student's options, in the order that they would choose, `UNMATCHED` among them.
    pub options: Lists<StudentOption, LotteryPosition>,
    /// The distinct cost vectors. Each has one entry per cost level. Any further entries are
    /// tie-breaks, which matter less than keeping students where they were.
    pub costs: IndexVec<CostIndex, Vec<i64>>,
    /// How many cost levels there are.
    pub level_count: usize,
    /// Quotas whose squared loads are minimised as a last tie-break. Ignored if any quotas cross.
    pub evened_quotas: Vec<QuotaIndex>,
    pub closures: ClosureRules,
    pub seed: u64,
}

impl AssignmentModel {
    /// A model without students, whose only slot is `UNMATCHED`.
    pub fn new(quotas: IndexVec<QuotaIndex, Quota>, level_count: usize, seed: u64) -> Self {
        let mut slots = Lists::default();
        slots.push([]);
        Self {
            quotas,
            slots,
            hubs: Lists::default(),
            options: Lists::default(),
            costs: IndexVec::new(),
            level_count,
            evened_quotas: Vec::new(),
            closures: ClosureRules::default(),
            seed,
        }
    }

    /// The number of students, in the type of a load.
    pub fn student_count(&self) -> u32 {
        self.options.len() as u32
    }

    /// Every student, in lottery order.
    pub fn positions(&self) -> impl DoubleEndedIterator<Item = LotteryPosition> + Clone + use<> {
        LotteryPosition::range(self.options.len())
    }

    /// The levels from `first` on, up to `most` of them, as long as each only counts students: it costs 0 or 1.
    pub fn count_levels(&self, first: usize, most: usize) -> Range<usize> {
        let is_count = |&level: &usize| self.costs.iter().all(|vector| matches!(vector[level], 0 | 1));
        first..first + (first..self.level_count).take(most).take_while(is_count).count()
    }

    pub fn has_hubs(&self) -> bool {
        self.hubs.len() > 0
    }

    /// Each quota of a slot once, with what a student there adds to its load.
    pub fn weighted_quotas(&self, slot: SlotIndex) -> impl Iterator<Item = (QuotaIndex, u32)> + Clone {
        self.slots[slot].chunk_by(|one, next| one == next).map(|repeats| (repeats[0], repeats.len() as u32))
    }

    /// What a student in a slot adds to the load of a quota.
    pub fn weight(&self, slot: SlotIndex, quota: QuotaIndex) -> u32 {
        self.slots[slot].iter().filter(|&&counted| counted == quota).count() as u32
    }

    /// A cost vector without its tie-breaks.
    pub fn level_costs(&self, cost: CostIndex) -> &[i64] {
        &self.costs[cost][..self.level_count]
    }

    /// The slots that an option can lead to, ascending.
    pub fn slots_of<'a>(&'a self, target: &'a OptionTarget) -> &'a [SlotIndex] {
        match target {
            OptionTarget::Slot(slot) => std::slice::from_ref(slot),
            OptionTarget::Hub(hub) => &self.hubs[*hub],
        }
    }

    /// The cheapest way for a student into a slot, if they have one.
    pub fn cheapest_option(&self, position: LotteryPosition, slot: SlotIndex) -> Option<SlotOption> {
        let cheapest = self.options[position]
            .iter()
            .filter(|option| self.slots_of(&option.target).binary_search(&slot).is_ok())
            .min_by_key(|option| &self.costs[option.cost])?;
        Some(SlotOption { slot, cost: cheapest.cost })
    }

    /// The total cost on each cost level.
    pub fn totals(&self, taken: &TakenOptions) -> Vec<i128> {
        let mut counts: IndexVec<CostIndex, i128> = vec![0; self.costs.len()].into();
        for option in taken {
            counts[option.cost] += 1;
        }

        let mut totals = vec![0; self.level_count];
        for (count, costs) in counts.iter().zip(&self.costs) {
            for (total, &cost) in totals.iter_mut().zip(costs) {
                *total += count * i128::from(cost);
            }
        }
        totals
    }

    /// Whether each quota is among `evened_quotas`.
    pub fn evened_flags(&self) -> IndexVec<QuotaIndex, bool> {
        let mut is_evened: IndexVec<QuotaIndex, bool> = vec![false; self.quotas.len()].into();
        for &quota in &self.evened_quotas {
            is_evened[quota] = true;
        }
        is_evened
    }

    /// A random cost of 20 bits for moving a student to a slot. As the last tie-break of a re-solve it
    /// makes the optimum all but unique, so a repair finds the same one as a fresh solve. Each further
    /// bit would slow large re-solves.
    pub fn move_lot(&self, position: LotteryPosition, slot: SlotIndex) -> i64 {
        let both = (position.get() as u64) << 32 | slot.get() as u64;
        (lottery::mix(lottery::mix(self.seed) ^ both) >> 44) as i64
    }
}
