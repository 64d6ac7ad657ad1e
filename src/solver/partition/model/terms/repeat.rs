//! The term for repeats: a pair is charged for every meeting but its first, the history counting as one.
//! If repeats rise, a meeting is charged once for each earlier one, in the history too.

use super::tally::TermTally;
use crate::base::index::TypedIndex;
use crate::solver::partition::model::cost::PlanCost;
use crate::solver::partition::model::members::{GroupMembers, StudentInGroup};
use crate::solver::partition::problem::{GroupIndex, MemberIndex, PartitionProblem, PerMember, RoundIndex};

/// Above this many students, a table of all pairs gives way to lists, to keep memory linear.
const MOST_STUDENTS_IN_TABLE: usize = 1024;

#[derive(Default)]
pub struct RepeatTerm {
    /// The cost of one repeat; 0 if no pair can repeat.
    pub weight: PlanCost,
    /// Those whom a student met before the first round, ascending, and as often as the problem lists them.
    pub history: PerMember<Vec<MemberIndex>>,
    /// One meeting is charged for no more of the pair's other meetings than this.
    most_charged: u16,
}

impl RepeatTerm {
    pub fn new(problem: &PartitionProblem, weight: PlanCost) -> Self {
        let mut history = PerMember::from(vec![Vec::new(); problem.students]);
        for &(a, b) in &problem.met {
            history[a].push(b);
            history[b].push(a);
        }
        Self { weight, history, most_charged: if problem.repeats_rise { u16::MAX } else { 1 } }
    }

    /// About how many nanoseconds this term takes to price a swap.
    pub fn swap_effort(&self, problem: &PartitionProblem) -> usize {
        let largest = problem.sizes().largest;
        let average_history = 2 * problem.met.len() / problem.students;
        if self.weight == 0 {
            0
        } else if self.has_table(problem) {
            15 + 4 * largest
        } else if problem.rounds == 1 {
            30 + 6 * average_history
        } else {
            6 * largest * (problem.rounds + average_history.min(4))
        }
    }

    fn has_table(&self, problem: &PartitionProblem) -> bool {
        // With one round, a short history is quicker to read than a group's cells in the table.
        let is_history_shorter =
            problem.rounds == 1 && 2 * problem.met.len() < problem.students * problem.sizes().largest;
        self.weight > 0
            && problem.students <= MOST_STUDENTS_IN_TABLE
            && problem.rounds < usize::from(u16::MAX)
            && !is_history_shorter
    }
}

#[derive(Clone)]
pub struct RepeatTally<'a> {
    term: &'a RepeatTerm,
    students: usize,
    /// At `a × students + b`, the rounds that the two share, plus those of the history. It is empty where
    /// the history and the plan are read instead.
    meetings: Vec<u16>,
}

impl<'a> RepeatTally<'a> {
    pub fn empty(term: &'a RepeatTerm, problem: &PartitionProblem) -> Self {
        let students = problem.students;
        let mut meetings = Vec::new();
        if term.has_table(problem) {
            meetings = vec![0; students * students];
            for &(a, b) in &problem.met {
                meetings[a.get() * students + b.get()] += 1;
                meetings[b.get() * students + a.get()] += 1;
            }
        }
        Self { term, students, meetings }
    }

    /// The charges for the student's other meetings with the members of the group, `except` aside.
    #[inline(always)]
    fn repeats(&self, groups: &GroupMembers, member: StudentInGroup, except: Option<MemberIndex>) -> i64 {
        let StudentInGroup { student, round, group, row } = member;
        if self.meetings.is_empty() {
            // Nobody has met themselves, so to except the student is to except nobody.
            return self.repeats_without_table(groups, round, student, group, except.unwrap_or(student));
        }

        let meetings = &self.meetings[student.get() * self.students..][..self.students];
        let in_this_round = u16::from(groups.group_of(round, student) == group);
        let charges = |other: MemberIndex| {
            i64::from(meetings[other.get()].saturating_sub(in_this_round).min(self.term.most_charged))
        };
        let all: i64 = groups.in_row(row).iter().map(|&other| charges(other)).sum();
        all - except.map_or(0, charges)
    }

    fn repeats_without_table(
        &self,
        groups: &GroupMembers,
        round: RoundIndex,
        student: MemberIndex,
        group: GroupIndex,
        except: MemberIndex,
    ) -> i64 {
        if self.term.weight == 0 {
            return 0;
        }
        let history = &self.term.history[student];
        if let [group_of] = &groups.plan.raw[..] {
            return history.iter().filter(|&&met| group_of[met] == group && met != except).count() as i64;
        }

        let mut repeats = 0;
        for &other in groups.in_row(groups.row(round, group)) {
            if other != student && other != except {
                let most = usize::from(self.term.most_charged);
                let in_history = history.partition_point(|&met| met <= other)
                    - history.partition_point(|&met| met < other);
                repeats += (in_history + other_rounds_shared(groups, round, student, other)).min(most) as i64;
            }
        }
        repeats
    }

    /// Adds `change` to the meetings of a student with each member of a group that they are not in.
    #[inline(always)]
    fn change_meetings(&mut self, groups: &GroupMembers, member: StudentInGroup, change: i16) {
        if self.meetings.is_empty() {
            return;
        }
        let student = member.student.get();
        for other in groups.in_row(member.row) {
            let cell = student * self.students + other.get();
            let meetings = self.meetings[cell].wrapping_add_signed(change);
            self.meetings[cell] = meetings;
            self.meetings[other.get() * self.students + student] = meetings;
        }
    }
}

#[inline]
fn other_rounds_shared(groups: &GroupMembers, round: RoundIndex, a: MemberIndex, b: MemberIndex) -> usize {
    let others = groups.plan.iter_enumerated().filter(|&(other, _)| other != round);
    others.filter(|(_, group_of)| group_of[a] != GroupIndex::NONE && group_of[a] == group_of[b]).count()
}

impl TermTally for RepeatTally<'_> {
    #[inline(always)]
    fn join_cost(&self, groups: &GroupMembers, joining: StudentInGroup) -> PlanCost {
        self.term.weight * self.repeats(groups, joining, None)
    }

    #[inline(always)]
    fn leave_cost(&self, groups: &GroupMembers, leaving: StudentInGroup) -> PlanCost {
        -self.term.weight * self.repeats(groups, leaving, None)
    }

    #[inline(always)]
    fn swap_cost(&self, groups: &GroupMembers, a: StudentInGroup, b: StudentInGroup) -> PlanCost {
        let a_after = StudentInGroup { student: a.student, ..b };
        let b_after = StudentInGroup { student: b.student, ..a };
        let after =
            self.repeats(groups, a_after, Some(b.student)) + self.repeats(groups, b_after, Some(a.student));
        let before = self.repeats(groups, a, None) + self.repeats(groups, b, None);
        self.term.weight * (after - before)
    }

    #[inline(always)]
    fn is_conflicted(&self, groups: &GroupMembers, member: StudentInGroup) -> bool {
        self.repeats(groups, member, None) > 0
    }

    #[inline(always)]
    fn add(&mut self, groups: &GroupMembers, joining: StudentInGroup) {
        self.change_meetings(groups, joining, 1);
    }

    #[inline(always)]
    fn remove(&mut self, groups: &GroupMembers, leaving: StudentInGroup) {
        self.change_meetings(groups, leaving, -1);
    }
}
