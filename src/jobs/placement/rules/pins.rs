//! The pins that hold: those in the files, unless the user has set or lifted one. A student who has accepted
//! their place is held there in the same way.

use std::collections::{BTreeMap, BTreeSet};

use super::input::PlacementInput;
use super::placement_rules::PlacementRules;
use super::teams::Team;
use crate::base::error::{Error, Result};
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::edits::Edit;
use crate::jobs::request::Request;

/// The place of each pinned student who takes part.
#[derive(Default)]
pub struct Pins {
    places: BTreeMap<StudentIndex, PlaceIndex>,
    /// Those whom only an answer holds.
    by_answer: BTreeSet<StudentIndex>,
}

impl Pins {
    /// Fails if a student or a team is pinned to two places.
    pub fn read(request: &Request, rules: &PlacementRules) -> Result<Self> {
        let input = &rules.input;
        if request.ignores_hard_rules {
            return Ok(Self::default());
        }

        let edited = edited_pins(request, input);
        let mut pins = BTreeMap::new();
        for &(student, place) in &input.places().pins {
            if edited.contains_key(&student) || !input.is_taking_part(student) {
                continue;
            }
            if let Some(earlier) = pins.insert(student, place)
                && earlier != place
            {
                return Err(pinned_twice(input, student, earlier, place));
            }
        }

        for (student, place) in edited {
            if let Some(place) = place
                && input.is_taking_part(student)
            {
                pins.insert(student, place);
            }
        }
        extend_to_teams(&mut pins, input)?;

        let mut places = pins.clone();
        let accepted = rules.eligibility.offers.iter().filter(|(_, offer)| offer.is_accepted);
        places.extend(accepted.map(|(student, offer)| (student, offer.stay.place)));
        extend_to_teams(&mut places, input)?;
        let by_answer = places.keys().copied().filter(|student| !pins.contains_key(student)).collect();
        Ok(Self { places, by_answer })
    }

    /// Whether the student is held by having accepted, and by no pin.
    pub fn is_by_answer(&self, student: StudentIndex) -> bool {
        self.by_answer.contains(&student)
    }

    pub fn place_of(&self, student: StudentIndex) -> Option<PlaceIndex> {
        self.places.get(&student).copied()
    }

    /// Those who are held by an answer do not count.
    pub fn count(&self) -> usize {
        self.places.len() - self.by_answer.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (StudentIndex, PlaceIndex)> {
        self.places.iter().map(|(&student, &place)| (student, place))
    }
}

/// The pins that the user made, and `None` for each that they lifted.
fn edited_pins(request: &Request, input: &PlacementInput) -> BTreeMap<StudentIndex, Option<PlaceIndex>> {
    let mut pins = BTreeMap::new();
    for (student, edit, value) in request.student_edits() {
        if !matches!(edit, Edit::Pin { .. }) {
            continue;
        }
        if value.text().is_empty() {
            pins.insert(student, None);
        } else if let Some(place) = input.places().ids.find(value.text()) {
            pins.insert(student, Some(place));
        }
    }
    pins
}

/// A pin of one member holds for the whole team.
fn extend_to_teams(pins: &mut BTreeMap<StudentIndex, PlaceIndex>, input: &PlacementInput) -> Result<()> {
    for team in input.teams.all() {
        if let Some(place) = pin_of_team(team, pins, input)? {
            pins.extend(team.members.iter().map(|&member| (member, place)));
        }
    }
    Ok(())
}

/// Fails if two members are pinned apart.
fn pin_of_team(
    team: &Team,
    pins: &BTreeMap<StudentIndex, PlaceIndex>,
    input: &PlacementInput,
) -> Result<Option<PlaceIndex>> {
    let mut pinned = team.members.iter().filter_map(|&member| Some((member, *pins.get(&member)?)));
    let Some((first, place)) = pinned.next() else { return Ok(None) };
    match pinned.find(|&(_, other_place)| other_place != place) {
        None => Ok(Some(place)),
        Some((other, other_place)) => Err(Error::Infeasible(format!(
            "{} apply together, but {} is pinned to {} and {} to {}. Remove one of the pins, or part them.",
            input.student_ids(&team.members),
            input.student_id(first),
            input.place_name(place),
            input.student_id(other),
            input.place_name(other_place)
        ))),
    }
}

fn pinned_twice(
    input: &PlacementInput,
    student: StudentIndex,
    first: PlaceIndex,
    second: PlaceIndex,
) -> Error {
    let places = input.places();
    Error::Infeasible(format!(
        "{}: {} is assigned to both {} (row {}) and {} (row {}). Remove one, or pin the student to the \
         right place.",
        places.file,
        input.student_id(student),
        input.place_id(first),
        places.rows[first],
        input.place_id(second),
        places.rows[second]
    ))
}
