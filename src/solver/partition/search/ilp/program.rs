//! The variables that say who is in which group, and the tools to add rows about them.

use std::collections::BTreeMap;

use microlp::ComparisonOp::{self, Eq, Ge, Le};
use microlp::{OptimizationDirection, Variable};

use crate::base::index::TypedIndex;
use crate::solver::partition::model::PartitionModel;
use crate::solver::partition::problem::{
    GroupIndex, MemberIndex, PerGroup, PerMember, PerRound, Plan, RoundIndex,
};

/// Variables, each with its coefficient.
pub type LinearSum = Vec<(Variable, f64)>;

pub struct IntegerProgram {
    pub program: microlp::Problem,
    /// Whether a student is in a group; the students of a unit share theirs. `None` where they cannot be.
    is_in: PerRound<PerMember<PerGroup<Option<Variable>>>>,
    /// Costs are divided by this, to keep the objective's coefficients at most about 100.
    cost_divisor: f64,
}

impl IntegerProgram {
    pub fn empty(model: &PartitionModel) -> Self {
        Self {
            program: microlp::Problem::new(OptimizationDirection::Minimize),
            is_in: PerRound::new(),
            cost_divisor: model.terms.coarsest.max(1) as f64 / 100.0,
        }
    }

    /// Adds the variables of the next round, and puts each unit in exactly one group.
    pub fn add_round(&mut self, model: &PartitionModel, round: RoundIndex) {
        let units = &model.units[round];
        let fixed_members = units.fixed_members(model.groups);
        let is_interchangeable =
            |&group: &GroupIndex| fixed_members[group].is_empty() && !model.sizes.are_listed();
        let empty: Vec<_> = fixed_members.keys().filter(is_interchangeable).collect();

        let mut is_in = PerMember::from(vec![PerGroup::new(); model.students]);
        for head in MemberIndex::range(model.students).filter(|&student| units.is_head(student)) {
            // Empty groups are interchangeable, so the k-th movable unit needs only the first k of them.
            let movable_so_far = units.movable.partition_point(|&other| other <= head);
            let needless = &empty[movable_so_far.min(empty.len())..];

            let mut of_unit = PerGroup::new();
            for group in GroupIndex::range(model.groups) {
                let is_allowed = match units.fixed[head] {
                    Some(fixed) => fixed == group,
                    None => !needless.contains(&group),
                };
                of_unit.push(is_allowed.then(|| self.add_binary(0.0)));
            }
            self.require(sum_of(of_unit.iter().flatten().copied()), Eq, 1.0);
            for &student in units.unit(head) {
                is_in[student] = of_unit.clone();
            }
        }
        self.is_in.push(is_in);
    }

    /// Keeps one group to the sizes and the apart lists.
    pub fn add_hard_rules(&mut self, model: &PartitionModel, round: RoundIndex, group: GroupIndex) {
        let size = self.sum_over_members(round, group, |_| Some(1.0));
        self.require(size.clone(), Ge, model.sizes.least(group) as f64);
        self.require(size, Le, model.sizes.most(group) as f64);
        for list in &model.apart.lists {
            let here = sum_of(list.iter().filter_map(|&student| self.is_in(round, student, group)));
            self.require(here, Le, 1.0);
        }
    }

    pub fn is_in(&self, round: RoundIndex, student: MemberIndex, group: GroupIndex) -> Option<Variable> {
        self.is_in[round][student][group]
    }

    /// The sum of a number over a group's members. Those without a number are left out.
    pub fn sum_over_members(
        &self,
        round: RoundIndex,
        group: GroupIndex,
        number: impl Fn(MemberIndex) -> Option<f64>,
    ) -> LinearSum {
        let students = self.is_in[round].iter_enumerated();
        students.filter_map(|(student, is_in)| is_in[group].zip(number(student))).collect()
    }

    /// A new variable that is 0 or 1.
    pub fn add_binary(&mut self, cost: f64) -> Variable {
        self.program.add_binary_var(cost / self.cost_divisor)
    }

    /// A new variable that is any number from 0 up.
    pub fn add_amount(&mut self, cost: f64) -> Variable {
        self.program.add_var(cost / self.cost_divisor, (0.0, f64::INFINITY))
    }

    /// Adds a row. microlp refuses a variable that is twice in a row, so those are merged.
    pub fn require(&mut self, sum: LinearSum, comparison: ComparisonOp, limit: f64) {
        let mut by_variable = BTreeMap::new();
        for (variable, coefficient) in sum {
            let (_, total) = by_variable.entry(variable.idx()).or_insert((variable, 0.0));
            *total += coefficient;
        }
        let merged: LinearSum = by_variable.into_values().filter(|&(_, total)| total != 0.0).collect();
        if !merged.is_empty() {
            self.program.add_constraint(merged, comparison, limit);
        }
    }

    /// The plan that these values of the variables stand for.
    pub fn plan(&self, value_of: impl Fn(Variable) -> f64) -> Plan {
        let group_of = |is_in: &PerGroup<Option<Variable>>| {
            let chosen = is_in.position(|variable| variable.is_some_and(|variable| value_of(variable) > 0.5));
            chosen.unwrap_or(GroupIndex::NONE)
        };
        self.is_in.iter().map(|round| round.iter().map(group_of).collect()).collect()
    }
}

pub fn sum_of(variables: impl Iterator<Item = Variable>) -> LinearSum {
    variables.map(|variable| (variable, 1.0)).collect()
}
