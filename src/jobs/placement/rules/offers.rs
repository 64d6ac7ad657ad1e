//! The places that students were told and still hold in a later round, because they accepted or wait.
//!
//! An offer gives way only to what the user has decided about it: a pin to another place, a forbid, or
//! closing the place.

use foldhash::HashMap;

use super::caps::Stay;
use super::input::PlacementInput;
use crate::base::error::Finding;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::edits::Edit;
use crate::jobs::request::Request;
use crate::settings::Reply;

pub struct Offer {
    /// It has a semester only if the student could have gone in either.
    pub stay: Stay,
    pub is_accepted: bool,
    /// The places that a student who waits ranks higher.
    better: Vec<PlaceIndex>,
}

impl Offer {
    /// Whether the student may end at this place.
    pub fn allows(&self, place: PlaceIndex) -> bool {
        place == self.stay.place || self.better.contains(&place)
    }
}

#[derive(Default)]
pub struct Offers {
    held: HashMap<StudentIndex, Offer>,
    /// About the answers that have no effect.
    pub findings: Vec<Finding>,
}

impl Offers {
    pub fn read(request: &Request, input: &PlacementInput) -> Self {
        let mut offers = Self { held: HashMap::default(), findings: idle_answers(request) };
        if !request.is_later_round() {
            return offers;
        }
        let pins_in_files: HashMap<StudentIndex, PlaceIndex> = input.places().pins.iter().copied().collect();
        let students = input.student_table();
        for (id, assignment, reply) in request.edits.told_places() {
            let Some(student) = students.ids.find(id).filter(|&student| input.is_taking_part(student)) else {
                continue;
            };
            let told = assignment.place_id().unwrap_or_default();
            let Some(place) = input.places().ids.find(told) else {
                let message =
                    format!("{id} was told \"{told}\", which is not in the files, so they compete again.");
                offers.findings.push(students.finding(student, None, message));
                continue;
            };
            let party = input.teams.party_of(student);
            if party.iter().any(|&member| is_overruled(request, input, &pins_in_files, member, place)) {
                continue;
            }
            let is_accepted = reply.unwrap_or(request.settings.rounds.silence) == Reply::Accepted;
            let better = if is_accepted { Vec::new() } else { ranked_higher(input, student, place) };
            let stay = Stay { place, semester: assignment.semester() };
            offers.held.insert(student, Offer { stay, is_accepted, better });
        }
        offers
    }

    pub fn of(&self, student: StudentIndex) -> Option<&Offer> {
        if self.held.is_empty() { None } else { self.held.get(&student) }
    }

    /// In no order.
    pub fn iter(&self) -> impl Iterator<Item = (StudentIndex, &Offer)> {
        self.held.iter().map(|(&student, offer)| (student, offer))
    }
}

fn is_overruled(
    request: &Request,
    input: &PlacementInput,
    pins_in_files: &HashMap<StudentIndex, PlaceIndex>,
    student: StudentIndex,
    place: PlaceIndex,
) -> bool {
    let (edits, student_id, place_id) = (&request.edits, input.student_id(student), input.place_id(place));
    let pin = match edits.get(&Edit::pin(student_id)) {
        Some(pin) => input.places().ids.find(pin.text()),
        None => pins_in_files.get(&student).copied(),
    };
    pin.is_some_and(|pin| pin != place)
        || edits.get(&Edit::Close { place: place_id.into() }).is_some()
        || edits.get(&Edit::Forbid { student: student_id.into(), place: place_id.into() }).is_some()
}

fn ranked_higher(input: &PlacementInput, student: StudentIndex, place: PlaceIndex) -> Vec<PlaceIndex> {
    let choices = input.written_choices(student);
    let own_rank = choices.iter().find(|choice| choice.place == place).map_or(u32::MAX, |choice| choice.rank);
    let higher = choices.iter().filter(|choice| choice.rank < own_rank && input.is_wanted(choice));
    higher.map(|choice| choice.place).collect()
}

fn idle_answers(request: &Request) -> Vec<Finding> {
    let later = request.student_edits().filter(|(_, edit, _)| edit.is_of_later_round());
    let Some(published) = request.edits.published() else {
        let message = "Nothing is published, so the answers and second lists do not count.";
        return later.take(1).map(|_| Finding::new(message)).collect();
    };
    let mut findings = Vec::new();
    for (student, edit, value) in later {
        if let Edit::Answer { student: id } = edit
            && Reply::named(value.text()) == Some(Reply::Accepted)
            && published.get(id).is_none_or(|told| told.is_unmatched())
        {
            let message =
                format!("{id} has accepted, but was told no place. They compete with the unplaced.");
            findings.push(request.input.students.finding(student, None, message));
        }
    }
    findings
}
