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
    visit_repeats(problem, plan, |round, (a, b), charges| {
        found.push(Conflict {
            round,
            group: plan[round][a],
            rule: None,
            students: vec![a, b],
            penalty: problem.repeat_weight * charges as f64,
            unavoidable: forced_meetings(problem, &bonds, round, (a, b)) >= charges,
        });
    });
    found.sort_by_key(|conflict| (conflict.round, conflict.group));
    found
}

/// The sum of `conflicts`. It does not list the repeats, which can be quadratic in number.
pub fn penalty(problem: &PartitionProblem, plan: &Plan) -> f64 {
    let mut repeats = 0;
    visit_repeats(problem, plan, |_, _, charges| repeats += charges);

    let mut penalty = repeats as f64 * problem.repeat_weight;
    for conflict in rule_conflicts(problem, plan, &Bonds::of_every_round(problem)) {
        penalty += conflict.penalty;
    }
    penalty
}

/// Visits each pair that shares a group after having met, in the history or in an earlier round, with how
/// many times the weight that costs.
fn visit_repeats(
    problem: &PartitionProblem,
    plan: &Plan,
    mut visit: impl FnMut(RoundIndex, MemberPair, usize),
) {
    if problem.repeat_weight == 0.0 {
        return;
    }
    for (round, group_of) in plan.iter_enumerated() {
        let charges = |pair| {
            if problem.repeats_rise {
                times_in_history(problem, pair) + earlier_meetings(plan, round, pair).count()
            } else {
                1
            }
        };
        let meet_before = |pair| earlier_meetings(plan, round, pair).next().is_some();

        // A pair that has also met in an earlier round is left to the second loop.
        for meetings in problem.met.chunk_by(|a, b| a == b) {
            let (a, b) = meetings[0];
            if group_of[a] == group_of[b] && !meet_before((a, b)) {
                visit(round, (a, b), charges((a, b)));
            }
        }
        if round == RoundIndex::FIRST {
            continue;
        }
        for members in members_by_group(group_of, problem.groups) {
            for (position, &a) in members.iter().enumerate() {
                for &b in &members[position + 1..] {
                    if meet_before((a, b)) {
                        visit(round, (a, b), charges((a, b)));
                    }
                }
            }
        }
    }
}

fn earlier_meetings(plan: &Plan, round: RoundIndex, (a, b): MemberPair) -> impl Iterator<Item = RoundIndex> {
    round.earlier().filter(move |&earlier| plan[earlier][a] == plan[earlier][b])
}

fn times_in_history(problem: &PartitionProblem, pair: MemberPair) -> usize {
    problem.met.partition_point(|&met| met <= pair) - problem.met.partition_point(|&met| met < pair)
}

/// The earlier meetings that are history or that the hard rules force. It is 0 unless they force this one too.
fn forced_meetings(
    problem: &PartitionProblem,
    bonds: &PerRound<Bonds>,
    round: RoundIndex,
    (a, b): MemberPair,
) -> usize {
    if !bonds[round].joins(a, b) {
        return 0;
    }
    round.earlier().filter(|&earlier| bonds[earlier].joins(a, b)).count() + times_in_history(problem, (a, b))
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
    let sizes = problem.sizes();
    let largest = sizes.largest;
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
        // Under listed sizes, those who are not fixed could go to a group of another size.
        let keeps_its_size = if sizes.are_listed() { has_fixed_member(members) } else { !can_grow };
        let is_decided = keeps_its_size && bonds.joins_all(members);
        groups.push(GroupToCheck { group, members, bonds, is_decided });
    }
    groups
}
