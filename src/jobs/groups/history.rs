//! Past rounds: those in the files, then those accepted in the app.

use super::penalties::MODULES_DONE;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexSlice, StudentIndex};
use crate::base::lists::Lists;
use crate::input::{PastRound, Roster, find_column};
use crate::jobs::request::Request;

/// The pairs are held in memory, at 8 bytes each.
const MOST_PAIRS: usize = 40_000_000;

pub struct History {
    pub rounds: Vec<PastRound>,
    /// The checksum of the students' table, for a round that is accepted now.
    pub roster: String,
    /// The accepted rounds that the students' table does not reflect yet.
    accepted: Vec<PastRound>,
    /// For each student, `(round, group)` of each past round that counts.
    seats: Lists<(u32, u32), StudentIndex>,
    /// The students of the input in each group that counts.
    teams: Lists<StudentIndex>,
}

fn same_teams(a: &PastRound, b: &PastRound) -> bool {
    fn teams(round: &PastRound) -> std::collections::BTreeSet<std::collections::BTreeSet<&String>> {
        round.groups.iter().map(|(_, members)| members.iter().collect()).collect()
    }
    a.name == b.name && teams(a) == teams(b)
}

/// Of the cells that an office changes from one round to the next.
fn checksum(roster: &Roster, request: &Request) -> String {
    let students = &request.input.students;
    let (id, column) =
        (|student: StudentIndex| students.ids.get(student), find_column(students, MODULES_DONE));
    let done = |student: StudentIndex| Some([id(student), "done", students.cell(student, column?)]);
    let picks = roster.picks.iter().map(|&(leader, student)| [id(student), "picked", id(leader)]);
    let fixed = roster.fixed.iter().map(|(student, group)| [id(*student), "fixed", group]);
    let mut facts: Vec<[&str; 3]> = students.indices().filter_map(done).chain(picks).chain(fixed).collect();
    facts.sort_unstable();
    crate::base::text::checksum(facts.concat().join("\0").as_bytes(), 12)
}

impl History {
    pub fn new(roster: &Roster, request: &Request, findings: &mut Vec<Finding>) -> Self {
        let (settings, ids) = (&request.settings.groups, &request.input.students.ids);
        let (mut rounds, mut accepted, checksum) =
            (roster.history.clone(), Vec::new(), checksum(roster, request));
        for round in request.edits.accepted() {
            let in_files = roster.history.iter().any(|past| same_teams(past, round));
            rounds.extend((!in_files).then(|| round.clone()));
            if in_files && round.roster != checksum {
                findings.push(Finding::new(format!(
                    "{} was accepted here and is now in the files too, so it counts once. \
                     Modules done, picks and fixed groups are as the files have them.",
                    round.name
                )));
            } else {
                accepted.push(round.clone());
            }
        }
        let (mut seats, mut teams) = (Vec::new(), Lists::default());
        for (index, round) in (0..)
            .zip(&rounds)
            .filter(|(_, round)| !settings.same_kind_history || round.residential == settings.residential)
        {
            for (group, (_, members)) in (0..).zip(&round.groups) {
                let team = teams.push(members.iter().filter_map(|id| ids.find(id)));
                seats.extend(teams[team].iter().map(|&student| (student, (index, group))));
            }
        }
        Self {
            rounds,
            roster: checksum,
            accepted,
            seats: Lists::grouped(ids.count(), seats.into_iter()),
            teams,
        }
    }

    pub fn accepted(&self) -> &[PastRound] {
        &self.accepted
    }

    /// Everyone who has shared a group, by their `position` in the problem.
    pub fn pairs(&self, position: &IndexSlice<StudentIndex, Option<u32>>) -> Result<Vec<(u32, u32)>> {
        if self.teams.iter().map(|team| team.len() * team.len() / 2).sum::<usize>() > MOST_PAIRS {
            return Err(Error::input(format!(
                "The history has more than {MOST_PAIRS} pairs of students who met. Leave out its \
                 largest groups."
            )));
        }
        let mut pairs = Vec::new();
        for team in self.teams.iter() {
            let team: Vec<u32> = team.iter().filter_map(|&student| position[student]).collect();
            pairs.extend(
                team.iter().flat_map(|&a| team.iter().filter(move |&&b| a < b).map(move |&b| (a, b))),
            );
        }
        pairs.sort_unstable();
        pairs.dedup();
        Ok(pairs)
    }

    /// The latest past round in which two students shared a group.
    pub fn met_in(&self, a: StudentIndex, b: StudentIndex) -> Option<&str> {
        let (round, _) = self.seats[a].iter().rev().find(|seat| self.seats[b].contains(seat))?;
        Some(&self.rounds[*round as usize].name)
    }

    /// A name that no past round has, for the round that comes `later` after the next.
    pub fn next_name(&self, residential: bool, later: usize) -> String {
        let word = if residential { "Residential week" } else { "Module" };
        let past = self.rounds.iter().filter(|round| round.residential == residential);
        let numbers = past.clone().filter_map(|round| round.name.rsplit(' ').next()?.parse::<u16>().ok());
        let first = past.count().max(numbers.max().map_or(0, usize::from)) + 1;
        let mut free = (first..)
            .map(|number| format!("{word} {number}"))
            .filter(|name| self.rounds.iter().all(|round| round.name != *name));
        free.nth(later).unwrap_or_default()
    }
}
