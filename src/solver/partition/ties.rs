//! The hard rules of one round, as units that move whole; and the contradictions that need no search.

use std::collections::BTreeMap;

use super::ContradictionKind::{
    ApartInOneGroup, GroupOverfull, TogetherAndApart, TooManyApart, TooManyTogether, TwoGroups,
};
use super::{Contradiction, Problem};

struct Forest(Vec<u32>);

impl Forest {
    /// Joined by the together lists and, in the first round, the picks.
    fn of_units(problem: &Problem, round: usize) -> Self {
        let mut forest = Self((0..problem.students as u32).collect());
        for two in problem.together.iter().flat_map(|list| list.windows(2)) {
            forest.join(two[0], two[1]);
        }
        for &(leader, student) in problem.picks.iter().filter(|_| round == 0) {
            forest.join(leader, student);
        }
        forest
    }

    /// The lowest student of the set.
    fn root(&mut self, mut student: u32) -> u32 {
        while self.0[student as usize] != student {
            self.0[student as usize] = self.0[self.0[student as usize] as usize];
            student = self.0[student as usize];
        }
        student
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    fn roots(mut self) -> Vec<u32> {
        (0..self.0.len() as u32).map(|student| self.root(student)).collect()
    }
}

/// A label per student, equal for those whom the hard rules put in one group.
pub(super) fn bonds(problem: &Problem, round: usize) -> Vec<u32> {
    let mut forest = Forest::of_units(problem, round);
    let mut first_fixed = vec![None; problem.groups];
    for (student, group) in (0..).zip(&problem.fixed[round]) {
        if let Some(group) = *group {
            forest.join(*first_fixed[group as usize].get_or_insert(student), student);
        }
    }
    forest.roots()
}

/// The apart lists, the leaders being one more, without repeated students.
pub(super) fn apart_lists(problem: &Problem) -> Vec<Vec<u32>> {
    let mut lists: Vec<_> = problem.apart.iter().chain([&problem.leaders]).cloned().collect();
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists.retain(|list| list.len() > 1);
    lists
}

pub(super) struct Ties {
    /// Per student: the lowest student of their unit, who stands for it.
    head: Vec<u32>,
    /// All students, with each unit's members side by side.
    by_unit: Vec<u32>,
    /// Per student: where their unit lies in `by_unit`.
    span: Vec<(u32, u32)>,
    /// Per student: the group that their unit cannot leave.
    pub home: Vec<Option<u32>>,
    /// The heads of the units without a home.
    pub movable: Vec<u32>,
}

impl Ties {
    pub fn new(problem: &Problem, round: usize, apart: &[Vec<u32>]) -> Result<Self, Contradiction> {
        let head = Forest::of_units(problem, round).roots();
        let mut by_unit: Vec<_> = (0..problem.students as u32).collect();
        by_unit.sort_by_key(|&student| head[student as usize]);
        let (mut span, mut home) = (vec![(0, 0); problem.students], vec![None; problem.students]);
        let mut begin = 0;
        for unit in by_unit.chunk_by(|&a, &b| head[a as usize] == head[b as usize]) {
            let mut groups = unit.iter().filter_map(|&student| problem.fixed[round][student as usize]);
            let group = groups.next();
            if groups.any(|other| Some(other) != group) {
                return Err(Contradiction::new(TwoGroups, unit.to_vec(), None));
            }
            let end = begin + unit.len() as u32;
            for &student in unit {
                (span[student as usize], home[student as usize]) = ((begin, end), group);
            }
            begin = end;
        }
        let mut ties = Self { head, by_unit, span, home, movable: Vec::new() };
        ties.check_apart(problem, apart)?;
        ties.check_sizes(problem)?;
        ties.settle_leaders(problem);
        ties.movable =
            (0..problem.students as u32).filter(|&student| ties.is_movable_head(student)).collect();
        Ok(ties)
    }

    pub fn unit(&self, student: u32) -> &[u32] {
        let (begin, end) = self.span[student as usize];
        &self.by_unit[begin as usize..end as usize]
    }

    pub fn is_single(&self, student: u32) -> bool {
        let (begin, end) = self.span[student as usize];
        end - begin == 1
    }

    pub fn is_movable_head(&self, student: u32) -> bool {
        self.home[student as usize].is_none() && self.head[student as usize] == student
    }

    /// Per group: the students who cannot leave it.
    pub fn residents(&self, groups: usize) -> Vec<Vec<u32>> {
        let mut residents = vec![Vec::new(); groups];
        for (student, home) in (0..).zip(&self.home) {
            if let Some(group) = *home {
                residents[group as usize].push(student);
            }
        }
        residents
    }

    fn check_apart(&self, problem: &Problem, apart: &[Vec<u32>]) -> Result<(), Contradiction> {
        for list in apart {
            let (mut by_head, mut by_home) = (BTreeMap::new(), BTreeMap::new());
            for &student in list {
                if by_head.insert(self.head[student as usize], student).is_some() {
                    return Err(Contradiction::new(TogetherAndApart, self.unit(student).to_vec(), None));
                }
                let home = self.home[student as usize];
                if let Some(other) = home.and_then(|home| by_home.insert(home, student)) {
                    return Err(Contradiction::new(ApartInOneGroup, vec![other, student], home));
                }
            }
            if list.len() > problem.groups {
                return Err(Contradiction::new(TooManyApart, list.clone(), None));
            }
        }
        Ok(())
    }

    fn check_sizes(&self, problem: &Problem) -> Result<(), Contradiction> {
        let largest = problem.students.div_ceil(problem.groups);
        if let Some(&student) = self.by_unit.iter().find(|&&student| self.unit(student).len() > largest) {
            return Err(Contradiction::new(TooManyTogether, self.unit(student).to_vec(), None));
        }
        let mut larger_left = problem.students % problem.groups;
        for (group, residents) in (0..).zip(self.residents(problem.groups)) {
            if residents.len() > problem.students / problem.groups {
                if residents.len() > largest || larger_left == 0 {
                    return Err(Contradiction::new(GroupOverfull, residents, Some(group)));
                }
                larger_left -= 1;
            }
        }
        Ok(())
    }

    /// Empty groups are interchangeable. So if no other group lacks a leader, giving each free leader
    /// one of them loses no plan, and it tightens the bound and shrinks the search.
    fn settle_leaders(&mut self, problem: &Problem) {
        let residents = self.residents(problem.groups);
        let mut led = vec![false; problem.groups];
        for home in problem.leaders.iter().filter_map(|&leader| self.home[leader as usize]) {
            led[home as usize] = true;
        }
        if residents.iter().zip(&led).any(|(residents, &led)| !residents.is_empty() && !led) {
            return;
        }
        let mut empty = (0..problem.groups as u32).filter(|&group| !led[group as usize]);
        let mut home = self.home.clone();
        for &leader in &problem.leaders {
            if home[leader as usize].is_none() {
                let group = empty.next();
                self.unit(leader).iter().for_each(|&student| home[student as usize] = group);
            }
        }
        self.home = home;
    }
}
