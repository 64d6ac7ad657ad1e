//! Which students the hard rules put in one group.
//!
//! A *unit* is a set of students whom together lists and picks join; most units are one student. Its
//! *head* is its lowest student, who stands for it. A *bond* is wider: it also joins the units that are
//! fixed to the same group.

use super::definition::PartitionProblem;
use super::index::{MemberIndex, PerGroup, PerMember, PerRound, RoundIndex};
use crate::base::index::TypedIndex;

/// For each student, the head of their unit in this round.
pub fn unit_heads(problem: &PartitionProblem, round: RoundIndex) -> PerMember<MemberIndex> {
    DisjointSets::of_units(problem, round).into_roots()
}

/// The bonds of one round.
pub struct Bonds {
    lowest: PerMember<MemberIndex>,
}

impl Bonds {
    pub fn of_every_round(problem: &PartitionProblem) -> PerRound<Self> {
        RoundIndex::range(problem.rounds).map(|round| Self::new(problem, round)).collect()
    }

    fn new(problem: &PartitionProblem, round: RoundIndex) -> Self {
        let mut sets = DisjointSets::of_units(problem, round);
        let mut first_fixed = PerGroup::from(vec![None; problem.groups]);
        for (student, &fixed) in problem.fixed[round].iter_enumerated() {
            if let Some(group) = fixed {
                let first = *first_fixed[group].get_or_insert(student);
                sets.join(first, student);
            }
        }
        Self { lowest: sets.into_roots() }
    }

    /// The lowest student of this student's bond, who stands for it.
    pub fn of(&self, student: MemberIndex) -> MemberIndex {
        self.lowest[student]
    }

    pub fn joins(&self, a: MemberIndex, b: MemberIndex) -> bool {
        self.of(a) == self.of(b)
    }

    pub fn joins_all(&self, students: &[MemberIndex]) -> bool {
        students.windows(2).all(|two| self.joins(two[0], two[1]))
    }
}

/// Union-find over students. The root of a set is its lowest student.
struct DisjointSets {
    parent: PerMember<MemberIndex>,
}

impl DisjointSets {
    fn of_units(problem: &PartitionProblem, round: RoundIndex) -> Self {
        let mut sets = Self { parent: MemberIndex::range(problem.students).collect() };
        for (a, b) in problem.together_pairs(round) {
            sets.join(a, b);
        }
        sets
    }

    fn root(&mut self, mut student: MemberIndex) -> MemberIndex {
        while self.parent[student] != student {
            let grandparent = self.parent[self.parent[student]];
            self.parent[student] = grandparent;
            student = grandparent;
        }
        student
    }

    fn join(&mut self, a: MemberIndex, b: MemberIndex) {
        let root_a = self.root(a);
        let root_b = self.root(b);
        self.parent[root_a.max(root_b)] = root_a.min(root_b);
    }

    fn into_roots(mut self) -> PerMember<MemberIndex> {
        MemberIndex::range(self.parent.len()).map(|student| self.root(student)).collect()
    }
}
