//! Random problems, each made from a seed.

use std::sync::Arc;
use std::time::Duration;

use crate::base::control::Control;
use crate::base::index::{IndexVec, TypedIndex};
use crate::base::lottery;
use crate::solver::assignment::*;

/// How many cost vectors a random model has.
const COST_COUNT: usize = 5;

/// The random numbers of one case.
pub struct CaseRandomNumbers(u64);

impl CaseRandomNumbers {
    pub fn below(&mut self, count: u32) -> u32 {
        self.0 = lottery::mix(self.0);
        (self.0 % u64::from(count)) as u32
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.below(count) == 0
    }

    /// Any position in a list of this length.
    pub fn index<I: TypedIndex>(&mut self, length: usize) -> I {
        I::new(self.below(length as u32).get())
    }

    /// Any of the `count` positions that follow the first of a list.
    fn index_after_first<I: TypedIndex>(&mut self, count: u32) -> I {
        I::new(1 + self.below(count).get())
    }
}

/// More time than any test needs.
pub fn ample_budget() -> AssignmentBudget {
    AssignmentBudget::new(Duration::from_secs(600), Control::default())
}

pub struct RandomCase {
    pub seed: u64,
    pub model: Arc<AssignmentModel>,
    pub restrictions: Restrictions,
    pub random: CaseRandomNumbers,
}

/// Cases that are small enough for brute force. In every other one, quotas may cross.
pub fn small_cases(count: u64) -> impl Iterator<Item = RandomCase> {
    (0..count).map(|seed| {
        let mut random = CaseRandomNumbers(seed);
        let student_count = random.below(6);
        let slot_count = 1 + random.below(5);
        RandomCase::new(seed, student_count, slot_count, seed % 2 == 1)
    })
}

impl RandomCase {
    /// `slot_count` does not include `UNMATCHED`.
    pub fn new(seed: u64, student_count: u32, slot_count: u32, may_cross: bool) -> Self {
        let mut random = CaseRandomNumbers(lottery::mix(!seed));
        let has_minimums = random.one_in(3);
        let has_hubs = random.one_in(3);
        let has_restrictions = random.one_in(2);

        let mut generator =
            ModelGenerator { random, student_count, slot_count, may_cross, has_minimums, has_hubs };
        let model = Arc::new(generator.model(seed));
        let mut case = Self { seed, model, restrictions: Restrictions::default(), random: generator.random };
        if has_restrictions {
            case.add_pins_and_forbids(slot_count);
        }
        case
    }

    fn add_pins_and_forbids(&mut self, slot_count: u32) {
        for position in self.model.positions() {
            if self.random.one_in(self.model.student_count() + 2) {
                let pin = self.any_option(position);
                self.restrictions.pins.insert(position, pin);
            } else if self.random.one_in(3) {
                self.restrictions.forbids.insert((position, self.random.index_after_first(slot_count)));
            }
        }
    }

    /// An option on the student's list or off it.
    pub fn any_option(&mut self, position: LotteryPosition) -> SlotOption {
        let slot: SlotIndex = self.random.index(self.model.slots.len());
        let cost = CostIndex::new((position.get() + slot.get()) % COST_COUNT);
        self.model.cheapest_option(position, slot).unwrap_or(SlotOption { slot, cost })
    }

    /// A last result, which some students were not in.
    pub fn any_previous_slots(&mut self) -> PreviousSlots {
        let slot_count = self.model.slots.len();
        let mut previous = PreviousSlots::new();
        for _ in self.model.positions() {
            let slot: SlotIndex = self.random.index(slot_count + 1);
            previous.push((slot.get() < slot_count).then_some(slot));
        }
        previous
    }

    pub fn solve(&self, previous: Option<&PreviousSlots>) -> Result<Allocation, AssignmentFailure> {
        solve(&self.model, self.restrictions.clone(), previous, &ample_budget())
    }

    /// The solver's result, or `None` if it finds the case infeasible.
    pub fn optimum(&self) -> Option<Allocation> {
        let result = self.solve(None);
        if let Err(failure) = &result {
            assert!(failure.is_infeasible(), "seed {}: {failure:?}", self.seed);
        }
        result.ok()
    }
}

struct ModelGenerator {
    random: CaseRandomNumbers,
    student_count: u32,
    slot_count: u32,
    may_cross: bool,
    has_minimums: bool,
    has_hubs: bool,
}

