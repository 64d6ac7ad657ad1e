//! Decides whether the hard rules can hold, by placing only the units under together and apart rules.
//! Everyone else then fits into whatever room remains. Such a partial plan is an *arrangement*.
//!
//! The search backtracks, and restarts with a growing budget and the units that got stuck in front.
//! That proves small contradictions, but is poor at many tight apart lists, which local search solves.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::backtracking::{BacktrackEnd, Backtracking};
use crate::base::control::Control;
use crate::base::index::TypedIndex;
use crate::solver::partition::model::{ApartListIndex, ApartLists, PartitionModel};
use crate::solver::partition::problem::ContradictionKind::{self, NoArrangement, NoneFound};
use crate::solver::partition::problem::{
    Contradiction, GroupIndex, Improve, MemberIndex, MemberPair, NoPlan, PartitionProblem, PerGroup, Plan,
    RoundIndex, RoundPlan, SearchOptions, SolvedPlan, Start,
};
use crate::solver::partition::search::monitor::SearchMonitor;

const ATTEMPTS: u32 = 36;
/// Local search gets its turn after this many attempts.
const QUICK_ATTEMPTS: u32 = 9;
/// The first attempts may meet this many dead ends. The number doubles with every third attempt.
const FIRST_DEAD_ENDS: u64 = 256;
/// Local search lists every pair that must be apart, so it is not tried on more than this many.
const MOST_APART_PAIRS: usize = 2_000_000;

/// The whole solver, which is given a problem without apart lists and so does not come back here for it.
pub type WholeSolver = fn(&PartitionProblem, &SearchOptions, &Control) -> Result<SolvedPlan, NoPlan>;

/// An arrangement of every round. The students who can go anywhere have no group in it.
pub fn arrange(model: &PartitionModel, monitor: &SearchMonitor, solver: WholeSolver) -> Result<Plan, NoPlan> {
    let fixed = &model.problem.fixed;
    let mut plan = Plan::new();
    for round in RoundIndex::range(model.rounds) {
        // Only the first round has picks, so later ones with the same fixed members have the same rules.
        let arranged = match round.earlier().next_back() {
            Some(before) if before != RoundIndex::FIRST && fixed[before] == fixed[round] => {
                plan[before].clone()
            }
            _ => RoundArranger::new(model, monitor, round).arrange(solver)?,
        };
        plan.push(arranged);
    }
    Ok(plan)
}

struct RoundArranger<'a> {
    model: &'a PartitionModel<'a>,
    monitor: &'a SearchMonitor<'a>,
    round: RoundIndex,
    fixed_members: PerGroup<Vec<MemberIndex>>,
    /// The movable units that have several students or are on an apart list, the hardest to place first.
    units: Vec<&'a [MemberIndex]>,
}

impl<'a> RoundArranger<'a> {
    fn new(model: &'a PartitionModel<'a>, monitor: &'a SearchMonitor<'a>, round: RoundIndex) -> Self {
        let of_round = &model.units[round];
        let mut units: Vec<_> = of_round.movable.iter().map(|&head| of_round.unit(head)).collect();
        units.retain(|unit| unit.len() > 1 || others_to_avoid(&model.apart, unit) > 0);
        units.sort_by_cached_key(|unit| Reverse((unit.len(), others_to_avoid(&model.apart, unit))));
        Self { model, monitor, round, fixed_members: of_round.fixed_members(model.groups), units }
    }

    fn arrange(mut self, solver: WholeSolver) -> Result<RoundPlan, NoPlan> {
        self.check_sizes()?;

        let mut backtracking = Backtracking::new(self.model, self.monitor);
        for attempt in 0..ATTEMPTS {
            if attempt == QUICK_ATTEMPTS
                && let Some(group_of) = self.by_local_search(solver)
            {
                return Ok(group_of);
            }
            match backtracking.run(&self.fixed_members, &self.units, FIRST_DEAD_ENDS << (attempt / 3)) {
                BacktrackEnd::Arranged(group_of) => return Ok(group_of),
                BacktrackEnd::Impossible { units } => {
                    return Err(self.contradiction(NoArrangement, units).into());
                }
                BacktrackEnd::Stopped if self.monitor.is_cancelled() => return Err(NoPlan::Cancelled),
                BacktrackEnd::Stopped => break,
                BacktrackEnd::OutOfBudget => {
                    self.units.sort_by_key(|unit| Reverse(backtracking.times_stuck(unit)))
                }
            }
        }
        Err(self.contradiction(NoneFound, self.units.len()).into())
    }

