//! The problem itself: how many students, groups and rounds, the hard rules, and what is penalised.

use std::ops::{Range, RangeInclusive};

use super::index::{
    GroupIndex, MemberIndex, MemberPair, PerGroup, PerMember, PerRound, RoundIndex, RuleIndex,
};
use super::rule::Rule;
use super::sizes::GroupSizes;
use crate::base::index::{IndexVec, TypedIndex};

/// The limit on students times rounds, and a tenth of that on the room kept for the members of groups.
const MOST_MEMBERSHIPS: usize = 5_000_000;
/// The limit on pairs that share a group, over all rounds but the first. Each may be a repeat, to be
/// priced and listed.
const MOST_PAIRS: usize = 5_000_000;

/// Students to divide into groups, once for each round.
#[derive(Clone, Debug, PartialEq)]
pub struct PartitionProblem {
    pub students: usize,
    /// From 1 to `students`.
    pub groups: usize,
    /// At least 1.
    pub rounds: usize,
    /// The size of each group. If it is empty, the sizes within a section differ by at most one.
    pub listed_sizes: Vec<usize>,
    /// Between them they have every student and every group. Empty if the students are not divided.
    pub sections: Vec<Section>,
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
    /// The pairs that met before the first round, sorted. If repeats rise, a pair is here once for each
    /// meeting, and otherwise once.
    pub met: Vec<MemberPair>,
    /// The penalty for each round in which a pair meets again.
    pub repeat_weight: f64,
    /// Whether that penalty is multiplied by the number of times that the pair has met.
    pub repeats_rise: bool,
    /// Every student, in the order in which the greedy and matching starts place them.
    pub greedy_order: Vec<MemberIndex>,
}

/// Students who are grouped among themselves. A rule's averages and shares are those of the section.
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    /// Ascending.
    pub members: Vec<MemberIndex>,
    /// The positions of its groups. There is at least one, and no more than there are members.
    pub groups: Range<usize>,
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
            listed_sizes: Vec::new(),
            sections: Vec::new(),
            fixed: vec![vec![None; students].into(); rounds].into(),
            leaders: Vec::new(),
            picks: Vec::new(),
            together: Vec::new(),
            apart: Vec::new(),
            rules: IndexVec::new(),
            met: Vec::new(),
            repeat_weight: 0.0,
            repeats_rise: false,
            greedy_order: MemberIndex::range(students).collect(),
        }
    }

    /// The sizes of a problem without sections.
    pub(in crate::solver::partition) fn sizes(&self) -> GroupSizes<'_> {
        GroupSizes::new(self.students, self.groups, &self.listed_sizes)
    }

    /// The fewest and the most members of each group.
    pub fn size_ranges(&self) -> PerGroup<RangeInclusive<usize>> {
        if self.sections.is_empty() || !self.listed_sizes.is_empty() {
            let sizes = self.sizes();
            return GroupIndex::range(self.groups)
                .map(|group| sizes.least(group)..=sizes.most(group))
                .collect();
        }
        let mut ranges = PerGroup::with_capacity(self.groups);
        for section in &self.sections {
            let sizes = GroupSizes::new(section.members.len(), section.groups.len(), &[]);
            ranges.extend(section.groups.clone().map(|_| sizes.smallest..=sizes.largest));
        }
        ranges
    }

    pub fn largest_size(&self) -> usize {
        self.size_ranges().iter().map(|range| *range.end()).max().unwrap_or(0)
    }

    /// Whether planning all rounds at once would keep neither to the time limit nor to memory.
    /// One round of even sizes is never too large, for up to `MOST_MEMBERSHIPS` students.
    pub fn is_too_large(&self) -> bool {
        let memberships = self.students.saturating_mul(self.rounds);
        let largest = self.largest_size();
        let room = largest.saturating_mul(self.groups).saturating_mul(self.rounds);
        let pairs_per_round = self.students.saturating_mul(largest.saturating_sub(1)) / 2;
        let later_pairs = pairs_per_round.saturating_mul(self.rounds.saturating_sub(1));
        memberships.max(room / 10) > MOST_MEMBERSHIPS
            || (self.repeat_weight > 0.0 && later_pairs > MOST_PAIRS)
    }

    /// Pairs who must share a group in this round: the picks, then the neighbours in each together list.
    pub fn together_pairs(&self, round: RoundIndex) -> impl Iterator<Item = (MemberIndex, MemberIndex)> {
        let picks: &[LeaderPick] = if round == RoundIndex::FIRST { &self.picks } else { &[] };
        let neighbours = self.together.iter().flat_map(|list| list.windows(2));
        picks.iter().map(|pick| (pick.leader, pick.student)).chain(neighbours.map(|two| (two[0], two[1])))
    }
}
