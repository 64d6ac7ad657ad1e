//! Leaders, fixed members, together and apart: from the files, settings and edits to the solver's
//! numbers.

use std::collections::{BTreeMap, BTreeSet};

use super::division::Division;
use super::members::Members;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::text::{count, did_you_mean, key, list};
use crate::edits::Edit;
use crate::input::Roster;
use crate::jobs::request::Request;
use crate::solver::partition::{GroupIndex, LeaderPick, MemberIndex, PartitionProblem, RoundIndex};

pub struct HardRuleReader<'a> {
    pub roster: &'a Roster,
    pub request: &'a Request,
    pub members: &'a Members,
    /// Picks and `Group` cells are for the first round only, so they lapse once a round is accepted.
    pub is_first_round: bool,
    pub findings: &'a mut Vec<Finding>,
}

impl HardRuleReader<'_> {
    /// A problem with the number of groups and every hard rule, but no penalties.
    pub fn read(mut self, division: &mut Division) -> Result<PartitionProblem> {
        let settings = &self.request.settings.groups;
        let has_leaders = settings.leaders.unwrap_or(!settings.residential);
        let leaders = if has_leaders { self.leaders() } else { Vec::new() };
        let mut picks = Vec::new();
        if has_leaders && self.is_first_round {
            picks = self.picks();
            self.note_too_many_picks();
        }

        let mut problem = division.empty_problem(settings, &leaders)?;
        if self.request.ignores_hard_rules {
            return Ok(problem);
        }

        problem.leaders = leaders;
        problem.picks = picks;
        if self.is_first_round {
            self.fix_by_cells(&mut problem)?;
        }
        self.fix_by_pins(&mut problem);
        problem.together = self.lists("together", &settings.together)?;
        problem.apart = self.lists("apart", &settings.apart)?;
        Ok(problem)
    }

    /// Ascending.
    fn leaders(&self) -> Vec<MemberIndex> {
        let mut leaders: Vec<_> =
            self.roster.leaders.iter().filter_map(|&leader| self.members.find(leader)).collect();
        leaders.sort_unstable();
        leaders
    }

    /// Sorted by the student who is picked.
    fn picks(&self) -> Vec<LeaderPick> {
        let mut picks = Vec::new();
        for &(leader, student) in &self.roster.picks {
            if let Some(leader) = self.members.find(leader)
                && let Some(student) = self.members.find(student)
            {
                picks.push(LeaderPick { leader, student });
            }
        }
        picks.sort_unstable_by_key(|pick| (pick.student, pick.leader));
        picks
    }

    fn note_too_many_picks(&mut self) {
        let students = &self.request.input.students;
        let most = self.request.settings.groups.max_picks;
        let mut picks_by_leader: BTreeMap<StudentIndex, usize> = BTreeMap::new();
        for &(leader, student) in &self.roster.picks {
            if self.members.find(student).is_some() {
                *picks_by_leader.entry(leader).or_default() += 1;
            }
        }

        for (leader, picks) in picks_by_leader.into_iter().filter(|&(_, picks)| picks > most) {
            let id = students.ids.get(leader);
            let message =
                format!("{id} picked {}; at most {most} are allowed. All are kept.", count(picks, "student"));
            self.findings.push(students.finding(leader, Some(&students.id_column), message));
        }
    }

    /// Fixes the members who have a `Group` cell, in the first round.
    fn fix_by_cells(&mut self, problem: &mut PartitionProblem) -> Result<()> {
        let students = &self.request.input.students;
        let groups = problem.groups;
        let number_by_name = self.number_named_groups();
        for (student, cell) in &self.roster.fixed {
            let Some(member) = self.members.find(*student) else { continue };
            let number = cell.parse().ok().or_else(|| number_by_name.get(key(cell).as_ref()).copied());
            let Some(group) = number.and_then(|number| group_with_number(number, groups)) else {
                let id = students.ids.get(*student);
                let message = format!(
                    "{id} is fixed to group \"{cell}\", but the groups are 1 to {groups}. Correct the cell, \
                     or set groups.count."
                );
                return Err(students.finding(*student, Some("Group"), message).into());
            };
            problem.fixed[RoundIndex::FIRST][member] = Some(group);
        }

        if !number_by_name.is_empty() {
            let numbers =
                list(number_by_name.iter().map(|(name, number)| format!("\"{name}\" is {number}")), 30);
            self.findings.push(Finding {
                column: Some("Group".into()),
                ..Finding::in_file(&students.file, format!("Groups go by number: {numbers}."))
            });
        }
        Ok(())
    }

    /// A `Group` cell that is a number is that group. The other cells are names, which take the numbers
    /// that are left, in alphabetical order.
    fn number_named_groups(&self) -> BTreeMap<String, u32> {
        let mut taken = BTreeSet::new();
        let mut names = BTreeSet::new();
        for (student, cell) in &self.roster.fixed {
            if self.members.find(*student).is_none() {
                continue;
            }
            match cell.parse::<u32>() {
                Ok(number) => taken.insert(number),
                Err(_) => names.insert(key(cell).into_owned()),
            };
        }
        let free = (1..).filter(|number| !taken.contains(number));
        names.into_iter().zip(free).collect()
    }

    /// A pin overrides a `Group` cell, and a blank pin lifts it.
    fn fix_by_pins(&mut self, problem: &mut PartitionProblem) {
        for (student, edit, value) in self.request.student_edits() {
            let Edit::Pin { round, .. } = edit else { continue };
            let Some(member) = self.members.find(student) else { continue };
            let group =
                value.text().parse().ok().and_then(|number| group_with_number(number, problem.groups));
            let is_group_or_blank = group.is_some() || value.text().is_empty();
            match problem.fixed.get_mut(RoundIndex::new(round.get())) {
                Some(fixed) if is_group_or_blank => fixed[member] = group,
                _ => {
                    let why = "the plan has no such group or round";
                    self.findings.push(self.request.unused_edit_finding(edit, value, why));
                }
            }
        }
    }

    /// The members in each list of IDs of `groups.together` or `groups.apart`, ascending and distinct.
    fn lists(&self, setting: &str, lists: &[Vec<String>]) -> Result<Vec<Vec<MemberIndex>>> {
        let students = &self.request.input.students;
        let mut found = Vec::new();
        for ids in lists {
            let mut members = BTreeSet::new();
            for id in ids {
                let Some(student) = students.ids.find(id) else {
                    let hint = did_you_mean(students.ids.suggest(id));
                    let file = &students.file;
                    return Err(Error::input(format!(
                        "groups.{setting} names \"{id}\", who is not in {file}.{hint}"
                    )));
                };
                members.extend(self.members.find(student));
            }
            found.push(members.into_iter().collect());
        }
        Ok(found)
    }
}

/// The group that the user knows by this number, which counts from 1.
fn group_with_number(number: u32, groups: usize) -> Option<GroupIndex> {
    let position = number.get().checked_sub(1)?;
    (position < groups).then(|| GroupIndex::new(position))
}