    /// Fails if the fixed members or the largest units cannot fit, by their numbers alone.
    fn check_sizes(&self) -> Result<(), Contradiction> {
        let sizes = self.model.sizes;
        let larger: Vec<_> =
            self.fixed_members.iter().filter(|members| sizes.is_larger(members.len())).collect();
        if larger.len() > sizes.larger_groups {
            let students = larger.into_iter().flatten().copied().collect();
            return Err(Contradiction::new(NoArrangement, students, None));
        }

        let may_become_larger = sizes.larger_groups - larger.len();
        let mut units_so_far = 0;
        for of_one_size in self.units.chunk_by(|a, b| a.len() == b.len()) {
            units_so_far += of_one_size.len();
            let unit_size = of_one_size[0].len();
            let fit_if_all_larger = self.units_that_fit(unit_size, |group| sizes.most(group));
            let fit_if_all_smaller = self.units_that_fit(unit_size, |group| sizes.least(group));
            if units_so_far > fit_if_all_larger.min(fit_if_all_smaller + may_become_larger) {
                return Err(self.contradiction(NoArrangement, units_so_far));
            }
        }
        Ok(())
    }

    fn units_that_fit(&self, unit_size: usize, size_of: impl Fn(GroupIndex) -> usize) -> usize {
        let groups = self.fixed_members.iter_enumerated();
        groups.map(|(group, members)| size_of(group).saturating_sub(members.len()) / unit_size).sum()
    }

    /// Names the students of the first `units` units, and the fixed students whom they must avoid.
    fn contradiction(&self, kind: ContradictionKind, units: usize) -> Contradiction {
        let apart = &self.model.apart;
        let fixed = &self.model.units[self.round].fixed;
        let mut students = self.units[..units].concat();
        let lists: BTreeSet<ApartListIndex> =
            students.iter().flat_map(|&student| &apart.lists_of[student]).copied().collect();
        for list in lists {
            students.extend(apart.lists[list].iter().filter(|&&other| fixed[other].is_some()));
        }
        Contradiction::new(kind, students, None)
    }

    /// Solves the round with no apart lists, but a penalty for each pair that should be apart.
    fn by_local_search(&self, solver: WholeSolver) -> Option<RoundPlan> {
        let model = self.model;
        let of_round = &model.units[self.round];
        let relaxed = PartitionProblem {
            fixed: vec![of_round.fixed.clone()].into(),
            together: self.units.iter().map(|unit| unit.to_vec()).collect(),
            met: apart_pairs(&model.apart)?,
            repeat_weight: 1.0,
            listed_sizes: model.problem.listed_sizes.clone(),
            greedy_order: model.problem.greedy_order.clone(),
            ..PartitionProblem::new(model.students, model.groups, 1)
        };
        let options = SearchOptions {
            start: Start::Auto,
            improve: Improve::Auto,
            seed: 0,
            time_limit: self.monitor.time_left(),
            effort: 1.0,
            previous: None,
        };

        let solved = solver(&relaxed, &options, &self.monitor.control.quiet()).ok()?;
        if solved.cut_short {
            self.monitor.mark_cut_short();
        }
        if solved.penalty != 0.0 {
            return None;
        }

        let mut group_of = of_round.fixed_plan();
        for &student in self.units.iter().copied().flatten() {
            group_of[student] = solved.plan[RoundIndex::FIRST][student];
        }
        Some(group_of)
    }
}

/// How many students the unit must be apart from, counting one again for each list that names them.
fn others_to_avoid(apart: &ApartLists, unit: &[MemberIndex]) -> usize {
    unit.iter().flat_map(|&student| apart.others_per_list(student)).sum()
}

/// Every pair that must be apart, sorted. `None` if there are none, or too many.
fn apart_pairs(apart: &ApartLists) -> Option<Vec<MemberPair>> {
    let count: usize = apart.lists.iter().map(|list| list.len() * (list.len() - 1) / 2).sum();
    if !(1..=MOST_APART_PAIRS).contains(&count) {
        return None;
    }

    let mut pairs = Vec::with_capacity(count);
    for list in &apart.lists {
        for (position, &b) in list.iter().enumerate() {
            pairs.extend(list[..position].iter().map(|&a| (a, b)));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    Some(pairs)
}
