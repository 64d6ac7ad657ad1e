//! The bound as a whole, and its part for each rule in one round.

use super::distribute::{HolderRange, least_by_lagrangian, least_exactly};
use super::repeats::least_repeats;
use super::whole_group::least_by_counting;
use crate::base::index::TypedIndex;
use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::partition_model::PartitionModel;
use crate::solver::partition::model::terms::WholeGroupTerm;
use crate::solver::partition::model::terms::{CountTerm, MeanTerm, RunningMean, ValueTerm};
use crate::solver::partition::model::units::RoundUnits;
use crate::solver::partition::problem::{MemberIndex, PartitionProblem};

/// The most cells that dynamic programming may visit for one rule, over all rounds.
const MOST_EXACT_CELLS: usize = 2_000_000;

/// No plan has a lower penalty than this. It is 0 if the hard rules plainly contradict each other.
pub fn lower_bound(problem: &PartitionProblem) -> f64 {
    match PartitionModel::new(problem) {
        Ok(model) => model.scale.penalty_of(least_cost(&model)),
        Err(_) => 0.0,
    }
}

/// No plan has a lower cost than this.
pub fn least_cost(model: &PartitionModel) -> PlanCost {
    let mut cost = model.units.iter().map(|units| RoundBound::new(model, units).least_cost()).sum();
    if model.terms.repeats.weight != 0 {
        cost += model.terms.repeats.weight * least_repeats(model) as PlanCost;
    }
    cost
}

/// A group with only its fixed members.
struct PartialGroup {
    fixed: Vec<MemberIndex>,
    /// The most students who can join them.
    room: usize,
    least_size: usize,
}

/// What is known about one round before any search.
struct RoundBound<'a> {
    model: &'a PartitionModel<'a>,
    units: &'a RoundUnits,
    groups: Vec<PartialGroup>,
    /// The students who are not fixed.
    movable: Vec<MemberIndex>,
}

impl<'a> RoundBound<'a> {
    fn new(model: &'a PartitionModel<'a>, units: &'a RoundUnits) -> Self {
        let sizes = model.sizes;
        let fixed_members = units.fixed_members(model.groups);
        let movable: Vec<_> = units.movable.iter().flat_map(|&head| units.unit(head)).copied().collect();
        let larger = fixed_members.iter().filter(|members| sizes.is_larger(members.len())).count();
        let can_be_larger = larger < sizes.larger_groups;
        let mut groups = Vec::with_capacity(model.groups);
        for (group, fixed) in fixed_members.into_iter_enumerated() {
            let least_size = sizes.least(group);
            let room =
                (least_size + usize::from(can_be_larger)).saturating_sub(fixed.len()).min(movable.len());
            groups.push(PartialGroup { fixed, room, least_size });
        }
        Self { model, units, groups, movable }
    }

    fn least_cost(&self) -> PlanCost {
        let terms = &self.model.terms;
        let mut cost = 0;
        // A refund is part of its cluster rule's bound.
        for term in terms.counts.iter().filter(|term| !term.is_refund) {
            cost += self.least_count_cost(term);
        }
        for term in &terms.values {
            let breaches =
                if term.is_cluster { self.least_extra_values(term) } else { self.least_doubles(term) };
            cost += term.weight * breaches as PlanCost;
        }
        for term in &terms.means {
            cost += self.least_mean_cost(term);
        }
        for term in &terms.whole_groups {
            cost += self.least_whole_group_cost(term);
        }
        cost
    }

    /// For mix: the fewest members whose value is in their group already.
    fn least_doubles(&self, term: &ValueTerm) -> usize {
        let mut doubles = 0;
        let groups_with_room = self.groups.iter().filter(|group| group.room > 0).count();
        let mut groups_lacking = vec![groups_with_room; term.values];
        for group in &self.groups {
            for ValueCount { value, students } in value_counts(term, &group.fixed) {
                doubles += students - 1;
                groups_lacking[value] -= usize::from(group.room > 0);
            }
        }

        let mut units_having = vec![0_usize; term.values];
        for &head in &self.units.movable {
            for ValueCount { value, students } in value_counts(term, self.units.unit(head)) {
                doubles += students - 1;
                units_having[value] += 1;
            }
        }

        for (units, groups) in units_having.into_iter().zip(groups_lacking) {
            doubles += units.saturating_sub(groups);
        }
        doubles
    }

    /// For cluster: the fewest values beyond the first of each group.
    fn least_extra_values(&self, term: &ValueTerm) -> usize {
        let mut extra_among_fixed = 0;
        // An appearance is one value in one group. Each usable group has one for free.
        let mut appearances = 0;
        let mut usable_groups = 0;
        let mut room_beside = vec![0; term.values];
        for group in &self.groups {
            let counts = value_counts(term, &group.fixed);
            extra_among_fixed += counts.len().saturating_sub(1);
            appearances += counts.len();
            usable_groups += usize::from(group.room > 0 || !counts.is_empty());
            for count in counts {
                room_beside[count.value] += group.room;
            }
        }

        let most_room = self.groups.iter().map(|group| group.room).fold(1, usize::max);
        for ValueCount { value, students } in value_counts(term, &self.movable) {
            appearances += students.saturating_sub(room_beside[value]).div_ceil(most_room);
        }
        extra_among_fixed.max(appearances.saturating_sub(usable_groups))
    }

    fn least_count_cost(&self, term: &CountTerm) -> PlanCost {
        let model = self.model;
        let holders = term.holders_among(&self.movable);
        let others = self.movable.len() - holders;

        let mut ranges = Vec::with_capacity(model.groups);
        for group in &self.groups {
            let most = group.room.min(holders);
            let least = group.least_size.saturating_sub(group.fixed.len() + others).min(most);
            let costs = &term.cost_by_count[term.holders_among(&group.fixed)..];
            ranges.push(HolderRange { costs, takes: least..=most });
        }

        let cells = (model.students + model.groups) * (holders + 1) * model.rounds;
        if cells <= MOST_EXACT_CELLS {
            least_exactly(&ranges, holders)
        } else {
            least_by_lagrangian(&ranges, holders)
        }
    }

    fn least_whole_group_cost(&self, term: &WholeGroupTerm) -> PlanCost {
        let known = self.groups.iter().filter(|group| group.room == 0 || term.never_falls());
        let by_fixed_members: PlanCost = known.map(|group| term.cost(&group.fixed)).sum();
        by_fixed_members.max(least_by_counting(term, self.model.sizes))
    }

    fn least_mean_cost(&self, term: &MeanTerm) -> PlanCost {
        let mut cost = 0;
        for group in self.groups.iter().filter(|group| group.room == 0) {
            let scores = group.fixed.iter().map(|&member| term.score_of[member]);
            cost += scores.fold(RunningMean::default(), RunningMean::with).cost();
        }
        cost
    }
}

/// How many of some students have one value.
struct ValueCount {
    value: usize,
    students: usize,
}

/// A count for each value that occurs among the students.
fn value_counts(term: &ValueTerm, students: &[MemberIndex]) -> Vec<ValueCount> {
    let mut values: Vec<_> = students.iter().filter_map(|&student| term.value(student)).collect();
    values.sort_unstable();
    let by_value = values.chunk_by(|a, b| a == b);
    by_value.map(|alike| ValueCount { value: alike[0].get(), students: alike.len() }).collect()
}