impl ModelGenerator {
    fn model(&mut self, seed: u64) -> AssignmentModel {
        let members = self.slots_of_quotas();
        let quotas = members.iter().map(|slots| self.quota(slots.len() as u32)).collect();
        let level_count = [1, 1, 2, 2, 2, 3, 7, 20][self.random.below(8).get()];

        let mut model = AssignmentModel::new(quotas, level_count, seed);
        let has_weights = self.may_cross && self.random.one_in(2);
        for slot in self.slots() {
            let quotas = members.keys().filter(|&quota| members[quota].contains(&slot));
            let mut repeats = || if has_weights && self.random.one_in(3) { 2 } else { 1 };
            model.slots.push(quotas.flat_map(|quota| std::iter::repeat_n(quota, repeats())));
        }
        model.costs = self.costs(level_count);
        if self.has_hubs {
            for _ in 0..2 {
                model.hubs.push(self.slots().filter(|_| self.random.below(self.slot_count + 2) < 4));
            }
        }
        for _ in 0..self.student_count {
            model.options.push(self.options(model.hubs.len()));
        }
        if !self.may_cross && self.random.one_in(3) {
            model.evened_quotas = members.keys().filter(|_| !self.random.one_in(3)).collect();
        }
        model
    }

    /// Every slot but `UNMATCHED`.
    fn slots(&self) -> impl Iterator<Item = SlotIndex> + use<> {
        SlotIndex::range(1 + self.slot_count.get()).skip(1)
    }

    fn slots_of_quotas(&mut self) -> IndexVec<QuotaIndex, Vec<SlotIndex>> {
        let mut members: IndexVec<QuotaIndex, Vec<SlotIndex>> = IndexVec::new();
        for _ in 0..self.random.below(2 * self.slot_count) + self.slot_count / 2 {
            let skipped = self.random.below(self.slot_count).get();
            let length = 1 + self.random.below(4).get();
            let candidates = self.slots().skip(skipped).filter(|_| !self.may_cross || self.random.one_in(2));
            let slots: Vec<SlotIndex> = candidates.take(length).collect();
            if self.may_cross || members.iter().all(|other| are_nested(&slots, other)) {
                members.push(slots);
            }
        }
        members
    }

    /// Bounds for a quota over `size` slots.
    fn quota(&mut self, size: u32) -> Quota {
        let kind = self.random.below(20);
        let usual_max = 1 + self.random.below(1 + self.student_count * size / self.slot_count / 2);
        let max = match kind {
            0 => 0,
            1 => NO_CAP,
            _ => usual_max,
        };
        let min = if self.has_minimums && self.random.one_in(3) { self.random.below(3).min(max) } else { 0 };
        Quota { min, max }
    }

    fn costs(&mut self, level_count: usize) -> IndexVec<CostIndex, Vec<i64>> {
        let tie_break_count = usize::from(self.random.one_in(4));
        let scale = [1, 1, 10_000][self.random.below(3).get()];
        let mut costs = vec![Vec::new(); COST_COUNT];
        for vector in &mut costs {
            for _ in 0..level_count + tie_break_count {
                vector.push(scale * (i64::from(self.random.below(3)) - 1));
            }
        }
        // The first vector is mostly for the unmatched, and so should mostly be the dearest.
        costs[0][0] += scale;
        costs.into()
    }

    fn options(&mut self, hub_count: usize) -> Vec<StudentOption> {
        let mut targets = Vec::new();
        for slot in self.slots() {
            if self.random.below(self.slot_count + 1) < 3 {
                targets.push(OptionTarget::Slot(slot));
            }
        }
        for hub in HubIndex::range(hub_count) {
            if self.random.one_in(2) {
                targets.push(OptionTarget::Hub(hub));
            }
        }

        let mut options = Vec::new();
        for target in targets {
            options.push(StudentOption { target, cost: self.random.index_after_first(4) });
        }
        options.push(StudentOption { target: OptionTarget::Slot(UNMATCHED), cost: CostIndex::new(0) });
        options
    }
}

/// Whether one set lies within the other, or they share nothing.
fn are_nested(one: &[SlotIndex], other: &[SlotIndex]) -> bool {
    let shared = one.iter().filter(|slot| other.contains(slot)).count();
    shared == 0 || shared == one.len() || shared == other.len()
}
