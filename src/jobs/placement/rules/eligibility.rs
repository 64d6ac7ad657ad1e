//! The one place that decides whether a student may take a place, and says why not.
//!
//! The model asks it about listed and off-list options alike, and so do findings, explanations, free seats,
//! audits and the independent check. A pin overrides everything here except the caps.
//!
//! A rule that goes by facts about the student belongs in `closed_reason`, with those facts in the
//! student's profile. A rule about one student and one place belongs with the forbids.

use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use super::caps::{Cap, CapIndex, CapList, CapReach, Caps};
use super::input::PlacementInput;
use super::scoring::Valuation;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::edits::Edit;
use crate::jobs::request::Request;

/// A job's own rules on whom its places take. Only `Eligibility` asks it.
pub trait Admission: Send + Sync {
    /// Whether the place takes such students at all, whatever its caps.
    fn accepts(&self, _student: StudentIndex, _place: PlaceIndex) -> bool {
        true
    }

    /// What a place that does not accept the student is closed to, such as "programme B-PSY".
    fn refused_trait(&self, _student: StudentIndex, _place: PlaceIndex) -> String {
        String::new()
    }

    /// Whether a student may be given a place that is worth this to them, without a pin.
    fn may_give(&self, valuation: &Valuation) -> bool;

    /// Those of one place's `caps` that the student counts against, in the same order.
    fn caps_counting(&self, student: StudentIndex, caps: &[CapIndex]) -> CapList;

    /// Fails if the input does not tell which caps the student would count against there.
    fn ensure_caps_are_known(&self, _student: StudentIndex, _place: PlaceIndex) -> Result<()> {
        Ok(())
    }

    /// All that `accepts` and `caps_counting` look at in a student.
    fn profile(&self, _student: StudentIndex) -> StudentProfile {
        StudentProfile::default()
    }

    /// Such as "level BSc" or "seats".
    fn cap_name(&self, cap: CapIndex) -> String;
}

/// Students with equal profiles are accepted by the same places, and count against the same caps there.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct StudentProfile(SmallVec<[usize; 4]>);

impl StudentProfile {
    pub fn of(facts: &[usize]) -> Self {
        Self(SmallVec::from_slice(facts))
    }
}

/// Why a student could not have a place even if nobody else wanted it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClosedReason {
    /// The choice names no place in the files.
    UnknownPlace,
    /// The place does not take such students.
    NotAccepted,
    /// The student would count against this cap, which is 0.
    NoSeats(CapIndex),
}

/// Why a student may not be given a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Barrier {
    Closed(ClosedReason),
    /// The job does not give students a place that they want so little.
    Unwanted,
    Forbidden,
}

pub struct Eligibility {
    admission: Box<dyn Admission>,
    caps: Caps,
    /// The caps of 0 over each place. Most places have none.
    zero_caps: Lists<CapIndex, PlaceIndex>,
    /// The user's forbids in the order of the edits, and then the vetoes in the files.
    forbids: Vec<(StudentIndex, PlaceIndex)>,
    forbid_set: HashSet<(StudentIndex, PlaceIndex)>,
    /// The place that each student was told, if a freeze or the cost of a move protects it.
    published_places: HashMap<StudentIndex, PlaceIndex>,
    /// The files' own word for a place.
    place_noun: String,
}

impl Eligibility {
    pub fn new(request: &Request, input: &PlacementInput, caps: Caps, admission: Box<dyn Admission>) -> Self {
        let mut zero_caps = Lists::default();
        for of_place in caps.of_place.iter() {
            zero_caps.push(of_place.iter().copied().filter(|&cap| caps.all[cap].max == 0));
        }

        let forbids = read_forbids(request, input);
        Self {
            admission,
            caps,
            zero_caps,
            forbid_set: forbids.iter().copied().collect(),
            forbids,
            published_places: read_published_places(request, input),
            place_noun: input.places().noun.clone(),
        }
    }

    /// What keeps the student from a place that is worth `valuation` to them. `None` if they may take it.
    pub fn barrier(
        &self,
        student: StudentIndex,
        place: PlaceIndex,
        valuation: &Valuation,
    ) -> Option<Barrier> {
        if let Some(reason) = self.closed_reason(student, place) {
            return Some(Barrier::Closed(reason));
        }
        // A student may keep a published place, however little they asked for it.
        if !self.admission.may_give(valuation) && self.published_place(student) != Some(place) {
            return Some(Barrier::Unwanted);
        }
        self.is_forbidden(student, place).then_some(Barrier::Forbidden)
    }

