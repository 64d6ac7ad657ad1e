//! The last result as a plan for the present problem, so that a new solve can stay close to it.

use std::collections::BTreeSet;

use super::groups_setup::GroupsSetup;
use crate::base::index::TypedIndex;
use crate::edits::Assignment;
use crate::solver::partition::{GroupIndex, PerGroup, PerMember, Plan, RoundPlan};

/// The last result, with newcomers in the smallest groups. It may break hard rules. `None` if there is no
/// last result, or if it gives nobody a group in some round.
pub fn previous_plan(setup: &GroupsSetup) -> Option<Plan> {
    let previous = setup.request.previous.as_ref()?;
    let problem = &setup.problem;
    let groups_by_round: PerMember<Vec<u32>> = (setup.members.students.keys())
        .map(|member| previous.get(setup.member_id(member)).map_or_else(Vec::new, Assignment::groups))
        .collect();

    let mut plan = Plan::new();
    for round in 0..problem.rounds {
        let still_existing = |by_round: &Vec<u32>| {
            let group = by_round.get(round)?.get();
            (group < problem.groups).then(|| GroupIndex::new(group))
        };
        let known: PerMember<_> = groups_by_round.iter().map(still_existing).collect();
        if known.iter().all(Option::is_none) {
            return None;
        }
        plan.push(with_newcomers(&known, problem.groups)?);
    }
    Some(plan)
}

/// Each member without a group joins the smallest one, or of several the first.
fn with_newcomers(known: &PerMember<Option<GroupIndex>>, groups: usize) -> Option<RoundPlan> {
    let mut size_of = PerGroup::from(vec![0_usize; groups]);
    for &group in known.iter().flatten() {
        size_of[group] += 1;
    }
    let mut by_size: BTreeSet<_> = size_of.iter_enumerated().map(|(group, &size)| (size, group)).collect();

    let mut group_of = RoundPlan::with_capacity(known.len());
    for &group in known {
        if let Some(group) = group {
            group_of.push(group);
            continue;
        }
        let (size, smallest) = by_size.pop_first()?;
        by_size.insert((size + 1, smallest));
        group_of.push(smallest);
    }
    Some(group_of)
}
