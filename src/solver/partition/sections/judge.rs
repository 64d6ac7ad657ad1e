//! What is asked about a given plan, section by section.

use super::split::{check_hard_rules_fit, check_own_sections, split};
use crate::base::index::TypedIndex;
use crate::solver::partition::hand_moves::{self, PricedHandMove};
use crate::solver::partition::problem::{
    Conflict, Contradiction, MemberIndex, PartitionProblem, Plan, RoundIndex,
};
use crate::solver::partition::{model, verify};

/// Fails with the first hard rule that the plan breaks.
pub fn check(whole: &PartitionProblem, plan: &Plan) -> Result<(), Contradiction> {
    if whole.sections.is_empty() || !verify::has_shape(whole, plan) {
        return verify::check(whole, plan);
    }
    check_hard_rules_fit(whole)?;
    for group_of in plan {
        check_own_sections(whole, |student| Some(group_of[student]))?;
    }
    for part in split(whole) {
        verify::check(&part.problem, &part.own_plan(plan))
            .map_err(|found| part.whole_contradiction(found))?;
    }
    Ok(())
}

/// Every conflict of a plan that keeps to the sections, by round, then group.
pub fn conflicts(whole: &PartitionProblem, plan: &Plan) -> Vec<Conflict> {
    if whole.sections.is_empty() {
        return verify::conflicts(whole, plan);
    }
    let mut found = Vec::new();
    for part in split(whole) {
        found.extend(verify::conflicts(&part.problem, &part.own_plan(plan)).into_iter().map(|conflict| {
            Conflict {
                group: part.whole_group(conflict.group),
                students: part.whole_students(&conflict.students),
                ..conflict
            }
        }));
    }
    found.sort_by_key(|conflict| (conflict.round, conflict.group));
    found
}

/// The sum of `conflicts`.
pub fn penalty(whole: &PartitionProblem, plan: &Plan) -> f64 {
    if whole.sections.is_empty() {
        return verify::penalty(whole, plan);
    }
    split(whole).iter().map(|part| verify::penalty(&part.problem, &part.own_plan(plan))).sum()
}

/// No plan has a lower penalty than this.
pub fn lower_bound(whole: &PartitionProblem) -> f64 {
    if whole.sections.is_empty() {
        return model::lower_bound(whole);
    }
    split(whole).iter().map(|part| model::lower_bound(&part.problem)).sum()
}

/// Every swap and relocation within the student's section, cheapest first.
pub fn hand_moves(
    whole: &PartitionProblem,
    plan: &Plan,
    round: RoundIndex,
    student: MemberIndex,
) -> Vec<PricedHandMove> {
    if whole.sections.is_empty() || !verify::has_shape(whole, plan) {
        return hand_moves::hand_moves(whole, plan, round, student);
    }
    for part in split(whole) {
        let Ok(member) = part.section.members.binary_search(&student) else { continue };
        let own =
            hand_moves::hand_moves(&part.problem, &part.own_plan(plan), round, MemberIndex::new(member));
        let in_whole = |priced: PricedHandMove| PricedHandMove {
            group: part.whole_group(priced.group),
            partner: priced.partner.map(|partner| part.whole_student(partner)),
            ..priced
        };
        return own.into_iter().map(in_whole).collect();
    }
    Vec::new()
}