    /// The part of `barrier` that is the same for all students with one profile.
    pub fn closed_reason(&self, student: StudentIndex, place: PlaceIndex) -> Option<ClosedReason> {
        if place.get() >= self.zero_caps.len() {
            return Some(ClosedReason::UnknownPlace);
        }
        if !self.accepts(student, place) {
            return Some(ClosedReason::NotAccepted);
        }

        let zero_caps = &self.zero_caps[place];
        if zero_caps.is_empty() {
            return None;
        }
        let widest = self.admission.caps_counting(student, zero_caps).pop()?;
        Some(ClosedReason::NoSeats(widest))
    }

    /// Whether a known place takes such students at all, whatever its caps.
    pub fn accepts(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        self.admission.accepts(student, place)
    }

    /// The part of `barrier` that can be asked about a whole set of places with one worth.
    pub fn may_give(&self, valuation: &Valuation) -> bool {
        self.admission.may_give(valuation)
    }

    pub fn is_forbidden(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        self.forbid_set.contains(&(student, place))
    }

    pub fn forbids(&self) -> &[(StudentIndex, PlaceIndex)] {
        &self.forbids
    }

    /// The place that the student was told, if moving them away from it costs something.
    pub fn published_place(&self, student: StudentIndex) -> Option<PlaceIndex> {
        self.published_places.get(&student).copied()
    }

    pub fn profile(&self, student: StudentIndex) -> StudentProfile {
        self.admission.profile(student)
    }

    pub fn caps(&self) -> &Caps {
        &self.caps
    }

    /// The caps that the student would count against at a known place.
    pub fn caps_for(&self, student: StudentIndex, place: PlaceIndex) -> CapList {
        self.admission.caps_counting(student, &self.caps.of_place[place])
    }

    /// Fails if `caps_for` would have to guess.
    pub fn ensure_caps_are_known(&self, student: StudentIndex, place: PlaceIndex) -> Result<()> {
        self.admission.ensure_caps_are_known(student, place)
    }

    /// Such as "level BSc" or "seats".
    pub fn cap_name(&self, cap: CapIndex) -> String {
        self.admission.cap_name(cap)
    }

    /// What a place that does not accept the student is closed to, such as "programme B-PSY".
    pub fn refused_trait(&self, student: StudentIndex, place: PlaceIndex) -> String {
        self.admission.refused_trait(student, place)
    }

    /// Words that complete "The place is ...".
    pub fn describe(&self, student: StudentIndex, place: PlaceIndex, reason: ClosedReason) -> String {
        match reason {
            ClosedReason::UnknownPlace => format!("not a known {}", self.place_noun),
            ClosedReason::NotAccepted => format!("closed to {}", self.refused_trait(student, place)),
            ClosedReason::NoSeats(cap) => match self.caps.all[cap] {
                Cap { reach: CapReach::SomeStudents, .. } => format!("closed to {}", self.cap_name(cap)),
                Cap { semester: Some(semester), .. } => format!("without seats in semester {semester}"),
                Cap { semester: None, .. } => "without seats".into(),
            },
        }
    }
}

fn read_forbids(request: &Request, input: &PlacementInput) -> Vec<(StudentIndex, PlaceIndex)> {
    let mut forbids = Vec::new();
    for (student, edit, _) in request.student_edits() {
        if let Edit::Forbid { place, .. } = edit
            && let Some(place) = input.places().ids.find(place)
        {
            forbids.push((student, place));
        }
    }
    let vetoes = input.places().vetoes.iter().copied();
    forbids.extend(vetoes.filter(|&(student, place)| !is_pinned_there(request, input, student, place)));
    forbids
}

/// A pin overrides a veto, which the user could otherwise only lift by editing the file.
fn is_pinned_there(
    request: &Request,
    input: &PlacementInput,
    student: StudentIndex,
    place: PlaceIndex,
) -> bool {
    let places = input.places();
    match request.edits.get(&Edit::pin(input.student_id(student))) {
        Some(pin) => places.ids.find(pin.text()) == Some(place),
        None => places.pins.contains(&(student, place)),
    }
}

fn read_published_places(request: &Request, input: &PlacementInput) -> HashMap<StudentIndex, PlaceIndex> {
    let mut places = HashMap::default();
    let settings = &request.settings.solve;
    let moves_are_free = !settings.freeze && settings.move_cost <= 0.0;
    let Some(published) = request.edits.published().filter(|_| !moves_are_free) else { return places };

    for (student_id, assignment) in published.iter() {
        if let Some(place_id) = assignment.place_id()
            && let Some(student) = input.student_table().ids.find(student_id)
            && let Some(place) = input.places().ids.find(place_id)
        {
            places.insert(student, place);
        }
    }
    places
}
