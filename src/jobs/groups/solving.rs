//! Runs the solver, checks its plan, and says in words why there is none.

use super::setup::GroupsSetup;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::TypedIndex;
use crate::base::text::{count, list};
use crate::solver::partition::{
    self, Contradiction, ContradictionKind, Improve, MemberIndex, NoPlan, Plan, SearchOptions, SolvedPlan,
    Start,
};

/// A penalty this close to the bound meets it.
const BOUND_TOLERANCE: f64 = 1e-6;

/// A checked plan, found by these methods.
pub fn search(
    setup: &GroupsSetup,
    start: Start,
    improve: Improve,
    previous: Option<Plan>,
    control: &Control,
) -> Result<SolvedPlan> {
    if start == Start::Ilp
        && let Some(rule) = rule_beyond_ilp(setup)
    {
        return Err(Error::input(format!(
            "groups.start = \"ilp\" cannot handle the rule \"{rule}\". Use \"auto\"."
        )));
    }
    let settings = &setup.request.settings.solve;
    let effort = setup.request.settings.groups.effort;
    let options = SearchOptions {
        start,
        improve,
        seed: settings.seed,
        time_limit: settings.time_limit,
        effort,
        previous,
    };
    let solved = match partition::find_plan(&setup.problem, &options, control) {
        Ok(solved) => solved,
        Err(NoPlan::Contradiction(found)) => return Err(contradiction_error(setup, &found)),
        Err(NoPlan::Cancelled) => return Err(Error::Cancelled),
    };

    if let Err(found) = partition::check(&setup.problem, &solved.plan) {
        return Err(Error::input(format!(
            "The plan failed its independent check. This is a fault in matchdesk: please report it. {}",
            contradiction_error(setup, &found)
        )));
    }
    Ok(solved)
}

/// The label of a rule that the integer program cannot express.
pub fn rule_beyond_ilp(setup: &GroupsSetup) -> Option<String> {
    let position =
        setup.problem.rules.position(|rule| rule.weight > 0.0 && !rule.kind.fits_integer_program())?;
    Some(setup.rules[position].setting.label())
}

/// A plan as it stands, without a search. `None` if it breaks a hard rule.
pub fn without_search(setup: &GroupsSetup, plan: &Plan, was_proven: bool) -> Option<SolvedPlan> {
    let problem = &setup.problem;
    partition::check(problem, plan).ok()?;
    let penalty = partition::penalty(problem, plan);
    let bound = partition::lower_bound(problem);
    let proven = was_proven || penalty <= bound + BOUND_TOLERANCE;
    Some(SolvedPlan {
        plan: plan.clone(),
        penalty,
        bound: if proven { penalty } else { bound },
        proven,
        cut_short: false,
        ilp_gave_up: false,
        improvements: 0,
        trace: Vec::new(),
    })
}

fn contradiction_error(setup: &GroupsSetup, found: &Contradiction) -> Error {
    let mut ids: Vec<&str> = found.students.iter().map(|&member| setup.member_id(member)).collect();
    ids.sort_unstable();
    let who = list(ids, 50);
    let group = found.group.map_or("one group".into(), |group| format!("group {}", group.get() + 1));
    let problem = &setup.problem;
    let part_of = |&member: &MemberIndex| &setup.division.parts[setup.division.part_of[member]];
    let own_groups =
        found.students.first().map_or(0..problem.groups, |member| part_of(member).section.groups.clone());
    let size_ranges = problem.size_ranges();
    let largest = size_ranges.raw[own_groups.clone()].iter().map(|range| *range.end()).max().unwrap_or(0);
    let parts = list(found.students.iter().map(|member| &part_of(member).name), 2);
    let more_room = if problem.listed_sizes.is_empty() {
        format!("set groups.size to {}", found.students.len().max(largest + 1))
    } else {
        "change groups.sizes".into()
    };
    let split = if problem.listed_sizes.is_empty() { "even split" } else { "split into the listed sizes" };

    Error::Infeasible(match found.kind {
        ContradictionKind::TogetherAndApart => format!(
            "{who} must be together and must also be apart. Remove a pick, a leader, or a list of \
             groups.together or groups.apart."
        ),
        ContradictionKind::TwoGroups => format!(
            "{who} must be together, but are fixed to different groups. Remove a pin, a Group cell or a pick."
        ),
        ContradictionKind::ApartInOneGroup => format!(
            "{who} must be apart (as leaders, or by groups.apart), but are fixed to {group}. Move one of them."
        ),
        ContradictionKind::TooManyTogether => format!(
            "{who} must all be together, but a group has at most {largest}. Split them, or {more_room}."
        ),
        ContradictionKind::GroupOverfull => format!(
            "{who} are fixed to {group}, which is more than the sizes allow. Move one of them, or {more_room}."
        ),
        ContradictionKind::TooManyApart => format!(
            "{who} must each have a group of their own (as leaders, or by groups.apart), but the plan has \
             only {}. Raise groups.count.",
            count(own_groups.len(), "group")
        ),
        ContradictionKind::NoArrangement => {
            format!("No {split} keeps every hard rule about {who}. Loosen one.")
        }
        ContradictionKind::NoneFound => format!(
            "No {split} was found that keeps every hard rule about {who}. Loosen one, or try another \
             solve.seed."
        ),
        ContradictionKind::UnevenSizes => "A group has a size that is not allowed.".into(),
        ContradictionKind::TwoSections => format!(
            "{who} must be together, but groups.within keeps them apart: they are in {parts}. Correct a cell, or \
             remove the pick or the list of groups.together."
        ),
        ContradictionKind::OtherSection => format!(
            "{who} is fixed to {group}, but is in {parts}, whose groups are {} to {}. Remove the pin or the Group cell.",
            own_groups.start + 1,
            own_groups.end
        ),
    })
}
