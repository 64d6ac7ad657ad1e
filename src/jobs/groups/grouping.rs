//! A checked plan of groups, and what can be looked up in it.
//!
//! Here and in all that builds on it, rounds and groups are plain numbers from 0, as in links and edits,
//! and students are those of the input. The solver's own numbering stays behind these methods.

use std::time::{Duration, Instant};

use super::setup::{GroupsSetup, PenaltyShare, previous_plan};
use super::solving::{search, without_search};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::input::{PastRound, Roster};
use crate::jobs::request::Request;
use crate::report::Link;
use crate::solver::partition::{self, Conflict, GroupIndex, RoundIndex, SolvedPlan};

/// The result of the groups job.
pub struct Grouping {
    pub(super) setup: GroupsSetup,
    pub(super) solved: SolvedPlan,
    /// By round, then group.
    pub(super) conflicts: Vec<Conflict>,
    /// The students of each group in file order, at `PlannedGroup::position`.
    members: Lists<StudentIndex>,
    /// How long the solver took.
    pub solving: Duration,
}

/// One group of one planned round. They sort by round, then group.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PlannedGroup {
    pub round: u32,
    pub group: u32,
}

impl PlannedGroup {
    fn new(round: RoundIndex, group: GroupIndex) -> Self {
        Self { round: u32::new(round.get()), group: u32::new(group.get()) }
    }

    pub fn of(conflict: &Conflict) -> Self {
        Self::new(conflict.round, conflict.group)
    }

    pub fn link(self) -> Link {
        Link::Group { round: self.round, group: self.group }
    }

    /// Its position among the groups of all rounds.
    fn position(self, groups_per_round: usize) -> u32 {
        self.round * u32::new(groups_per_round) + self.group
    }
}

impl Grouping {
    /// With `keep`, the last result is shown as it stands if it can be; its value says whether it was
    /// proven best.
    pub fn solve(roster: &Roster, request: &Request, keep: Option<bool>, control: &Control) -> Result<Self> {
        let setup = GroupsSetup::new(roster, request)?;
        let previous = previous_plan(&setup);
        let settings = &request.settings.groups;

        let started = Instant::now();
        let kept = match (&previous, keep) {
            (Some(plan), Some(was_proven)) => without_search(&setup, plan, was_proven),
            _ => None,
        };
        let solved = match kept {
            Some(kept) => kept,
            None => search(&setup, settings.start, settings.improve, previous, control)?,
        };
        let solving = started.elapsed();

        let conflicts = partition::conflicts(&setup.problem, &solved.plan);
        let members = members_by_group(&setup, &solved);
        let mut grouping = Self { setup, solved, conflicts, members, solving };
        let findings = std::mem::take(&mut grouping.setup.findings);
        grouping.setup.findings = grouping.with_advice(findings);
        Ok(grouping)
    }

    /// Whether chance alone chose among the plans that keep the hard rules.
    pub fn is_random(&self) -> bool {
        self.setup.has_no_penalties() && !self.setup.is_everyone_fixed()
    }

    /// The number of groups in each round.
    pub fn group_count(&self) -> u32 {
        u32::new(self.setup.problem.groups)
    }

    pub fn rounds(&self) -> u32 {
        u32::new(self.setup.problem.rounds)
    }

    /// The students of a group, in file order.
    pub fn members_of(&self, round: u32, group: u32) -> &[StudentIndex] {
        self.members(PlannedGroup { round, group })
    }

    /// The student's group in a round; `None` if they are withdrawn.
    pub fn group(&self, round: u32, student: StudentIndex) -> Option<u32> {
        let member = self.setup.members.find(student)?;
        let group = self.solved.plan[RoundIndex::new(round.get())][member];
        Some(u32::new(group.get()))
    }

    pub fn student_id(&self, student: StudentIndex) -> &str {
        self.setup.students().ids.get(student)
    }

    /// The name of the first planned round.
    pub fn round_name(&self) -> String {
        self.name_of_round(0)
    }

    /// The name that a planned round would have in the history.
    pub(super) fn name_of_round(&self, round: u32) -> String {
        self.setup.history.next_name(self.setup.request.settings.groups.residential, round.get())
    }

    /// Every group, by round.
    pub(super) fn planned_groups(&self) -> impl Iterator<Item = PlannedGroup> {
        (0..self.rounds())
            .flat_map(|round| (0..self.group_count()).map(move |group| PlannedGroup { round, group }))
    }

    /// The students of a group, in file order.
    pub(super) fn members(&self, group: PlannedGroup) -> &[StudentIndex] {
        &self.members[group.position(self.setup.problem.groups)]
    }

    /// Whether a pin or a `Group` cell decides the student's group in this round.
    pub(super) fn is_fixed(&self, round: u32, student: StudentIndex) -> bool {
        let fixed = &self.setup.problem.fixed[RoundIndex::new(round.get())];
        self.setup.members.find(student).is_some_and(|member| fixed[member].is_some())
    }

    pub(super) fn conflicts_in(&self, group: PlannedGroup) -> &[Conflict] {
        let start = self.conflicts.partition_point(|conflict| PlannedGroup::of(conflict) < group);
        let from_here = &self.conflicts[start..];
        let count = from_here.iter().take_while(|conflict| PlannedGroup::of(conflict) == group).count();
        &from_here[..count]
    }

    pub(super) fn penalty_of(&self, group: PlannedGroup) -> f64 {
        self.conflicts_in(group).iter().map(|conflict| conflict.penalty).sum()
    }

    /// Each rule's share of the whole penalty. Repeats come last.
    pub(super) fn penalty_shares(&self) -> Vec<PenaltyShare> {
        self.setup.penalty_shares(&self.conflicts)
    }

    /// The students whom a conflict is about, in file order.
    pub(super) fn students_in_conflict(&self, conflict: &Conflict) -> Vec<StudentIndex> {
        let mut students: Vec<_> =
            conflict.students.iter().map(|&member| self.setup.members.students[member]).collect();
        students.sort_unstable();
        students
    }

    /// A planned round as it would enter the history.
    pub(super) fn as_past_round(&self, round: u32) -> PastRound {
        let mut groups = Vec::new();
        for group in 0..self.group_count() {
            let members = self.members(PlannedGroup { round, group });
            let ids = members.iter().map(|&student| self.student_id(student).into()).collect();
            groups.push(((group + 1).to_string(), ids));
        }
        PastRound {
            name: self.name_of_round(round),
            residential: self.setup.request.settings.groups.residential,
            groups,
            roster: self.setup.history.roster_checksum.clone(),
        }
    }
}

fn members_by_group(setup: &GroupsSetup, solved: &SolvedPlan) -> Lists<StudentIndex> {
    let groups = setup.problem.groups;
    let memberships = solved.plan.iter_enumerated().flat_map(|(round, group_of)| {
        let members = setup.members.in_file_order();
        members.map(move |(student, member)| {
            (PlannedGroup::new(round, group_of[member]).position(groups), student)
        })
    });
    Lists::grouped(setup.problem.rounds * groups, memberships)
}
