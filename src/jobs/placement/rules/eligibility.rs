//! The one place that decides whether a student may take a place, and says why not.
//!
//! The model asks it about listed and off-list options alike, and so do findings, explanations, free seats,
//! audits and the independent check. A pin overrides everything here except the caps.
//!
//! A rule that goes by facts about the student belongs in `closed_reason`, with those facts in the
//! student's profile. A rule about one student and one place belongs with the forbids.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use super::caps::{Cap, CapIndex, CapList, CapReach, Caps, Stay};
use super::input::PlacementInput;
use super::offers::Offers;
use super::scoring::Valuation;
use crate::base::error::Result;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::base::lists::Lists;
use crate::edits::Edit;
use crate::input::{Input, Rankings, Requirement};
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

    /// The semesters in which the student may start, in the order in which they would try them.
    fn starts(&self, _student: StudentIndex) -> &'static [Option<u8>] {
        &[None]
    }

    /// Those of one place's `caps` that the student counts against if they start then, in the same order.
    fn caps_counting(&self, student: StudentIndex, start: Option<u8>, caps: &[CapIndex]) -> CapList;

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
    /// The student does not meet one of its requirements.
    Unmet,
    /// The student is not in its ranking, and the unranked are refused.
    Unranked,
    /// The student would count against this cap, which is too low even for them alone.
    NoSeats(CapIndex),
}

/// Why a student may not be given a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Barrier {
    Closed(ClosedReason),
    /// The job does not give students a place that they want so little.
    Unwanted,
    Forbidden,
    /// The student holds another place, which they accepted or rank at least as high.
    HoldsOffer,
}

pub struct Eligibility {
    admission: Box<dyn Admission>,
    caps: Caps,
    files: Arc<Input>,
    /// Whether there are rankings, and a place admits only those who are in its own.
    refuses_unranked: bool,
    /// The caps over each place that may be too low for one student. Most places have none.
    low_caps: Lists<CapIndex, PlaceIndex>,
    /// The user's forbids in the order of the edits, and then the vetoes in the files.
    forbids: Vec<(StudentIndex, PlaceIndex)>,
    forbid_set: HashSet<(StudentIndex, PlaceIndex)>,
    /// The place that each student was told, if a freeze or the cost of a move protects it.
    published_stays: HashMap<StudentIndex, Stay>,
    pub offers: Offers,
    /// The files' own word for a place.
    place_noun: String,
}

