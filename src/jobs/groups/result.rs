//! A checked plan of groups.

use std::time::{Duration, Instant};

use super::hard_rules::contradiction;
use super::setup::Setup;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::input::Roster;
use crate::jobs::request::Request;
use crate::solver::partition::{self, Conflict, Failure, Improve, Plan, Search, Solved, Start};

pub struct Grouping {
    pub(super) setup: Setup,
    pub(super) solved: Solved,
    pub(super) conflicts: Vec<Conflict>,
    /// By `Grouping::team`: its students in file order, and its places in `conflicts`.
    teams: Lists<StudentIndex>,
    team_conflicts: Lists<u32>,
    pub solving: Duration,
}

impl Setup {
    pub fn search(
        &self,
        start: Start,
        improve: Improve,
        previous: Option<Plan>,
        control: &Control,
    ) -> Result<Solved> {
        let solve = &self.request.settings.solve;
        let search = Search { start, improve, seed: solve.seed, time_limit: solve.time_limit, previous };
        let solved = partition::solve(&self.problem, &search, control).map_err(|failure| match failure {
            Failure::Contradiction(found) => contradiction(self, &found),
            Failure::Cancelled => Error::Cancelled,
        })?;
        let refused = |found| {
            Error::input(format!(
                "The plan failed its independent check. This is a fault in matchdesk: please report it. {}",
                contradiction(self, &found)
            ))
        };
        partition::check(&self.problem, &solved.plan).map_err(refused)?;
        Ok(solved)
    }

    /// A plan as it stands, if it keeps the hard rules.
    fn judge(&self, plan: &Plan, proven: bool) -> Option<Solved> {
        partition::check(&self.problem, plan).ok()?;
        let (penalty, bound) =
            (partition::penalty(&self.problem, plan), partition::lower_bound(&self.problem));
        let proven = proven || penalty <= bound + 1e-6;
        let bound = if proven { penalty } else { bound };
        Some(Solved {
            plan: plan.clone(),
            penalty,
            bound,
            proven,
            cut_short: false,
            ilp_gave_up: false,
            improvements: 0,
            trace: Vec::new(),
        })
    }
}

impl Grouping {
    /// With `keep`, the last result is shown as it stands if it can be; its value says whether it was proven best.
    pub fn solve(roster: &Roster, request: &Request, keep: Option<bool>, control: &Control) -> Result<Self> {
        let mut setup = Setup::new(roster, request)?;
        let (previous, settings, started) = (setup.previous_plan(), &request.settings.groups, Instant::now());
        let solved = match previous.as_ref().zip(keep).and_then(|(plan, proven)| setup.judge(plan, proven)) {
            Some(kept) => kept,
            None => setup.search(settings.start, settings.improve, previous, control)?,
        };
        let solving = started.elapsed();
        if solved.ilp_gave_up {
            setup.findings.push(Finding::new(
                "The ILP could not prove this input within solve.time_limit, \
                 so its plan may not be the best.",
            ));
        } else if solved.cut_short {
            setup.findings.push(Finding::new(
                "solve.time_limit cut the search short, so another machine may find another plan.",
            ));
        }
        let (conflicts, groups) =
            (partition::conflicts(&setup.problem, &solved.plan), setup.problem.groups as u32);
        let seats = (0..solved.plan.len()).flat_map(|round| {
            let (plan, position) = (&solved.plan[round], &setup.position);
            StudentIndex::range(position.len()).filter_map(move |student| {
                Some((round as u32 * groups + plan[position[student]? as usize], student))
            })
        });
        let count = setup.problem.rounds * setup.problem.groups;
        let teams = Lists::grouped(count, seats);
        let team_conflicts = Lists::grouped(
            count,
            conflicts
                .iter()
                .zip(0..)
                .map(|(conflict, index)| (conflict.round as u32 * groups + conflict.group, index)),
        );
        Ok(Self { setup, solved, conflicts, teams, team_conflicts, solving })
    }

    pub fn group_count(&self) -> u32 {
        self.setup.problem.groups as u32
    }

    pub fn rounds(&self) -> u32 {
        self.setup.problem.rounds as u32
    }

    /// `(round, group)` of every team.
    pub(super) fn all_teams(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..self.rounds()).flat_map(|round| (0..self.group_count()).map(move |group| (round, group)))
    }

    pub fn team(&self, round: u32, group: u32) -> &[StudentIndex] {
        &self.teams[round * self.group_count() + group]
    }

    pub(super) fn conflicts_in(&self, round: u32, group: u32) -> impl Iterator<Item = &Conflict> {
        self.team_conflicts[round * self.group_count() + group]
            .iter()
            .map(|&index| &self.conflicts[index as usize])
    }

    /// `None` if withdrawn.
    pub fn group(&self, round: u32, student: StudentIndex) -> Option<u32> {
        Some(self.solved.plan[round as usize][self.setup.position[student]? as usize])
    }

    pub fn is_fixed(&self, round: u32, student: StudentIndex) -> bool {
        self.setup.position[student]
            .is_some_and(|position| self.setup.problem.fixed[round as usize][position as usize].is_some())
    }

    pub fn student_id(&self, student: StudentIndex) -> &str {
        self.setup.request.input.students.ids.get(student)
    }
}
