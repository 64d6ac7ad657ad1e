//! Chooses the numbers of the groups that no fixed member names, which changes no penalty.

use crate::base::index::TypedIndex;
use crate::solver::partition::model::PartitionModel;
use crate::solver::partition::problem::{
    GroupIndex, PartitionProblem, PerGroup, Plan, RoundIndex, RoundPlan,
};

/// Numbers the leaders' groups in leader order, and keeps each leader's number from round to round.
pub fn number_by_leaders(problem: &PartitionProblem, plan: &mut Plan) {
    // A listed size belongs to a number.
    if problem.sizes().are_listed() {
        return;
    }
    // In the first round, a leader prefers the group that they are fixed to in any round.
    let mut preferred: Vec<Option<GroupIndex>> =
        problem.leaders.iter().map(|&leader| problem.fixed.iter().find_map(|fixed| fixed[leader])).collect();

    for (round, group_of) in plan.iter_mut_enumerated() {
        let leaders_groups: Vec<GroupIndex> =
            problem.leaders.iter().map(|&leader| group_of[leader]).collect();
        let mut renumbering = Renumbering::keeping_fixed(problem, round);
        for (&group, &number) in leaders_groups.iter().zip(&preferred) {
            if let Some(number) = number {
                renumbering.prefer(group, number);
            }
        }
        for (position, &group) in leaders_groups.iter().enumerate() {
            renumbering.prefer(group, GroupIndex::new(position));
        }
        renumbering.apply(group_of, &leaders_groups);

        if round == RoundIndex::FIRST {
            preferred = problem.leaders.iter().map(|&leader| Some(group_of[leader])).collect();
        }
    }
}

/// The same groups, numbered so that each leader whom the model has fixed to a group is in that group.
pub fn number_as_model(model: &PartitionModel, plan: &Plan) -> Plan {
    let mut plan = plan.clone();
    for (round, group_of) in plan.iter_mut_enumerated() {
        let mut renumbering = Renumbering::keeping_fixed(model.problem, round);
        for &leader in &model.problem.leaders {
            if let Some(number) = model.units[round].fixed[leader] {
                renumbering.prefer(group_of[leader], number);
            }
        }
        for group in GroupIndex::range(model.groups) {
            renumbering.prefer(group, group);
        }
        renumbering.apply(group_of, &[]);
    }
    plan
}

/// New numbers for the groups of one round.
struct Renumbering {
    number_of: PerGroup<GroupIndex>,
    is_taken: PerGroup<bool>,
}

impl Renumbering {
    /// Begins by leaving the groups with fixed members their numbers.
    fn keeping_fixed(problem: &PartitionProblem, round: RoundIndex) -> Self {
        let mut renumbering = Self {
            number_of: vec![GroupIndex::NONE; problem.groups].into(),
            is_taken: vec![false; problem.groups].into(),
        };
        for &group in problem.fixed[round].iter().flatten() {
            renumbering.prefer(group, group);
        }
        renumbering
    }

    /// Gives the group this number, unless it has one or the number is not free. So earlier calls win.
    fn prefer(&mut self, group: GroupIndex, number: GroupIndex) {
        if self.number_of[group] == GroupIndex::NONE && self.is_taken.get(number) == Some(&false) {
            self.number_of[group] = number;
            self.is_taken[number] = true;
        }
    }

    /// The groups still without a number get the lowest ones left, those in `first` before the others.
    fn apply(mut self, group_of: &mut RoundPlan, first: &[GroupIndex]) {
        let mut free = self.is_taken.keys().filter(|&number| !self.is_taken[number]);
        for group in first.iter().copied().chain(self.is_taken.keys()) {
            if self.number_of[group] == GroupIndex::NONE {
                self.number_of[group] = free.next().expect("there are as many numbers as groups");
            }
        }
        for group in group_of {
            *group = self.number_of[*group];
        }
    }
}
