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
    /// The edits that pin a student and any team of theirs, lifting the forbids that would contradict them.
    pub fn pin_proposal(&self, student: StudentIndex, place: PlaceIndex) -> Proposal {
        let party = self.party_of(student);
        let mut label = format!("Pinned {} to {}", self.input().student_ids(&party), self.place_name(place));
        let eligibility = &self.rules().eligibility;
        if let Some(reason) = eligibility.closed_reason(student, place) {
            label += &format!(", although it is {}", eligibility.describe(student, place, reason));
        }
        Proposal::new(label, party.into_iter().flat_map(|member| self.pin_changes(member, place)).collect())
    }

    pub fn is_closed_to(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        self.rules().eligibility.closed_reason(student, place).is_some()
    }

    fn pin_changes(&self, student: StudentIndex, place: PlaceIndex) -> [Change; 2] {
        let pin = Edit::pin(self.student_id(student)).to(self.place_id(place));
        [pin, (self.forbid_edit(student, place), None)]
    }

    /// The edits that make one team of these two students and those who already go with them. Pins are kept.
    pub fn join_proposal(&self, one: StudentIndex, other: StudentIndex) -> Proposal {
        let mut members = [self.party_of(one), self.party_of(other)].concat();
        members.sort_by_key(|&member| self.student_id(member));
        // No other team can have a name that is made of these members' IDs, unless it had these members.
        let name = members.iter().map(|&member| self.student_id(member)).collect::<Vec<_>>().join(" + ");
        let changes = members.iter().map(|&member| self.team_edit(member).to(&name)).collect();
        Proposal::new(format!("Joined {}", self.student_ids(&members)), changes)
    }

    /// The edit that lets a student apply alone.
    pub fn part_proposal(&self, student: StudentIndex) -> Proposal {
        Proposal::new(
            format!("{} applies alone", self.student_id(student)),
            vec![self.team_edit(student).to("")],
        )
    }

    fn team_edit(&self, student: StudentIndex) -> Edit {
        Edit::Team { student: self.student_id(student).into() }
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
