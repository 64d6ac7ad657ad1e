//! What the user does to a plan by hand: move, swap, lock and accept.

use std::sync::Arc;

use super::Grouping;
use crate::base::index::StudentIndex;
use crate::edits::{Assignment, Change, Edit, EditValue, Edits};
use crate::jobs::Report;
use crate::report::Proposal;
use crate::solver::partition::{self, Step};

/// A move or a swap, with its change in penalty.
pub struct HandMove {
    pub group: u32,
    pub partner: Option<StudentIndex>,
    pub delta: f64,
}

impl Grouping {
    fn pin(&self, round: u32, student: StudentIndex) -> Edit {
        Edit::Pin { student: self.student_id(student).into(), round }
    }

    pub fn lock(&self, round: u32, student: StudentIndex, group: u32) -> Change {
        self.pin(round, student).to((group + 1).to_string())
    }

    pub fn is_locked(&self, edits: &Edits, round: u32, student: StudentIndex) -> bool {
        edits
            .get(&self.pin(round, student))
            .map_or_else(|| self.is_fixed_in_file(round, student), |group| !group.text().is_empty())
    }

    fn is_fixed_in_file(&self, round: u32, student: StudentIndex) -> bool {
        let crate::input::JobTables::Groups(roster) = &self.request().input.tables else { return false };
        round == 0
            && self.setup.history.accepted().is_empty()
            && roster.fixed.iter().any(|fixed| fixed.0 == student)
    }

    /// A `Group` cell is lifted by a blank pin.
    pub fn unlock(&self, round: u32, student: StudentIndex) -> Change {
        if self.is_fixed_in_file(round, student) {
            self.pin(round, student).to("")
        } else {
            (self.pin(round, student), None)
        }
    }

    /// Best first. The student's own lock gives way; every other hard rule holds.
    pub fn options(&self, round: u32, student: StudentIndex) -> Vec<HandMove> {
        let Some(position) = self.setup.position[student] else { return Vec::new() };
        let mut problem = self.setup.problem.clone();
        problem.fixed[round as usize][position as usize] = None;
        let steps = partition::steps(&problem, &self.solved.plan, round as usize, position)
            .into_iter()
            .filter(|step| step.allowed);
        steps
            .map(|Step { group, partner, delta, .. }| HandMove {
                group,
                partner: partner.map(|p| self.setup.members[p as usize]),
                delta,
            })
            .collect()
    }

    /// Those who move are locked, so that a re-solve does not move them back.
    pub fn moved(&self, round: u32, student: StudentIndex, step: &HandMove) -> Proposal {
        let from = self.group(round, student).unwrap_or_default();
        let (mut assignments, mut changes) = (self.assignments(), Vec::new());
        for (student, group) in
            [(student, step.group)].into_iter().chain(step.partner.map(|partner| (partner, from)))
        {
            let groups = (0..self.rounds()).map(|other| {
                if other == round { group } else { self.group(other, student).unwrap_or_default() }
            });
            assignments.insert(self.student_id(student).into(), Assignment::in_groups(groups));
            changes.push(self.lock(round, student, group));
        }
        let label = match step.partner {
            Some(partner) => {
                format!("Swapped and locked {} and {}", self.student_id(student), self.student_id(partner))
            }
            None => format!("Moved {} to group {} and locked them", self.student_id(student), step.group + 1),
        };
        Proposal { label, changes, assignments: Some(Arc::new(assignments)) }
    }

    /// The first planned round becomes history, and the later ones move up with their locks.
    pub fn accepted(&self, edits: &Edits) -> Proposal {
        let round = self.as_past(0);
        let label = format!("Accepted {}", round.name);
        let pins = || {
            edits.iter().filter_map(|(edit, value)| {
                if let Edit::Pin { student, round } = edit { Some((student, *round, value)) } else { None }
            })
        };
        let mut changes: Vec<Change> =
            pins().map(|(student, round, _)| (Edit::Pin { student: student.clone(), round }, None)).collect();
        changes.extend(pins().filter_map(|(student, round, value)| {
            Some((Edit::Pin { student: student.clone(), round: round.checked_sub(1)? }, Some(value.clone())))
        }));
        let number = (0..)
            .find(|&number| {
                edits
                    .iter()
                    .all(|(edit, _)| !matches!(edit, Edit::Accepted { number: taken } if *taken >= number))
            })
            .unwrap_or_default();
        changes.push((Edit::Accepted { number }, Some(EditValue::Round(Arc::new(round)))));
        if self.rounds() > 1 {
            changes.push(Edit::setting("groups.rounds").to((self.rounds() - 1).to_string()));
        }
        let later = self.assignments().into_iter().filter_map(|(student, assignment)| {
            let later = assignment.groups().split_off(1);
            (!later.is_empty()).then(|| (student, Assignment::in_groups(later)))
        });
        Proposal { label, changes, assignments: Some(Arc::new(later.collect())) }
    }
}
