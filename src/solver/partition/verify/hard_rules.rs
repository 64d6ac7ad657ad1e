//! Checks a plan against every hard rule.

use crate::base::index::TypedIndex;
use crate::solver::partition::problem::ContradictionKind::{ApartInOneGroup, TwoGroups, UnevenSizes};
use crate::solver::partition::problem::{
    Contradiction, GroupIndex, MemberIndex, PartitionProblem, PerGroup, Plan, RoundIndex, RoundPlan,
};

/// Fails with the first hard rule that the plan breaks.
pub fn check(problem: &PartitionProblem, plan: &Plan) -> Result<(), Contradiction> {
    if !has_shape(problem, plan) {
        return Err(Contradiction::new(UnevenSizes, Vec::new(), None));
    }
    for (round, group_of) in plan.iter_enumerated() {
        check_fixed(problem, round, group_of)?;
        check_together(problem, round, group_of)?;
        for list in &problem.apart {
            check_apart(list, group_of)?;
        }
        check_apart(&problem.leaders, group_of)?;
        check_sizes(problem, group_of)?;
    }
    Ok(())
}

/// Whether the plan gives each of the problem's students one of its groups in each of its rounds.
pub fn has_shape(problem: &PartitionProblem, plan: &Plan) -> bool {
    let fits = |group_of: &RoundPlan| {
        group_of.len() == problem.students && group_of.iter().all(|group| group.get() < problem.groups)
    };
    plan.len() == problem.rounds && plan.iter().all(fits)
}

/// The plan must have the problem's shape.
pub fn has_allowed_sizes(problem: &PartitionProblem, plan: &Plan) -> bool {
    plan.iter().all(|group_of| first_uneven_group(problem, group_of).is_none())
}

fn check_fixed(
    problem: &PartitionProblem,
    round: RoundIndex,
    group_of: &RoundPlan,
) -> Result<(), Contradiction> {
    for (student, &fixed) in problem.fixed[round].iter_enumerated() {
        if fixed.is_some_and(|group| group != group_of[student]) {
            return Err(Contradiction::new(TwoGroups, vec![student], fixed));
        }
    }
    Ok(())
}

fn check_together(
    problem: &PartitionProblem,
    round: RoundIndex,
    group_of: &RoundPlan,
) -> Result<(), Contradiction> {
    for (a, b) in problem.together_pairs(round) {
        if group_of[a] != group_of[b] {
            return Err(Contradiction::new(TwoGroups, vec![a, b], None));
        }
    }
    Ok(())
}

fn check_apart(list: &[MemberIndex], group_of: &RoundPlan) -> Result<(), Contradiction> {
    let mut by_group = list.to_vec();
    by_group.sort_unstable_by_key(|&student| (group_of[student], student));
    by_group.dedup();
    for two in by_group.windows(2) {
        let group = group_of[two[0]];
        if group == group_of[two[1]] {
            return Err(Contradiction::new(ApartInOneGroup, two.to_vec(), Some(group)));
        }
    }
    Ok(())
}

fn check_sizes(problem: &PartitionProblem, group_of: &RoundPlan) -> Result<(), Contradiction> {
    let Some(uneven) = first_uneven_group(problem, group_of) else { return Ok(()) };
    let members = group_of.keys().filter(|&student| group_of[student] == uneven);
    Err(Contradiction::new(UnevenSizes, members.collect(), Some(uneven)))
}

fn first_uneven_group(problem: &PartitionProblem, group_of: &RoundPlan) -> Option<GroupIndex> {
    let mut size_of = PerGroup::from(vec![0; problem.groups]);
    for &group in group_of {
        size_of[group] += 1;
    }
    let sizes = problem.sizes();
    size_of.keys().find(|&group| !sizes.allows(group, size_of[group]))
}
