//! A two-year programme, played module by module until its first intake is about to leave.

use std::time::Duration;

use super::popularity::{Popularity, happens};
use super::{MadeUpFile, file};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::solver::partition::{Dice, Improve, Problem, Rule, RuleKind, Search, Start, solve};

/// How many of the four intakes have arrived when each module starts.
const INTAKES_PRESENT: [usize; 5] = [1, 2, 2, 3, 4];
const GROUP_SIZE: usize = 5;
/// Of every 60 students.
const MOST_ALIKE: usize = 7;
/// The most common first.
const NATIONALITIES: &str = "Netherlands Germany Belgium India Britain Italy USA China France Spain \
    Türkiye Brazil Poland Greece Nigeria Romania Mexico Switzerland Portugal Canada Egypt Indonesia \
    Ireland Japan Kenya Sweden Colombia Ukraine Vietnam Australia";

struct Student {
    is_woman: bool,
    nationality: usize,
    modules_done: usize,
    leads: bool,
    picked_by: Option<usize>,
}

pub struct Cohort {
    /// In order of arrival.
    students: Vec<Student>,
    /// Per module: the members of each group, ascending.
    modules: Vec<Vec<Vec<u32>>>,
}

impl Cohort {
    pub fn new(size: usize, dice: &mut Dice) -> Result<Self> {
        let mut cohort = Self { students: admit(size, dice), modules: Vec::new() };
        for intakes in INTAKES_PRESENT {
            let present = (size * intakes).div_ceil(4);
            let groups = cohort.schedule(present, dice.below(u32::MAX as usize) as u64)?;
            cohort.modules.push(groups);
            cohort.students[..present].iter_mut().for_each(|student| student.modules_done += 1);
        }
        Ok(cohort)
    }

    /// One leader picks a former teammate and one a compatriot, so some penalty cannot be avoided.
    pub fn with_leaders(mut self) -> Self {
        let met = self.pairs_met();
        let has_met = |a: usize, b: usize| met.binary_search(&(a as u32, b as u32)).is_ok();
        // For each pick: whether they have met the leader, and whether they share a nationality.
        let wishes: [&[(bool, bool)]; 4] = [&[(true, false)], &[(false, true)], &[(false, false)], &[]];
        for wishes in wishes {
            let is_free =
                |index: &usize| !self.students[*index].leads && self.students[*index].picked_by.is_none();
            let free: Vec<usize> = (0..self.students.len()).filter(is_free).collect();
            let team = free.iter().find_map(|&leader| {
                let alike =
                    |other: usize| self.students[leader].nationality == self.students[other].nationality;
                let pick = |&wish: &(bool, bool)| {
                    let mut later = free.iter().rev().copied().take_while(|&other| other > leader);
                    later.find(|&other| (has_met(leader, other), alike(other)) == wish)
                };
                Some((leader, wishes.iter().map(pick).collect::<Option<Vec<_>>>()?))
            });
            if let Some((leader, picks)) = team {
                self.students[leader].leads = true;
                picks.into_iter().for_each(|pick| self.students[pick].picked_by = Some(leader));
            }
        }
        self
    }

    pub fn files(&self) -> Result<Vec<MadeUpFile>> {
        let id = |index: usize| format!("S{}", index + 1);
        let nationalities: Vec<_> = NATIONALITIES.split(' ').collect();
        let (mut students, mut history) = (Grid::default(), Grid::default());
        for (index, student) in self.students.iter().enumerate() {
            students.push_row([
                id(index).as_str(),
                if student.is_woman { "F" } else { "M" },
                nationalities[student.nationality],
                &student.modules_done.to_string(),
                if student.leads { "yes" } else { "" },
                &student.picked_by.map(id).unwrap_or_default(),
            ]);
        }
        for (module, groups) in (1..).zip(&self.modules) {
            let round = format!("Module {module}");
            for (group, members) in (1..).zip(groups) {
                for &member in members {
                    history.push_row([&round, &format!("{group}"), &id(member as usize), "module"]);
                }
            }
        }
        let header = ["Student", "Gender", "Nationality", "Modules done", "Leader", "Picked by"];
        Ok(vec![
            file("students.csv", header, students)?,
            file("history.csv", ["Round", "Group", "Student", "Kind"], history)?,
        ])
    }

    fn pairs_met(&self) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        for members in self.modules.iter().flatten() {
            for (index, &a) in members.iter().enumerate() {
                pairs.extend(members[index + 1..].iter().map(|&b| (a, b)));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// There are always as many groups as the full cohort needs, as if the seats of earlier intakes
    /// were taken by people who have left since.
    fn schedule(&self, present: usize, seed: u64) -> Result<Vec<Vec<u32>>> {
        let students = || self.students[..present].iter();
        let nationalities = students().map(|student| Some(student.nationality as u32)).collect();
        let experienced = students().map(|student| student.modules_done >= 3).collect();
        let women = students().map(|student| student.is_woman).collect();
        let problem = Problem {
            students: present,
            groups: self.students.len().div_ceil(GROUP_SIZE),
            rounds: 1,
            fixed: vec![vec![None; present]],
            leaders: Vec::new(),
            picks: Vec::new(),
            together: Vec::new(),
            apart: Vec::new(),
            rules: vec![
                Rule { weight: 450.0, kind: RuleKind::Mix(nationalities) },
                Rule { weight: 275.0, kind: RuleKind::Cover(experienced) },
                Rule { weight: 47.0, kind: RuleKind::Spread { has: women, tolerance: 1.0 } },
            ],
            met: self.pairs_met(),
            repeat_weight: 350.0,
            greedy_order: (0..present as u32).collect(),
        };
        // The search ends on its count of steps. A time limit would make machines differ.
        let time_limit = Duration::MAX;
        let search =
            Search { start: Start::Random, improve: Improve::Descent, seed, time_limit, previous: None };
        let solved = solve(&problem, &search, &Control::default())
            .map_err(|_| Error::input("the past modules could not be simulated. Try another seed."))?;
        let mut groups = vec![Vec::new(); problem.groups];
        (0..).zip(&solved.plan[0]).for_each(|(student, &group)| groups[group as usize].push(student));
        Ok(groups)
    }
}

fn admit(size: usize, dice: &mut Dice) -> Vec<Student> {
    let mut room = vec![(size * MOST_ALIKE).div_ceil(60); NATIONALITIES.split(' ').count()];
    let shares = Popularity::new((0..room.len()).map(|rank| (rank, 1000 / (rank + 5))));
    let student = |_| {
        let nationality = shares.ranking_where(1, dice, |_, nationality| room[nationality] > 0)[0];
        room[nationality] -= 1;
        Student { is_woman: happens(25, dice), nationality, modules_done: 0, leads: false, picked_by: None }
    };
    (0..size).map(student).collect()
}
