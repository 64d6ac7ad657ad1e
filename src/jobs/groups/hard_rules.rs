//! Sizes, leaders, fixed members, together and apart: from names to the engine's numbers, and back
//! to words when they contradict each other.

use std::collections::{BTreeMap, BTreeSet};

use super::setup::Setup;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexSlice, StudentIndex};
use crate::base::text::{count, did_you_mean, list};
use crate::edits::Edit;
use crate::input::Roster;
use crate::jobs::request::Request;
use crate::solver::partition::{Contradiction, ContradictionKind, Problem};

/// Fills in the number of groups and every hard rule. Picks and `Group` cells are for the first
/// round only, so they lapse once a round is accepted.
pub fn add(
    problem: &mut Problem,
    roster: &Roster,
    request: &Request,
    position: &IndexSlice<StudentIndex, Option<u32>>,
    first_round: bool,
    findings: &mut Vec<Finding>,
) -> Result<()> {
    let (settings, students) = (&request.settings.groups, &request.input.students);
    let at = |student: StudentIndex| position[student];
    if settings.leaders.unwrap_or(!settings.residential) {
        problem.leaders = roster.leaders.iter().filter_map(|&leader| at(leader)).collect();
        problem.leaders.sort_unstable();
        let picks = roster.picks.iter().filter(|_| first_round);
        problem.picks =
            picks.clone().filter_map(|&(leader, student)| Some((at(leader)?, at(student)?))).collect();
        problem.picks.sort_unstable_by_key(|&(leader, student)| (student, leader));
        let mut picked: BTreeMap<StudentIndex, usize> = BTreeMap::new();
        picks.filter(|pick| at(pick.1).is_some()).for_each(|pick| *picked.entry(pick.0).or_default() += 1);
        findings.extend(picked.into_iter().filter(|&(_, picks)| picks > settings.max_picks).map(
            |(leader, picks)| {
                let message = format!(
                    "{} picked {}; at most {} are allowed. All are kept.",
                    students.ids.get(leader),
                    count(picks, "student"),
                    settings.max_picks
                );
                students.finding(leader, Some(&students.id_column), message)
            },
        ));
    }
    let size = settings.size.unwrap_or(if settings.residential { 6 } else { 5 });
    problem.groups = settings.count.unwrap_or(problem.students.div_ceil(size).max(problem.leaders.len()));
    if problem.groups > problem.students {
        return Err(Error::input(format!(
            "groups.count is {}, but there are only {}. Lower it.",
            problem.groups,
            count(problem.students, "student")
        )));
    }
    problem.fixed = vec![vec![None; problem.students]; problem.rounds];
    if request.ignores_hard_rules {
        (problem.leaders, problem.picks) = Default::default();
        return Ok(());
    }
    if first_round {
        fix_from_file(problem, roster, request, position, findings)?;
    }
    for (student, edit, value) in request.student_edits() {
        let (Edit::Pin { round, .. }, Some(position)) = (edit, at(student)) else { continue };
        let group = value
            .text()
            .parse::<u32>()
            .ok()
            .filter(|&group| (1..=problem.groups).contains(&(group as usize)));
        match problem.fixed.get_mut(*round as usize).filter(|_| group.is_some() || value.text().is_empty()) {
            Some(fixed) => fixed[position as usize] = group.map(|group| group - 1),
            None => {
                findings.push(request.unused_edit_finding(edit, value, "the plan has no such group or round"))
            }
        }
    }
    for (name, lists, out) in [
        ("together", &settings.together, &mut problem.together),
        ("apart", &settings.apart, &mut problem.apart),
    ] {
        for names in lists {
            let find = |id: &String| {
                let hint = || did_you_mean(students.ids.suggest(id));
                students.ids.find(id).ok_or_else(|| {
                    Error::input(format!(
                        "groups.{name} names \"{id}\", who is not in {}.{}",
                        students.file,
                        hint()
                    ))
                })
            };
            let found: Vec<StudentIndex> = names.iter().map(find).collect::<Result<_>>()?;
            out.push(found.into_iter().filter_map(at).collect::<BTreeSet<u32>>().into_iter().collect());
        }
    }
    Ok(())
}

/// A cell that is a number is that group. Other names take the numbers that are left.
fn fix_from_file(
    problem: &mut Problem,
    roster: &Roster,
    request: &Request,
    position: &IndexSlice<StudentIndex, Option<u32>>,
    findings: &mut Vec<Finding>,
) -> Result<()> {
    let (students, groups) = (&request.input.students, problem.groups as u32);
    let cells = || roster.fixed.iter().filter(|(student, _)| position[*student].is_some());
    let numbered: BTreeSet<u32> = cells().filter_map(|(_, cell)| cell.parse().ok()).collect();
    let names: BTreeSet<_> = cells()
        .filter(|(_, cell)| cell.parse::<u32>().is_err())
        .map(|(_, cell)| crate::base::text::key(cell))
        .collect();
    let named: BTreeMap<_, u32> =
        names.into_iter().zip((1..).filter(|number| !numbered.contains(number))).collect();
    for (student, cell) in cells() {
        let group = cell
            .parse()
            .ok()
            .or_else(|| named.get(&crate::base::text::key(cell)).copied())
            .filter(|group| (1..=groups).contains(group));
        let (Some(group), Some(position)) = (group, position[*student]) else {
            let id = students.ids.get(*student);
            let message = format!(
                "{id} is fixed to group \"{cell}\", but the groups are 1 to {groups}. Correct the cell, \
                 or set groups.count."
            );
            return Err(students.finding(*student, Some("Group"), message).into());
        };
        problem.fixed[0][position as usize] = Some(group - 1);
    }
    if !named.is_empty() {
        let numbers = list(named.iter().map(|(name, number)| format!("\"{name}\" is {number}")), 30);
        findings.push(Finding {
            column: Some("Group".into()),
            ..Finding::in_file(&students.file, format!("Groups go by number: {numbers}."))
        });
    }
    Ok(())
}

pub fn contradiction(setup: &Setup, found: &Contradiction) -> Error {
    let mut ids: Vec<&str> = found.students.iter().map(|&position| setup.id(position)).collect();
    ids.sort_unstable();
    let (who, problem) = (list(ids, 50), &setup.problem);
    let group = found.group.map_or("one group".into(), |group| format!("group {}", group + 1));
    let largest = problem.students.div_ceil(problem.groups);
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
            "{who} must all be together, but a group has at most {largest}. Split them, or raise groups.size."
        ),
        ContradictionKind::GroupOverfull => format!(
            "{who} are fixed to {group}, which is more than even sizes allow. Move one of them, or raise \
             groups.size."
        ),
        ContradictionKind::TooManyApart => format!(
            "{who} must each have a group of their own (as leaders, or by groups.apart), but the plan has \
             only {}. Raise groups.count.",
            count(problem.groups, "group")
        ),
        ContradictionKind::NoArrangement => {
            format!("No even split keeps every hard rule about {who}. Loosen one.")
        }
        ContradictionKind::NoneFound => format!(
            "No even split was found that keeps every hard rule about {who}. Loosen one, or try another \
             solve.seed."
        ),
        ContradictionKind::UnevenSizes => "The groups' sizes differ by more than one.".into(),
    })
}
