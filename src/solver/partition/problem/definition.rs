//! The problem itself: how many students, groups and rounds, the hard rules, and what is penalised.

use super::index::{GroupIndex, MemberIndex, MemberPair, PerMember, PerRound, RoundIndex, RuleIndex};
use super::rule::Rule;
use crate::base::index::{IndexVec, TypedIndex};

/// The limit on students times rounds.
const MOST_MEMBERSHIPS: usize = 5_000_000;
/// The limit on pairs that share a group, over all rounds but the first. Each may be a repeat, to be
/// priced and listed.
const MOST_PAIRS: usize = 5_000_000;

/// Students to divide into groups whose sizes differ by at most one, once for each round.
#[derive(Clone, Debug, PartialEq)]
pub struct PartitionProblem {
    pub students: usize,
    /// From 1 to `students`.
    pub groups: usize,
    /// At least 1.
    pub rounds: usize,
    /// The group that a student must be in.
    pub fixed: PerRound<PerMember<Option<GroupIndex>>>,
    /// Each is in a different group, in every round.
    pub leaders: Vec<MemberIndex>,
    pub picks: Vec<LeaderPick>,
    /// The students of one list share a group, in every round.
    pub together: Vec<Vec<MemberIndex>>,
    /// No two students of one list share a group, in any round.
    pub apart: Vec<Vec<MemberIndex>>,
    pub rules: IndexVec<RuleIndex, Rule>,
    /// The pairs that met before the first round, sorted and distinct.
    pub met: Vec<MemberPair>,
    /// The penalty for each round in which a pair meets again.
    pub repeat_weight: f64,
    /// Every student, in the order in which the greedy and matching starts place them.
    pub greedy_order: Vec<MemberIndex>,
}

/// A student who is in their leader's group, in the first round only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LeaderPick {
    pub leader: MemberIndex,
    pub student: MemberIndex,
}

impl PartitionProblem {
    /// A problem without hard rules or penalties.
    pub fn new(students: usize, groups: usize, rounds: usize) -> Self {
        Self {
            students,
            groups,
            rounds,
            fixed: vec![vec![None; students].into(); rounds].into(),
            leaders: Vec::new(),
            picks: Vec::new(),
            together: Vec::new(),
            apart: Vec::new(),
            rules: IndexVec::new(),
            met: Vec::new(),
            repeat_weight: 0.0,
            greedy_order: MemberIndex::range(students).collect(),
        }
    }

    pub fn sizes(&self) -> GroupSizes {
        GroupSizes {
            smallest: self.students / self.groups,
            largest: self.students.div_ceil(self.groups),
            larger_groups: self.students % self.groups,
        }
    }

    /// Whether planning all rounds at once would keep neither to the time limit nor to memory.
    /// Fewer rounds always help, and one round of up to `MOST_MEMBERSHIPS` students is never too large.
    pub fn is_too_large(&self) -> bool {
        let memberships = self.students.saturating_mul(self.rounds);
        let pairs_per_round = self.students.saturating_mul(self.sizes().largest.saturating_sub(1)) / 2;
        let later_pairs = pairs_per_round.saturating_mul(self.rounds.saturating_sub(1));
        memberships > MOST_MEMBERSHIPS || (self.repeat_weight > 0.0 && later_pairs > MOST_PAIRS)
    }

    /// Pairs who must share a group in this round: the picks, then the neighbours in each together list.
    pub fn together_pairs(&self, round: RoundIndex) -> impl Iterator<Item = (MemberIndex, MemberIndex)> {
        let picks: &[LeaderPick] = if round == RoundIndex::FIRST { &self.picks } else { &[] };
        let neighbours = self.together.iter().flat_map(|list| list.windows(2));
        picks.iter().map(|pick| (pick.leader, pick.student)).chain(neighbours.map(|two| (two[0], two[1])))
    }
}

/// The sizes that the groups of a round have.
#[derive(Clone, Copy, Debug)]
pub struct GroupSizes {
    pub smallest: usize,
    /// Equal to `smallest`, or one more.
    pub largest: usize,
    /// How many groups have `smallest + 1` members.
    pub larger_groups: usize,
}

impl GroupSizes {
    pub fn allows(&self, size: usize) -> bool {
        (self.smallest..=self.largest).contains(&size)
    }

    pub fn is_larger(&self, size: usize) -> bool {
        size > self.smallest
    }

    /// Whether a group can grow to `size`, when `larger` groups have the larger size already.
    pub fn can_grow_to(&self, size: usize, larger: usize) -> bool {
        size <= self.smallest || (size == self.smallest + 1 && larger < self.larger_groups)
    }
}
