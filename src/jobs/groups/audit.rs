//! Checks groups that were made elsewhere against the hard rules, and sets them beside the first round.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use super::Grouping;
use super::setup::Setup;
use super::words::penalty_text;
use crate::base::error::{Finding, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{count, list};
use crate::edits::Edit;
use crate::input::{AssignmentRow, Roster};
use crate::jobs::by_hand::{ByHand, Violation};
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson, Figure};
use crate::solver::partition::{self, Conflict};

/// The group of each of the problem's students, as the file names it.
type Given<'a> = [Option<&'a str>];

impl Grouping {
    /// Those of `positions` who have a group, by group, in file order.
    fn by_group<'a>(&self, given: &Given<'a>, positions: &[u32]) -> BTreeMap<&'a str, Vec<&str>> {
        let (mut positions, mut groups) = (positions.to_vec(), BTreeMap::<_, Vec<_>>::new());
        positions.sort_unstable_by_key(|&position| self.setup.members[position as usize]);
        for position in positions {
            if let Some(group) = given[position as usize] {
                groups.entry(group).or_default().push(self.setup.id(position));
            }
        }
        groups
    }

    fn broken_rules(&self, given: &Given) -> Vec<Violation<'_>> {
        let (problem, mut broken) = (&self.setup.problem, Vec::new());
        let mut add = |group: &str,
                       quota: &str,
                       (min, max): (usize, Option<usize>),
                       students: Vec<_>,
                       text: String| {
            let (place, quota, used) = (group.into(), quota.into(), students.len());
            let (min, max) = (min as u32, max.map(|max| max as u32));
            broken.push(Violation { place, quota, min, max, used, students, text, ..Violation::default() });
        };
        let (small, large) = (problem.students / problem.groups, problem.students.div_ceil(problem.groups));
        for (group, members) in self.by_group(given, &Vec::from_iter(0..problem.students as u32)) {
            if !(small..=large).contains(&members.len()) {
                let bound =
                    if members.len() < small { format!("needs {small}") } else { format!("allows {large}") };
                let text = format!("Group {group}: {bound}, has {}", members.len());
                add(group, "size", (small, Some(large)), members, text);
            }
        }
        let apart = problem.apart.iter().map(|students| ("apart", students));
        for (rule, students) in [("leaders", &problem.leaders)].into_iter().chain(apart) {
            for (group, members) in self.by_group(given, students).into_iter().filter(|team| team.1.len() > 1)
            {
                let who = if rule == "leaders" { "leaders" } else { "who must be apart" };
                let text = format!("Group {group}: has {} {who}", members.len());
                add(group, rule, (0, Some(1)), members, text);
            }
        }
        let picks = problem.picks.iter().map(|&(leader, student)| ("picks", vec![leader, student]));
        for (rule, students) in picks.chain(problem.together.iter().map(|list| ("together", list.clone()))) {
            let groups = self.by_group(given, &students);
            if let (Some(&first), 2..) = (groups.keys().next(), groups.len()) {
                let text = format!("Must be together, but are in groups {}", list(groups.keys(), 9));
                add(first, rule, (0, None), groups.into_values().flatten().collect(), text);
            }
        }
        for (position, (fixed, group)) in (0..).zip(problem.fixed[0].iter().zip(given)) {
            // A group with a name has no number to compare.
            if let (Some(fixed), Some(group)) = (fixed, group)
                && group.parse().is_ok_and(|number: u32| number != fixed + 1)
            {
                let text = format!("Group {group}: has someone who is fixed to group {}", fixed + 1);
                add(group, "fixed", (0, Some(0)), vec![self.setup.id(position)], text);
            }
        }
        broken
    }

    /// Each rule's share of the penalty of these groups. Those without a group are left out of every count.
    fn shares_of(&self, roster: &Roster, given: &Given, groups: &[&str]) -> Result<Vec<(String, f64)>> {
        let settings = [("groups.count", groups.len().to_string()), ("groups.rounds", "1".into())];
        let mut request =
            Request { ignores_hard_rules: true, ..self.setup.request.with_settings(&settings)? };
        for (position, _) in (0..).zip(given).filter(|(_, group)| group.is_none()) {
            request.edits.apply(Edit::Withdraw { student: self.setup.id(position).into() }.to(""));
        }
        let setup = Setup::new(roster, &request)?;
        let number = |&student: &StudentIndex| {
            let group = given[self.setup.position[student]? as usize]?;
            groups.binary_search(&group).ok().map(|number| number as u32)
        };
        let plan = vec![setup.members.iter().filter_map(number).collect()];
        Ok(setup.by_rule(&partition::conflicts(&setup.problem, &plan)))
    }

    pub fn audit(&self, roster: &Roster, file: &str, rows: &[AssignmentRow]) -> Result<DocAndJson> {
        let mut read = ByHand::read(&self.setup.request, file, rows);
        let group = |student: &StudentIndex| {
            Some(read.rows.get(student)?.place.as_str()).filter(|name| !name.is_empty())
        };
        let given: Vec<Option<&str>> = self.setup.members.iter().map(group).collect();
        let groups = Vec::from_iter(BTreeSet::from_iter(given.iter().flatten().copied()));
        if groups.is_empty() {
            let remedy =
                "no known student has a group here. Give a table with the columns Student and Group.";
            return Err(Finding::in_file(file, remedy).into());
        }
        for row in read.rows.clone().into_values().filter(|row| row.place.is_empty()) {
            read.remark(row, format!("{} has no group.", row.student));
        }
        let first_round: Vec<Conflict> =
            self.conflicts.iter().filter(|conflict| conflict.round == 0).cloned().collect();
        let sides = [
            (
                if self.solved.proven { "optimum" } else { "present" },
                given.len(),
                self.setup.by_rule(&first_round),
            ),
            (file, given.iter().flatten().count(), self.shares_of(roster, &given, &groups)?),
        ];
        let penalty = |shares: &[(String, f64)]| shares.iter().map(|share| share.1).sum::<f64>();
        let mut doc = Doc::titled(format!("Check of {file}"));
        let [(own, _, own_shares), (_, _, their_shares)] = &sides;
        let row =
            |name: &str, own: f64, theirs: f64| vec![name.into(), penalty_text(own), penalty_text(theirs)];
        let by_rule = own_shares.iter().zip(their_shares).map(|(own, theirs)| row(&own.0, own.1, theirs.1));
        doc.table(
            ["", own, file],
            [row("Penalty", penalty(own_shares), penalty(their_shares))].into_iter().chain(by_rule),
        );
        if groups.len() != self.setup.problem.groups {
            doc.aside(format!(
                "It has {}, and the settings ask for {}.",
                count(groups.len(), "group"),
                self.group_count()
            ));
        }
        let results = sides.map(|(name, placed, shares)| {
            json!({"name": name, "objective": Figure(penalty(&shares)), "placed": placed, "ranks": []})
        });
        Ok(read.answer(doc, results, "hard rule", &self.broken_rules(&given)))
    }
}