impl Eligibility {
    pub fn new(request: &Request, input: &PlacementInput, caps: Caps, admission: Box<dyn Admission>) -> Self {
        let mut low_caps = Lists::default();
        for of_place in caps.of_place.iter() {
            low_caps.push(
                of_place.iter().copied().filter(|&cap| caps.all[cap].max < caps.all[cap].largest_use()),
            );
        }

        let offers = Offers::read(request, input);
        let forbids = read_forbids(request, input, &offers);
        Self {
            admission,
            caps,
            files: Arc::clone(&request.input),
            refuses_unranked: request.settings.merit.refuses_unranked && request.input.rankings.is_some(),
            low_caps,
            forbid_set: forbids.iter().copied().collect(),
            forbids,
            published_stays: read_published_stays(request, input),
            offers,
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
        match self.offers.of(student) {
            // What a student was told holds, even if the rules have changed since.
            Some(offer) if offer.stay.place == place => return None,
            Some(offer) if !offer.allows(place) => return Some(Barrier::HoldsOffer),
            _ => {}
        }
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
        if place.get() >= self.low_caps.len() {
            return Some(ClosedReason::UnknownPlace);
        }
        self.refusal(student, place).or_else(|| self.too_low_cap(student, place).map(ClosedReason::NoSeats))
    }

    /// Why a known place does not take the student, whatever its caps.
    pub fn refusal(&self, student: StudentIndex, place: PlaceIndex) -> Option<ClosedReason> {
        if !self.accepts(student, place) {
            Some(ClosedReason::NotAccepted)
        } else if self.unmet_requirements(student, place).next().is_some() {
            Some(ClosedReason::Unmet)
        } else if self.admitting_rankings().is_some_and(|rankings| rankings.rank(student, place).is_none()) {
            Some(ClosedReason::Unranked)
        } else {
            None
        }
    }

    /// The widest cap that has no room for the student alone, if there is one whenever they start.
    fn too_low_cap(&self, student: StudentIndex, place: PlaceIndex) -> Option<CapIndex> {
        let low_caps = &self.low_caps[place];
        if low_caps.is_empty() {
            return None;
        }
        let mut widest = None;
        for &start in self.admission.starts(student) {
            let counted = self.admission.caps_counting(student, start, low_caps);
            let too_low = self.caps.uses(&counted).filter(|&(cap, used)| used > self.caps.all[cap].max);
            widest = Some(too_low.last()?.0);
        }
        widest
    }

    fn requirements(&self) -> &[Requirement] {
        self.files.places().map_or(&[], |places| &places.requirements)
    }

    pub fn unmet_requirements(
        &self,
        student: StudentIndex,
        place: PlaceIndex,
    ) -> impl Iterator<Item = &Requirement> {
        self.requirements().iter().filter(move |requirement| !requirement.is_met(student, place))
    }

    /// The rankings, if a student must be in a place's own to be admitted there.
    pub fn admitting_rankings(&self) -> Option<&Rankings> {
        self.files.rankings.as_ref().filter(|_| self.refuses_unranked)
    }

    /// Whether a known place is for such students at all. If not, it has no rank for them.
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

    /// The place that the student was told, if they hold it, or if moving them away from it costs something.
    pub fn published_place(&self, student: StudentIndex) -> Option<PlaceIndex> {
        let held = self.offers.of(student).map(|offer| &offer.stay);
        held.or_else(|| self.published_stays.get(&student)).map(|stay| stay.place)
    }

    /// Whether giving the student this stay, or none, takes away what they were told.
    pub fn leaves_published_stay(&self, student: StudentIndex, stay: Option<Stay>) -> bool {
        let Some(told) = self.published_stays.get(&student) else { return false };
        !stay.is_some_and(|stay| stay.place == told.place && (told.semester.is_none() || stay == *told))
    }

    pub fn profile(&self, student: StudentIndex) -> StudentProfile {
        let StudentProfile(mut facts) = self.admission.profile(student);
        facts.extend(self.requirements().iter().map(|requirement| requirement.class_of(student)));
        if self.refuses_unranked {
            facts.push(student.get());
        }
        StudentProfile(facts)
    }

    pub fn caps(&self) -> &Caps {
        &self.caps
    }

    /// The stays that the student could have at a place, in the order in which they would try them.
    pub fn stays(
        &self,
        student: StudentIndex,
        place: PlaceIndex,
    ) -> impl Iterator<Item = Stay> + Clone + use<> {
        let starts = self.admission.starts(student);
        // Whoever holds this place has it in the semester that they were told.
        let held = self.offers.of(student).map(|offer| offer.stay);
        let held = held.filter(|held| held.place == place && starts.contains(&held.semester));
        let stays = starts.iter().map(move |&semester| Stay { place, semester });
        stays.filter(move |&stay| held.is_none_or(|held| held == stay))
    }

    /// Whether the result decides the student's semester.
    pub fn is_flexible(&self, student: StudentIndex) -> bool {
        self.admission.starts(student).len() > 1
    }

    /// The caps that the student would count against at a known place.
    pub fn caps_for(&self, student: StudentIndex, stay: Stay) -> CapList {
        self.admission.caps_counting(student, stay.semester, &self.caps.of_place[stay.place])
    }

    /// Fails if `caps_for` would have to guess.
    pub fn ensure_caps_are_known(&self, student: StudentIndex, place: PlaceIndex) -> Result<()> {
        self.admission.ensure_caps_are_known(student, place)
    }

    /// Such as "level BSc" or "seats".
    pub fn cap_name(&self, cap: CapIndex) -> String {
        self.admission.cap_name(cap)
    }

    /// The rule by which a place refuses the student, such as "programme B-PSY" or "needs GPA 3.2".
    pub fn refusing_rule(&self, student: StudentIndex, place: PlaceIndex) -> String {
        if !self.accepts(student, place) {
            return self.admission.refused_trait(student, place);
        }
        match self.unmet_requirements(student, place).next() {
            Some(requirement) => format!("needs {}", requirement.demand(place)),
            None => "not ranked".into(),
        }
    }

    /// Such as "needs GPA 3.2, has 3.05". `has` is the verb for the student, with any subject.
    pub fn unmet_text(&self, student: StudentIndex, place: PlaceIndex, has: &str) -> String {
        let unmet = self.unmet_requirements(student, place).map(|requirement| {
            format!("needs {}, {has} {}", requirement.demand(place), requirement.shortfall(student, place))
        });
        unmet.collect::<Vec<_>>().join("; ")
    }

    /// Words that complete "The place is ...".
    pub fn describe(&self, student: StudentIndex, place: PlaceIndex, reason: ClosedReason) -> String {
        match reason {
            ClosedReason::UnknownPlace => format!("not a known {}", self.place_noun),
            ClosedReason::NotAccepted => format!("closed to {}", self.refusing_rule(student, place)),
            ClosedReason::Unmet => format!("closed: {}", self.unmet_text(student, place, "has")),
            ClosedReason::Unranked => "closed to those who are not in its ranking".into(),
            ClosedReason::NoSeats(cap) => match self.caps.all[cap] {
                Cap { reach: CapReach::SomeStudents, .. } => format!("closed to {}", self.cap_name(cap)),
                Cap { max: months @ 1.., .. } => format!("limited to {months} months, too few for this stay"),
                Cap { semester: Some(semester), .. } if !self.is_flexible(student) => {
                    format!("without seats in semester {semester}")
                }
                _ => "without seats".into(),
            },
        }
    }
}

fn read_forbids(
    request: &Request,
    input: &PlacementInput,
    offers: &Offers,
) -> Vec<(StudentIndex, PlaceIndex)> {
    let mut forbids = Vec::new();
    for (student, edit, _) in request.student_edits() {
        if let Edit::Forbid { place, .. } = edit
            && let Some(place) = input.places().ids.find(place)
        {
            forbids.push((student, place));
        }
    }
    let is_held = |student, place| offers.of(student).is_some_and(|offer| offer.stay.place == place);
    let vetoes = input.places().vetoes.iter().copied().filter(|&(student, place)| !is_held(student, place));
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

/// A stay has a semester only if the student could have gone in either.
fn read_published_stays(request: &Request, input: &PlacementInput) -> HashMap<StudentIndex, Stay> {
    let mut places = HashMap::default();
    let settings = &request.settings.solve;
    // In a later round the answers decide who may move.
    let moves_are_free = request.is_later_round() || (!settings.freeze && settings.move_cost <= 0.0);
    let Some(published) = request.edits.published().filter(|_| !moves_are_free) else { return places };

    for (student_id, assignment) in published.iter() {
        if let Some(place_id) = assignment.place_id()
            && let Some(student) = input.student_table().ids.find(student_id)
            && let Some(place) = input.places().ids.find(place_id)
        {
            places.insert(student, Stay { place, semester: assignment.semester() });
        }
    }
    places
}
