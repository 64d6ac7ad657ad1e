//! Random problems, and two referees that share nothing with the solver: brute force and microlp on
//! the plain model.

use std::sync::Arc;
use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::base::control::Control;
use crate::base::lottery;
use crate::solver::assignment::verify::loads;
use crate::solver::assignment::*;

pub struct Dice(u64);

impl Dice {
    pub fn below(&mut self, count: u32) -> u32 {
        self.0 = lottery::mix(self.0);
        (self.0 % u64::from(count)) as u32
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.below(count) == 0
    }
}

pub fn budget() -> Budget {
    Budget { time_limit: Duration::from_secs(600), control: Control::default() }
}

pub struct Case {
    pub seed: u64,
    pub model: Arc<Model>,
    pub limits: Limits,
    pub dice: Dice,
}

/// Small enough for brute force. Every other one may cross.
pub fn small_cases(count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(|seed| {
        let mut dice = Dice(seed);
        let (students, slots) = (dice.below(6), 1 + dice.below(5));
        Case::random(seed, students, slots, seed % 2 == 1)
    })
}

impl Case {
    pub fn random(seed: u64, students: u32, slots: u32, crossing: bool) -> Self {
        let mut dice = Dice(lottery::mix(!seed));
        let (has_minimums, has_hubs, has_rules) = (dice.one_in(3), dice.one_in(3), dice.one_in(2));
        let mut sets: Vec<Vec<u32>> = Vec::new();
        for _ in 0..dice.below(2 * slots) + slots / 2 {
            let (first, length) = (1 + dice.below(slots), 1 + dice.below(4));
            let set: Vec<u32> =
                (first..=slots).filter(|_| !crossing || dice.one_in(2)).take(length as usize).collect();
            let shared = |other: &Vec<u32>| set.iter().filter(|slot| other.contains(slot)).count();
            if crossing || sets.iter().all(|other| [0, set.len(), other.len()].contains(&shared(other))) {
                sets.push(set);
            }
        }
        let mut quota = |set: &Vec<u32>| {
            let max = [0, NO_CAP].get(dice.below(20) as usize).copied();
            let max = max.unwrap_or(1 + dice.below(1 + students * set.len() as u32 / slots / 2));
            Quota { min: if has_minimums && dice.one_in(3) { dice.below(3).min(max) } else { 0 }, max }
        };
        let quotas = sets.iter().map(&mut quota).collect();
        let levels = [1, 1, 2, 2, 2, 3, 7, 20][dice.below(8) as usize];
        let mut model = Model::new(quotas, levels, seed);
        for slot in 1..=slots {
            model.slots.push((0..).zip(&sets).filter(|(_, set)| set.contains(&slot)).map(|(quota, _)| quota));
        }
        let depth = levels + usize::from(dice.one_in(4));
        let scale = [1, 1, 10_000][dice.below(3) as usize];
        for class in 0..5 {
            // Class 0 is mostly for the unmatched, and mostly the dearest.
            let mut entry = |level| i64::from(dice.below(3) + u32::from(class == 0 && level == 0)) - 1;
            model.costs.push((0..depth).map(|level| scale * entry(level)).collect());
        }
        for _ in 0..2 * u32::from(has_hubs) {
            model.hubs.push((1..=slots).filter(|_| dice.below(slots + 2) < 4));
        }
        for _ in 0..students {
            let mut targets: Vec<Target> =
                (1..=slots).filter(|_| dice.below(slots + 1) < 3).map(Target::Slot).collect();
            targets.extend((0..model.hubs.len() as u32).filter(|_| dice.one_in(2)).map(Target::Hub));
            let offers = targets.into_iter().map(|target| Offer { target, cost: 1 + dice.below(4) });
            model.options.push(offers.chain([Offer { target: Target::Slot(UNMATCHED), cost: 0 }]));
        }
        if !crossing && dice.one_in(3) {
            model.even = (0..sets.len() as u32).filter(|_| !dice.one_in(3)).collect();
        }
        let mut case = Self { seed, model: Arc::new(model), limits: Limits::default(), dice };
        for student in (0..students).filter(|_| has_rules) {
            if case.dice.one_in(students + 2) {
                let pick = case.any_pick(student);
                case.limits.pins.insert(student, pick);
            } else if case.dice.one_in(3) {
                case.limits.forbids.insert((student, 1 + case.dice.below(slots)));
            }
        }
        case
    }

    /// On the student's list or off it.
    pub fn any_pick(&mut self, student: u32) -> Pick {
        let slot = self.dice.below(self.model.slots.len() as u32);
        self.model.pick(student, slot).unwrap_or(Pick { slot, cost: (student + slot) % 5 })
    }

    pub fn any_previous(&mut self) -> Vec<Option<u32>> {
        let slots = self.model.slots.len() as u32;
        (0..self.model.students())
            .map(|_| Some(self.dice.below(slots + 1)).filter(|&slot| slot < slots))
            .collect()
    }

    pub fn solved(&self) -> Option<Allocation> {
        match solve(&self.model, self.limits.clone(), None, &budget()) {
            Err(failure) => {
                assert!(failure.is_infeasible(), "seed {}: {failure:?}", self.seed);
                None
            }
            result => result.ok(),
        }
    }

