//! What the user does to a plan by hand: lock, move, swap and accept. Each gives edits to be made.

use std::sync::Arc;

use super::grouping::Grouping;
use crate::base::index::{StudentIndex, TypedIndex};
use crate::edits::{Assignment, Assignments, Change, Edit, EditValue, Edits};
use crate::input::JobTables;
use crate::jobs::Report;
use crate::report::Proposal;
use crate::solver::partition::{self, RoundIndex};

/// A way to take one student to another group.
pub struct HandMove {
    pub group: u32,
    /// Who swaps with them; `None` if they go alone.
    pub partner: Option<StudentIndex>,
    /// The change in the penalty.
    pub delta: f64,
}

impl Grouping {
    /// Pins a student to a group.
    pub fn lock(&self, round: u32, student: StudentIndex, group: u32) -> Change {
        self.pin(round, student).to((group + 1).to_string())
    }

    /// Removes a student's pin. A `Group` cell is lifted by a blank pin instead.
    pub fn unlock(&self, round: u32, student: StudentIndex) -> Change {
        let pin = self.pin(round, student);
        if self.is_fixed_in_file(round, student) { pin.to("") } else { (pin, None) }
    }

    /// Whether the student is fixed under `edits`, which may be newer than this result.
    pub fn is_locked(&self, edits: &Edits, round: u32, student: StudentIndex) -> bool {
        match edits.get(&self.pin(round, student)) {
            Some(group) => !group.text().is_empty(),
            None => self.is_fixed_in_file(round, student),
        }
    }

    /// The moves open to a student, the best first. Their own lock gives way; every other hard rule holds.
    pub fn hand_moves(&self, round: u32, student: StudentIndex) -> Vec<HandMove> {
        let members = &self.setup.members;
        let Some(member) = members.find(student) else { return Vec::new() };
        let round = RoundIndex::new(round.get());
        let mut problem = self.setup.problem.clone();
        problem.fixed[round][member] = None;

        let mut moves = Vec::new();
        for priced in partition::hand_moves(&problem, &self.solved.plan, round, member) {
            if priced.allowed {
                let partner = priced.partner.map(|partner| members.students[partner]);
                moves.push(HandMove { group: u32::new(priced.group.get()), partner, delta: priced.delta });
            }
        }
        moves
    }

    /// Makes a move. Those who move are locked, so that the next solve does not move them back.
    pub fn make_move(&self, round: u32, student: StudentIndex, hand_move: &HandMove) -> Proposal {
        let id = self.student_id(student);
        let mut destinations = vec![(student, hand_move.group)];
        let label = match hand_move.partner {
            Some(partner) => {
                destinations.push((partner, self.group(round, student).unwrap_or_default()));
                format!("Swapped and locked {id} and {}", self.student_id(partner))
            }
            None => format!("Moved {id} to group {} and locked them", hand_move.group + 1),
        };

        let mut assignments = self.assignments();
        let mut changes = Vec::new();
        for (student, group) in destinations {
            assignments
                .insert(self.student_id(student).into(), self.assignment_after_move(round, student, group));
            changes.push(self.lock(round, student, group));
        }
        Proposal { label, changes, assignments: Some(Arc::new(assignments)) }
    }

    /// Accepts the first planned round. It becomes history, and the later ones move up with their locks.
    pub fn accept_round(&self, edits: &Edits) -> Proposal {
        let round = self.as_past_round(0);
        let label = format!("Accepted {}", round.name);

        let mut changes = pins_one_round_earlier(edits);
        let number = next_accepted_number(edits);
        changes.push((Edit::Accepted { number }, Some(EditValue::Round(Arc::new(round)))));
        if self.rounds() > 1 {
            changes.push(Edit::setting("groups.rounds").to((self.rounds() - 1).to_string()));
        }
        Proposal { label, changes, assignments: Some(Arc::new(self.assignments_of_later_rounds())) }
    }

    fn pin(&self, round: u32, student: StudentIndex) -> Edit {
        Edit::Pin { student: self.student_id(student).into(), round }
    }

    /// Whether the student has a `Group` cell that still holds. Those are for the first round only.
    fn is_fixed_in_file(&self, round: u32, student: StudentIndex) -> bool {
        let JobTables::Groups(roster) = &self.setup.request.input.tables else { return false };
        let is_first_round = round == 0 && self.setup.history.accepted().is_empty();
        is_first_round && roster.fixed.iter().any(|&(fixed, _)| fixed == student)
    }

    fn assignment_after_move(&self, round: u32, student: StudentIndex, group: u32) -> Assignment {
        let group_in =
            |other| if other == round { group } else { self.group(other, student).unwrap_or_default() };
        Assignment::in_groups((0..self.rounds()).map(group_in))
    }

    /// The plan without its first round. It is empty if there is no other.
    fn assignments_of_later_rounds(&self) -> Assignments {
        if self.rounds() == 1 {
            return Assignments::new();
        }
        let mut assignments = self.assignments();
        for assignment in assignments.values_mut() {
            *assignment = Assignment::in_groups(assignment.groups().into_iter().skip(1));
        }
        assignments
    }
}

/// Removes every pin, and then sets each again for the round before, if there is one.
fn pins_one_round_earlier(edits: &Edits) -> Vec<Change> {
    let mut removed = Vec::new();
    let mut set = Vec::new();
    for (edit, value) in edits.iter() {
        let Edit::Pin { student, round } = edit else { continue };
        removed.push((edit.clone(), None));
        if let Some(round) = round.checked_sub(1) {
            set.push((Edit::Pin { student: student.clone(), round }, Some(value.clone())));
        }
    }
    removed.into_iter().chain(set).collect()
}

/// A number above that of every round accepted so far.
fn next_accepted_number(edits: &Edits) -> u32 {
    let mut next = 0;
    for (edit, _) in edits.iter() {
        if let Edit::Accepted { number } = edit {
            next = next.max(number.saturating_add(1));
        }
    }
    next
}
