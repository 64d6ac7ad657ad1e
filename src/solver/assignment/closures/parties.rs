//! The model with each team as one *party*, and every single student as another.
//!
//! A *column* is one way to settle a *row*. A party's row takes exactly one of its columns. A hub's row takes as
//! many of its columns, each an anonymous student at one place, as students enter the hub. Teams use no hubs.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use crate::base::index::{IndexVec, TypedIndex, index_type};
use crate::base::lottery;
use crate::solver::assignment::problem::{
    AssignmentModel, Copies, CostIndex, HubIndex, LotteryPosition, NO_CAP, OptionTarget, Quota, QuotaIndex,
    Restrictions, SlotIndex, SlotOption, UNMATCHED,
};

index_type!(
    /// A party or a hub. The parties come first.
    pub RowIndex
);
index_type!(
    /// A column. Those of one row follow each other.
    pub ColumnIndex
);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Destination {
    /// It may be `UNMATCHED`.
    Slot(SlotIndex),
    Hub(RowIndex),
}

#[derive(Clone, Copy)]
pub struct Column {
    pub row: RowIndex,
    pub destination: Destination,
    /// How many students it moves.
    pub size: u32,
    pub cost: CostIndex,
}

impl Column {
    /// The slot, unless it leads to a hub or to staying unmatched.
    pub fn place(&self) -> Option<SlotIndex> {
        match self.destination {
            Destination::Slot(slot) if slot != UNMATCHED => Some(slot),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Place {
    pub quota: QuotaIndex,
    /// On all its copies together.
    pub bounds: Quota,
    /// On one copy that runs.
    pub each: Quota,
    pub copies: u32,
}

/// Places that share caps. A place without a supervisor stands for one.
pub struct Supervisor {
    pub slots: Vec<SlotIndex>,
    pub bounds: Quota,
    pub most_running: u32,
}

pub struct Parties<'a> {
    pub model: &'a AssignmentModel,
    pub restrictions: &'a Restrictions,
    /// The students of each party, in lottery order.
    pub members: IndexVec<RowIndex, Vec<LotteryPosition>>,
    pub columns: IndexVec<ColumnIndex, Column>,
    spans: IndexVec<RowIndex, Range<usize>>,
    /// The model's cost vectors without tie-breaks, and then the sums that teams need.
    pub costs: IndexVec<CostIndex, Vec<i64>>,
    /// The entry of `UNMATCHED` takes nobody.
    pub places: IndexVec<SlotIndex, Place>,
    pub supervisors: Vec<Supervisor>,
    /// False if some teams lack columns, so that nothing can be proven from these.
    pub is_complete: bool,
}

impl<'a> Parties<'a> {
    /// All teams together get about `most_off_list` columns off their lists. Beyond that, each gets a sample.
    pub fn new(model: &'a AssignmentModel, restrictions: &'a Restrictions, most_off_list: usize) -> Self {
        let most_of_a_hub = (most_off_list / model.closures.teams.len().max(1)).max(8);
        let places = places(model, restrictions);
        let mut parties = Self {
            model,
            restrictions,
            members: members(model),
            columns: IndexVec::new(),
            spans: IndexVec::new(),
            costs: model.costs.keys().map(|cost| model.level_costs(cost).to_vec()).collect(),
            supervisors: supervisors(model, restrictions),
            places,
            is_complete: true,
        };

        let mut sums = HashMap::default();
        for row in RowIndex::range(parties.members.len()) {
            let start = parties.columns.len();
            match parties.members[row][..] {
                [single] if !parties.is_restricted(single) => parties.add_own_options(row, single),
                [_] => parties.add_shared_slots(row, usize::MAX, &mut sums),
                _ => parties.add_shared_slots(row, most_of_a_hub, &mut sums),
            }
            parties.spans.push(start..parties.columns.len());
        }
        parties.add_hubs();
        parties
    }

    pub fn row_count(&self) -> usize {
        self.spans.len()
    }

    pub fn is_hub(&self, row: RowIndex) -> bool {
        row.get() >= self.members.len()
    }

    pub fn columns_of(&self, row: RowIndex) -> impl ExactSizeIterator<Item = ColumnIndex> + Clone + use<> {
        self.spans[row].clone().map(ColumnIndex::new)
    }

    pub fn teams(&self) -> impl Iterator<Item = (RowIndex, &Vec<LotteryPosition>)> {
        self.members.iter_enumerated().filter(|(_, members)| members.len() > 1)
    }

    /// How a student gets to a slot, if they may.
    pub fn option(&self, position: LotteryPosition, slot: SlotIndex) -> Option<SlotOption> {
        if self.restrictions.is_forbidden(position, slot) {
            return None;
        }
        match self.restrictions.pins.get(&position) {
            Some(&pin) => (pin.slot == slot).then_some(pin),
            None => self.model.cheapest_option(position, slot),
        }
    }

    /// What a level would cost if every student had their best option.
    pub fn floor(&self, level: usize) -> i128 {
        let cheapest = |position| {
            let pin = self.restrictions.pins.get(&position).map(|pin| pin.cost);
            let costs = self.model.options[position].iter().map(|option| option.cost).chain(pin);
            costs.map(|cost| self.costs[cost][level]).min().map_or(0, i128::from)
        };
        self.model.positions().map(cheapest).sum()
    }

    fn is_restricted(&self, position: LotteryPosition) -> bool {
        let next_forbid = self.restrictions.forbids.range((position, UNMATCHED)..).next();
        self.restrictions.is_pinned(position) || next_forbid.is_some_and(|&(whose, _)| whose == position)
    }

    fn hub_row(&self, hub: HubIndex) -> RowIndex {
        RowIndex::new(self.members.len() + hub.get())
    }

    fn add_own_options(&mut self, row: RowIndex, position: LotteryPosition) {
        for option in &self.model.options[position] {
            let destination = match option.target {
                OptionTarget::Slot(slot) => Destination::Slot(slot),
                OptionTarget::Hub(hub) => Destination::Hub(self.hub_row(hub)),
            };
            self.columns.push(Column { row, destination, size: 1, cost: option.cost });
        }
    }

    /// Adds a column for each slot that all members may take.
    fn add_shared_slots(
        &mut self,
        row: RowIndex,
        most_of_a_hub: usize,
        sums: &mut HashMap<Vec<i64>, CostIndex>,
    ) {
        let size = self.members[row].len() as u32;
        for slot in self.slots_to_try(row, most_of_a_hub) {
            let mut options = self.members[row].iter().map(|&member| self.option(member, slot));
            let sum = options.try_fold(vec![0; self.model.level_count], |mut sum, option| {
                sum.iter_mut().zip(&self.costs[option?.cost]).for_each(|(sum, cost)| *sum += cost);
                Some(sum)
            });
            if let Some(sum) = sum.filter(|_| slot == UNMATCHED || size <= self.places[slot].each.max) {
                let cost =
                    *sums.entry(sum).or_insert_with_key(|sum| self.costs.push_and_get_key(sum.clone()));
                self.columns.push(Column { row, destination: Destination::Slot(slot), size, cost });
            }
        }
    }

    fn slots_to_try(&mut self, row: RowIndex, most_of_a_hub: usize) -> Vec<SlotIndex> {
        let (model, members) = (self.model, &self.members[row]);
        if let Some(pin) = members.iter().find_map(|member| self.restrictions.pins.get(member)) {
            return vec![pin.slot];
        }

        let mut slots = Vec::new();
        for option in members.iter().flat_map(|&member| &model.options[member]) {
            let offered = model.slots_of(&option.target);
            let first = lottery::mix(row.get() as u64) as usize % offered.len().max(1);
            slots.extend(offered[first..].iter().chain(&offered[..first]).take(most_of_a_hub));
            self.is_complete &= offered.len() <= most_of_a_hub;
        }
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// Gives each hub a column for each seat that one of its students could fill.
    fn add_hubs(&mut self) {
        let mut entrants: HashMap<RowIndex, u32> = HashMap::default();
        for column in &self.columns {
            if let Destination::Hub(hub) = column.destination {
                *entrants.entry(hub).or_default() += 1;
            }
        }

        let cost = self.costs.push_and_get_key(vec![0; self.model.level_count]);
        for hub in HubIndex::range(self.model.hubs.len()) {
            let (row, start) = (self.hub_row(hub), self.columns.len());
            for &slot in &self.model.hubs[hub] {
                let seats = self.places[slot].bounds.max.min(entrants.get(&row).copied().unwrap_or(0));
                let column = Column { row, destination: Destination::Slot(slot), size: 1, cost };
                self.columns.extend(std::iter::repeat_n(column, seats as usize));
            }
            self.spans.push(start..self.columns.len());
        }
    }
}

fn members(model: &AssignmentModel) -> IndexVec<RowIndex, Vec<LotteryPosition>> {
    let mut parties: IndexVec<LotteryPosition, _> =
        model.positions().map(|position| vec![position]).collect();
    for team in &model.closures.teams {
        for &member in team {
            parties[member] = if member == team[0] { team.clone() } else { Vec::new() };
        }
    }
    parties.into_iter().filter(|members| !members.is_empty()).collect()
}

/// No maximum is left above the number of students, so that sums of them cannot overflow.
fn places(model: &AssignmentModel, restrictions: &Restrictions) -> IndexVec<SlotIndex, Place> {
    let students = model.student_count();
    let place = |quotas: &[QuotaIndex]| {
        let Some(&quota) = quotas.first() else {
            let bounds = Quota { min: 0, max: 0 };
            return Place { quota: QuotaIndex::default(), bounds, each: Copies::PLAIN.each(0), copies: 0 };
        };
        let (bounds, copies) = (restrictions.quota(model, quota), model.closures.copies_of(quota));
        let each = copies.each(bounds.max);
        Place {
            quota,
            bounds: Quota { max: bounds.max.min(students), ..bounds },
            each: Quota { max: each.max.min(students), ..each },
            copies: if each.min > each.max { 0 } else { copies.count.min(students / each.min) },
        }
    };
    model.slots.iter().map(place).collect()
}

fn supervisors(model: &AssignmentModel, restrictions: &Restrictions) -> Vec<Supervisor> {
    let mut supervisors = Vec::new();
    let mut shared: BTreeMap<QuotaIndex, Vec<SlotIndex>> = BTreeMap::new();
    for slot in SlotIndex::range(model.slots.len()).skip(1) {
        match model.slots[slot].get(1) {
            Some(&quota) => shared.entry(quota).or_default().push(slot),
            None => {
                supervisors.push(Supervisor {
                    slots: vec![slot],
                    bounds: Quota { min: 0, max: NO_CAP },
                    most_running: NO_CAP,
                });
            }
        }
    }
    for (quota, slots) in shared {
        let most_running = model.closures.most_running.get(&quota).copied().unwrap_or(NO_CAP);
        supervisors.push(Supervisor { slots, bounds: restrictions.quota(model, quota), most_running });
    }
    supervisors
}
