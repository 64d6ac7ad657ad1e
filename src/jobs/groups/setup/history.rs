//! Past rounds: those in the files, then those accepted in the app.

use std::collections::BTreeSet;

use super::attributes::MODULES_DONE;
use super::members::Members;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, StudentIndex, index_type};
use crate::base::lists::Lists;
use crate::base::text::checksum;
use crate::input::{PastRound, Roster, Students, find_column};
use crate::jobs::request::Request;
use crate::solver::partition::MemberPair;

/// The pairs that have met are held in memory, at 8 bytes each.
const MOST_PAIRS: usize = 40_000_000;
/// Further meetings of one pair do not count, so that the solver's counts stay small.
const MOST_MEETINGS: usize = 1000;

index_type!(
    /// A group of the history, by its position among those that count for repeats.
    PastGroupIndex
);

pub struct History {
    /// Every past round, the oldest first.
    pub rounds: Vec<PastRound>,
    /// The checksum of the students' table, to be stored with a round that is accepted now.
    pub roster_checksum: String,
    accepted: Vec<PastRound>,
    /// The students of the input in each group that counts.
    students_in: Lists<StudentIndex, PastGroupIndex>,
    /// The position in `rounds` of each group that counts.
    round_of: IndexVec<PastGroupIndex, usize>,
    /// The groups that count and that a student was in, the oldest first.
    groups_of: Lists<PastGroupIndex, StudentIndex>,
}

impl History {
    pub fn new(roster: &Roster, request: &Request, findings: &mut Vec<Finding>) -> Self {
        let mut history = Self {
            rounds: roster.history.clone(),
            roster_checksum: roster_checksum(roster, &request.input.students),
            accepted: Vec::new(),
            students_in: Lists::default(),
            round_of: IndexVec::new(),
            groups_of: Lists::default(),
        };
        for round in request.edits.accepted() {
            history.add_accepted(round, roster, findings);
        }
        history.index_groups(request);
        history
    }

    /// The accepted rounds that the students' table does not reflect yet.
    pub fn accepted(&self) -> &[PastRound] {
        &self.accepted
    }

    /// Every pair of members who have shared a group, sorted. With `each_time`, a pair is listed for each meeting.
    pub fn pairs_that_met(&self, members: &Members, each_time: bool) -> Result<Vec<MemberPair>> {
        let about_as_many: usize = self.students_in.iter().map(|group| group.len() * group.len() / 2).sum();
        if about_as_many > MOST_PAIRS {
            return Err(Error::input(format!(
                "The history has more than {MOST_PAIRS} pairs of students who met. Leave out its \
                 largest groups."
            )));
        }

        let mut pairs = Vec::new();
        for students in self.students_in.iter() {
            let group: Vec<_> = students.iter().filter_map(|&student| members.find(student)).collect();
            for &a in &group {
                pairs.extend(group.iter().filter(|&&b| a < b).map(|&b| (a, b)));
            }
        }
        pairs.sort_unstable();
        let most = if each_time { MOST_MEETINGS } else { 1 };
        Ok(pairs.chunk_by(|a, b| a == b).flat_map(|meetings| meetings.iter().take(most)).copied().collect())
    }

    /// The name of the latest past round in which two students shared a group.
    pub fn met_in(&self, a: StudentIndex, b: StudentIndex) -> Option<&str> {
        let &shared = self.groups_of[a].iter().rfind(|group| self.groups_of[b].contains(group))?;
        Some(&self.rounds[self.round_of[shared]].name)
    }

    pub fn times_met(&self, a: StudentIndex, b: StudentIndex) -> usize {
        self.groups_of[a].iter().filter(|group| self.groups_of[b].contains(group)).count()
    }

    /// A name that no past round has, for the round that comes `later` rounds after the next.
    pub fn next_name(&self, residential: bool, later: usize) -> String {
        let word = if residential { "Residential week" } else { "Module" };
        let of_this_kind = self.rounds.iter().filter(|round| round.residential == residential);
        let highest_number = of_this_kind.clone().filter_map(number_in_name).max().unwrap_or(0);
        let first = of_this_kind.count().max(highest_number) + 1;

        let names = (first..).map(|number| format!("{word} {number}"));
        let mut unused = names.filter(|name| self.rounds.iter().all(|round| round.name != *name));
        unused.nth(later).unwrap_or_default()
    }

    /// A round that is in the files too counts once. If the students' table has changed since as well, it
    /// is taken to reflect the round.
    fn add_accepted(&mut self, round: &PastRound, roster: &Roster, findings: &mut Vec<Finding>) {
        let is_in_files = roster.history.iter().any(|past| is_same_round(past, round));
        if !is_in_files {
            self.rounds.push(round.clone());
        }

        if is_in_files && round.roster != self.roster_checksum {
            findings.push(Finding::new(format!(
                "{} was accepted here and is now in the files too, so it counts once. \
                 Modules done, picks and fixed groups are as the files have them.",
                round.name
            )));
        } else {
            self.accepted.push(round.clone());
        }
    }

    /// Lists the groups that count for repeats, by group and by student.
    fn index_groups(&mut self, request: &Request) {
        let settings = &request.settings.groups;
        let ids = &request.input.students.ids;
        let mut memberships = Vec::new();
        for (position, round) in self.rounds.iter().enumerate() {
            if settings.same_kind_history && round.residential != settings.residential {
                continue;
            }
            for (_, members) in &round.groups {
                let group = self.students_in.push(members.iter().filter_map(|id| ids.find(id)));
                self.round_of.push(position);
                memberships.extend(self.students_in[group].iter().map(|&student| (student, group)));
            }
        }
        self.groups_of = Lists::grouped(ids.count(), memberships.into_iter());
    }
}

/// The 4 of "Module 4".
fn number_in_name(round: &PastRound) -> Option<usize> {
    let last_word = round.name.rsplit(' ').next()?;
    last_word.parse::<u16>().ok().map(usize::from)
}

/// Whether two rounds have the same name and the same groups, whatever those are called.
fn is_same_round(a: &PastRound, b: &PastRound) -> bool {
    a.name == b.name && groups_as_sets(a) == groups_as_sets(b)
}

fn groups_as_sets(round: &PastRound) -> BTreeSet<BTreeSet<&String>> {
    round.groups.iter().map(|(_, members)| members.iter().collect()).collect()
}

/// A checksum of the cells that a coordinator changes from one round to the next. It is saved with
/// accepted rounds, so how it is worked out must not change.
fn roster_checksum(roster: &Roster, students: &Students) -> String {
    let ids = &students.ids;
    let mut facts: Vec<[&str; 3]> = Vec::new();
    if let Some(column) = find_column(students, MODULES_DONE) {
        for student in students.indices() {
            facts.push([ids.get(student), "done", students.cell(student, column)]);
        }
    }
    for &(leader, student) in &roster.picks {
        facts.push([ids.get(student), "picked", ids.get(leader)]);
    }
    for (student, group) in &roster.fixed {
        facts.push([ids.get(*student), "fixed", group]);
    }
    facts.sort_unstable();
    checksum(facts.concat().join("\0").as_bytes(), 12)
}
