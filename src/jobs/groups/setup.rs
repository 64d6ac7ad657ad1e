//! A roster, its settings and its edits as the engine's problem.

use super::hard_rules;
use super::history::History;
use super::penalties::{self, Attributes, Penalty};
use crate::base::error::{Error, Finding, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::lottery;
use crate::input::Roster;
use crate::jobs::request::Request;
use crate::solver::partition::{self, Plan, Problem};

pub struct Setup {
    pub request: Request,
    pub problem: Problem,
    /// The problem's students, as students of the input: in lottery order, so that the order of rows
    /// changes nothing. `position` is the reverse, `None` if withdrawn.
    pub members: Vec<StudentIndex>,
    pub position: IndexVec<StudentIndex, Option<u32>>,
    pub history: History,
    pub attributes: Attributes,
    /// One for each rule of the problem.
    pub penalties: Vec<Penalty>,
    pub findings: Vec<Finding>,
}

impl Setup {
    pub fn new(roster: &Roster, request: &Request) -> Result<Self> {
        let (students, settings, present) =
            (&request.input.students, &request.settings.groups, request.taking_part());
        let entrants = students.indices().filter(|&student| present[student]);
        let members =
            lottery::draw(request.settings.solve.seed, entrants, |student| students.ids.get(student));
        if members.is_empty() {
            return Err(Error::Infeasible(
                "Every student is withdrawn, so there is nobody to group. Restore one.".into(),
            ));
        }
        let mut position: IndexVec<StudentIndex, _> = vec![None; present.len()].into();
        (0..).zip(&members).for_each(|(index, &student)| position[student] = Some(index));
        let mut findings: Vec<Finding> = request.findings().collect();
        let history = History::new(roster, request, &mut findings);
        let attributes = Attributes::new(students, &history)?;
        let (penalties, rules) = penalties::build(request, &attributes, &members, &mut findings)?;
        let mut problem = Problem {
            students: members.len(),
            groups: 1,
            rounds: settings.rounds,
            fixed: Vec::new(),
            leaders: Vec::new(),
            picks: Vec::new(),
            together: Vec::new(),
            apart: Vec::new(),
            rules,
            met: history.pairs(&position)?,
            repeat_weight: settings.repeat_weight,
            greedy_order: attributes.greedy_order(students, &members),
        };
        hard_rules::add(
            &mut problem,
            roster,
            request,
            &position,
            history.accepted().is_empty(),
            &mut findings,
        )?;
        if partition::too_large(&problem) {
            return Err(Error::input(
                "Groups this large cannot be planned over so many rounds. Lower groups.size or groups.rounds.",
            ));
        }
        Ok(Self {
            request: request.clone(),
            problem,
            members,
            position,
            history,
            attributes,
            penalties,
            findings,
        })
    }

    pub fn id(&self, position: u32) -> &str {
        self.request.input.students.ids.get(self.members[position as usize])
    }

    pub fn cell(&self, student: StudentIndex, column: usize) -> std::borrow::Cow<'_, str> {
        self.attributes.cell(&self.request.input.students, student, column)
    }

    /// The last result, with newcomers in the smallest groups. It may break hard rules.
    pub fn previous_plan(&self) -> Option<Plan> {
        let (previous, groups) = (self.request.previous.as_ref()?, self.problem.groups);
        let seats: Vec<Option<Vec<u32>>> = (0..self.problem.students as u32)
            .map(|position| Some(previous.get(self.id(position))?.groups()))
            .collect();
        let round = |round: usize| {
            let group = |seat: &Option<Vec<u32>>| {
                seat.as_ref()?.get(round).copied().filter(|&group| (group as usize) < groups)
            };
            let known: Vec<Option<u32>> = seats.iter().map(group).collect();
            known.iter().find(|group| group.is_some())?;
            let mut sizes = vec![0u32; groups];
            known.iter().flatten().for_each(|&group| sizes[group as usize] += 1);
            let mut smallest: std::collections::BTreeSet<(u32, u32)> = sizes.into_iter().zip(0..).collect();
            let fill = |group: Option<u32>| {
                group.or_else(|| {
                    let (size, group) = smallest.pop_first()?;
                    smallest.insert((size + 1, group));
                    Some(group)
                })
            };
            known.into_iter().map(fill).collect::<Option<Vec<u32>>>()
        };
        (0..self.problem.rounds).map(round).collect()
    }
}
