//! The edits that one key makes from a page: a pin, one more seat, or another matching.

use std::sync::Arc;

use crate::base::index::{PlaceIndex, StudentIndex};
use crate::edits::{Assignment, Assignments, Change, Edit};
use crate::jobs::placement::explain::{Alternative, ExtraSeat, StudentMove};
use crate::jobs::placement::matching::Matching;
use crate::jobs::placement::result::Placement;
use crate::report::Proposal;

/// A matching by IDs, as it is saved and as a re-solve stays close to it.
pub fn assignments_of(matching: &Matching) -> Assignments {
    let input = &matching.rules().input;
    matching
        .students()
        .map(|student| {
            let place_id = matching.place_of(student).map(|place| input.place_id(place));
            let assignment = match place_id.zip(matching.chosen_semester(student)) {
                Some((place_id, semester)) => Assignment::in_semester(place_id, semester),
                None => Assignment::at(place_id),
            };
            (input.student_id(student).to_owned(), assignment)
        })
        .collect()
}

impl Placement {
    /// The edits that pin a student, lifting a forbid that would contradict them.
    pub fn pin_proposal(&self, student: StudentIndex, place: PlaceIndex) -> Proposal {
        let label = format!("Pinned {} to {}", self.student_id(student), self.place_name(place));
        Proposal::new(label, self.pin_changes(student, place).into())
    }

    fn pin_changes(&self, student: StudentIndex, place: PlaceIndex) -> [Change; 2] {
        let pin = Edit::pin(self.student_id(student)).to(self.place_id(place));
        [pin, (self.forbid_edit(student, place), None)]
    }

    fn forbid_edit(&self, student: StudentIndex, place: PlaceIndex) -> Edit {
        Edit::Forbid { student: self.student_id(student).into(), place: self.place_id(place).into() }
    }

    /// The edits that raise the caps of an extra seat.
    pub(super) fn extra_seat_proposal(&self, label: &str, seat: &ExtraSeat) -> Proposal {
        let mut changes = Vec::new();
        for &cap in &seat.raised_caps {
            let (owner, edited) = self.wording.edited_maximum(cap);
            let raised = self.rules().cap(cap).raised_max();
            changes.push(Edit::Cap { place: owner.into(), cap: edited }.to(raised.to_string()));
        }
        Proposal::new(label, changes)
    }

    /// Makes another matching the result. `moves` are those that lead to it.
    pub(super) fn adoption_proposal(
        &self,
        name: &str,
        other: &Alternative,
        moves: &[StudentMove],
    ) -> Proposal {
        // An equally good matching needs no edits, because a re-solve stays as close to it as it can.
        let changes = if other.is_equally_good { Vec::new() } else { self.changes_forcing(moves) };
        let assignments = Some(Arc::new(assignments_of(&other.matching)));
        Proposal { label: format!("Adopted matching {name}"), changes, assignments }
    }

    /// A pin for each student who gets a place, and a forbid for each who loses theirs.
    fn changes_forcing(&self, moves: &[StudentMove]) -> Vec<Change> {
        let mut changes = Vec::new();
        for moved in moves {
            if let Some(place) = moved.to {
                changes.extend(self.pin_changes(moved.student, place));
            } else if let Some(place) = moved.from {
                changes.push(self.forbid_edit(moved.student, place).to(""));
            }
        }
        changes
    }
}