    pub fn open_to(&self, student: u32) -> Vec<Pick> {
        let listed = (0..self.model.slots.len() as u32).filter_map(|slot| self.model.pick(student, slot));
        let picks = self.limits.pins.get(&student).map_or_else(|| listed.collect(), |&pin| vec![pin]);
        picks.into_iter().filter(|pick| !self.limits.forbids(student, pick.slot)).collect()
    }

    /// Required seats that stay empty; `None` if a cap is broken.
    pub fn missing(&self, picks: &[Pick]) -> Option<u64> {
        let missing = |(quota, load): (u32, u32)| {
            let bounds = self.limits.quota(&self.model, quota);
            (load <= bounds.max).then_some(u64::from(bounds.min.saturating_sub(load)))
        };
        (0..).zip(loads(&self.model, picks)).map(missing).sum()
    }

    pub fn all_within_caps(&self) -> Vec<Vec<Pick>> {
        (0..self.model.students()).fold(vec![Vec::new()], |starts, student| {
            let open = self.open_to(student);
            let longer =
                starts.iter().flat_map(|start| open.iter().map(move |&pick| [start, &[pick][..]].concat()));
            longer.filter(|picks| self.missing(picks).is_some()).collect()
        })
    }

    pub fn all_valid(&self) -> Vec<Vec<Pick>> {
        self.all_within_caps().into_iter().filter(|picks| self.missing(picks) == Some(0)).collect()
    }

    /// Everything that is minimised, in order.
    pub fn rank(&self, picks: &[Pick], previous: &[Option<u32>]) -> Vec<i128> {
        let model = &self.model;
        let total =
            |level: usize| picks.iter().map(|pick| i128::from(model.costs[pick.cost as usize][level])).sum();
        let moved =
            picks.iter().zip(previous).filter(|(pick, before)| before.is_some_and(|slot| slot != pick.slot));
        let loads = loads(model, picks);
        let squares = model.even.iter().map(|&quota| i128::from(loads[quota as usize]).pow(2)).sum();
        let ties = (model.levels..model.costs[0].len()).map(total);
        (0..model.levels).map(total).chain([moved.count() as i128]).chain(ties).chain([squares]).collect()
    }

    /// The best totals of the job's levels, by one integer program per level.
    pub fn milp_totals(&self) -> Option<Vec<i128>> {
        let mut totals: Vec<i128> = Vec::new();
        let unit = self
            .model
            .costs
            .iter()
            .flatten()
            .map(|cost| cost.abs())
            .filter(|&cost| cost > 0)
            .min()
            .unwrap_or(1);
        let unit = if unit < 10_000 { 1 } else { 10_000 };
        for level in 0..self.model.levels {
            let cost = |pick: Pick, level: usize| (self.model.cost(pick.cost)[level] / unit) as f64;
            let mut problem = Problem::new(OptimizationDirection::Minimize);
            let mut choices = Vec::new();
            for student in 0..self.model.students() {
                let own: Vec<_> = self
                    .open_to(student)
                    .into_iter()
                    .map(|pick| (problem.add_binary_var(cost(pick, level)), pick))
                    .collect();
                problem.add_constraint(own.iter().map(|choice| (choice.0, 1.0)), ComparisonOp::Eq, 1.0);
                choices.extend(own);
            }
            for (quota, bounds) in (0..).zip(&self.model.quotas) {
                let inside = choices.iter().filter(|choice| self.model.slots[choice.1.slot].contains(&quota));
                let terms = inside.map(|choice| (choice.0, 1.0));
                problem.add_constraint(terms.clone(), ComparisonOp::Ge, bounds.min.into());
                problem.add_constraint(terms, ComparisonOp::Le, bounds.max.min(self.model.students()).into());
            }
            for (earlier, &total) in totals.iter().enumerate() {
                let terms = choices.iter().map(|&(variable, pick)| (variable, cost(pick, earlier)));
                problem.add_constraint(terms, ComparisonOp::Le, (total / i128::from(unit)) as f64);
            }
            match problem.solve() {
                Err(microlp::Error::Infeasible) => return None,
                outcome => {
                    let objective = outcome.unwrap().solution().unwrap().objective();
                    totals.push(objective.round() as i128 * i128::from(unit));
                }
            }
        }
        Some(totals)
    }
}

/// One level, a slot per entry of `slots` (numbered from 1), and lists that cost their rank.
pub fn plain(quotas: &[(u32, u32)], slots: &[&[u32]], lists: &[&[u32]]) -> Arc<Model> {
    let mut model = Model::new(quotas.iter().map(|&(min, max)| Quota { min, max }).collect(), 1, 0);
    model.costs = (1..=9).map(|cost| vec![cost]).collect();
    for quotas in slots {
        model.slots.push(quotas.iter().copied());
    }
    for list in lists {
        let ranked = list.iter().chain(&[UNMATCHED]).zip(0..);
        model.options.push(ranked.map(|(&slot, cost)| Offer { target: Target::Slot(slot), cost }));
    }
    Arc::new(model)
}
