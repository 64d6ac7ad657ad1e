//! The conflicts and the penalty of a plan, counted from scratch in plain arithmetic.

use super::rules::{GroupToCheck, breaches};
use crate::solver::partition::problem::{
    Bonds, Conflict, MemberIndex, MemberPair, PartitionProblem, PerGroup, PerRound, Plan, RoundIndex,
    members_by_group,
};

/// Every conflict of a plan, by round, then group.
pub fn conflicts(problem: &PartitionProblem, plan: &Plan) -> Vec<Conflict> {
    let bonds = Bonds::of_every_round(problem);
    let mut found = rule_conflicts(problem, plan, &bonds);
    visit_repeats(problem, plan, |round, (a, b)| {
        found.push(Conflict {
            round,
            group: plan[round][a],
            rule: None,
            students: vec![a, b],
            penalty: problem.repeat_weight,
            unavoidable: is_repeat_unavoidable(problem, &bonds, round, (a, b)),
        });
    });
    found.sort_by_key(|conflict| (conflict.round, conflict.group));
    found
}

/// The sum of `conflicts`. It does not list the repeats, which can be quadratic in number.
pub fn penalty(problem: &PartitionProblem, plan: &Plan) -> f64 {
    let mut repeats = 0_u64;
    visit_repeats(problem, plan, |_, _| repeats += 1);

    let mut penalty = repeats as f64 * problem.repeat_weight;
    for conflict in rule_conflicts(problem, plan, &Bonds::of_every_round(problem)) {
        penalty += conflict.penalty;
    }
    penalty
}

/// Visits each pair that shares a group after having met, in the history or in an earlier round.
fn visit_repeats(problem: &PartitionProblem, plan: &Plan, mut visit: impl FnMut(RoundIndex, MemberPair)) {
    if problem.repeat_weight == 0.0 {
        return;
    }
    for (round, group_of) in plan.iter_enumerated() {
        // A pair that has also met in an earlier round is left to the second loop.
        for &(a, b) in &problem.met {
            if group_of[a] == group_of[b] && !meet_before(plan, round, (a, b)) {
                visit(round, (a, b));
            }
        }
        if round == RoundIndex::FIRST {
            continue;
        }

        for members in members_by_group(group_of, problem.groups) {
            for (position, &a) in members.iter().enumerate() {
                for &b in &members[position + 1..] {
                    if meet_before(plan, round, (a, b)) {
                        visit(round, (a, b));
                    }
                }
            }
        }
    }
}

fn meet_before(plan: &Plan, round: RoundIndex, (a, b): MemberPair) -> bool {
    round.earlier().any(|earlier| plan[earlier][a] == plan[earlier][b])
}

/// Whether the hard rules force both this meeting and an earlier one, or the earlier one is history.
fn is_repeat_unavoidable(
    problem: &PartitionProblem,
    bonds: &PerRound<Bonds>,
    round: RoundIndex,
    (a, b): MemberPair,
) -> bool {
    if !bonds[round].joins(a, b) {
        return false;
    }
    round.earlier().any(|earlier| bonds[earlier].joins(a, b)) || problem.met.binary_search(&(a, b)).is_ok()
}

/// The conflicts other than repeats, by round, then rule, then group.
fn rule_conflicts(problem: &PartitionProblem, plan: &Plan, bonds: &PerRound<Bonds>) -> Vec<Conflict> {
    let mut found = Vec::new();
    for (round, group_of) in plan.iter_enumerated() {
        let members = members_by_group(group_of, problem.groups);
        let groups = groups_to_check(problem, round, &members, &bonds[round]);
        for (index, rule) in problem.rules.iter_enumerated().filter(|(_, rule)| rule.weight > 0.0) {
            for breach in breaches(&rule.kind, &groups) {
                found.push(Conflict {
                    round,
                    group: breach.group,
                    rule: Some(index),
                    students: breach.students,
                    penalty: rule.weight * breach.amount,
                    unavoidable: breach.unavoidable,
                });
            }
        }
    }
    found
}

/// The groups of a round, each marked with whether the hard rules decide all its members.
fn groups_to_check<'a>(
    problem: &PartitionProblem,
    round: RoundIndex,
    members: &'a PerGroup<Vec<MemberIndex>>,
    bonds: &'a Bonds,
) -> Vec<GroupToCheck<'a>> {
    let largest = problem.sizes().largest;
    let has_fixed_member =
        |members: &[MemberIndex]| members.iter().any(|&student| problem.fixed[round][student].is_some());
    // A group can only grow if one of the largest size gives up a member. A plan made by hand may have
    // groups that are larger still.
    let can_shrink = |members: &Vec<MemberIndex>| {
        let is_held = bonds.joins_all(members) && (members.len() == largest || has_fixed_member(members));
        members.len() >= largest && !is_held
    };
    let are_sizes_decided = !members.iter().any(can_shrink);

    let mut groups = Vec::with_capacity(members.len());
    for (group, members) in members.iter_enumerated() {
        let can_grow = members.len() != largest && !are_sizes_decided;
        let is_decided = !can_grow && bonds.joins_all(members);
        groups.push(GroupToCheck { group, members, bonds, is_decided });
    }
    groups
}
