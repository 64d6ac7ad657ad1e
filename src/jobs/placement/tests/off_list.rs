//! A place that does not accept a student is kept from them off their list too, although students share hubs.

use std::sync::Arc;

use super::{request_for, solve};
use crate::base::control::Control;
use crate::base::index::{PlaceIndex, StudentIndex, TypedIndex};
use crate::jobs::placement::{
    Admission, CapIndex, CapList, Caps, Eligibility, OffListOption, OffListOptions, PlaceSetIndex, Placement,
    PlacementRules, Standings, StudentProfile, Valuation,
};

/// The odd places take the odd students, and the even places the even ones.
struct SameParity;

impl Admission for SameParity {
    fn accepts(&self, student: StudentIndex, place: PlaceIndex) -> bool {
        student.get() % 2 == place.get() % 2
    }

    fn profile(&self, student: StudentIndex) -> StudentProfile {
        StudentProfile::of(&[student.get() % 2])
    }

    fn may_give(&self, _valuation: &Valuation) -> bool {
        true
    }

    fn caps_counting(&self, _student: StudentIndex, _start: Option<u8>, caps: &[CapIndex]) -> CapList {
        CapList::from_slice(caps)
    }

    fn cap_name(&self, _cap: CapIndex) -> String {
        "seats".into()
    }
}

/// Offers every student any of these places.
struct Anywhere(Vec<PlaceIndex>);

impl OffListOptions for Anywhere {
    fn add_options(&self, _student: StudentIndex, options: &mut Vec<OffListOption>) {
        let placed = Valuation { is_placed: true, ..Valuation::default() };
        options.push(OffListOption::AnyOf(PlaceSetIndex::default(), placed));
    }

    fn places_in(&self, _set: PlaceSetIndex) -> &[PlaceIndex] {
        &self.0
    }
}

#[test]
fn a_hub_leads_only_to_places_that_accept_the_student() {
    let files = [
        ("projects.csv", "Project,Max\nP,1\nQ,1\nR,1\nS,9\n"),
        ("students.csv", "Student,Choice 1\na,P\nb,P\nc,P\nd,P\ne,P\nf,P\n"),
    ];
    for method in ["optimal", "first-come"] {
        let request = request_for(&files, &format!("solve.method = '{method}'"));
        let plain = solve(&request);
        let own = plain.rules();
        let caps = Caps { all: own.caps().all.clone(), of_place: own.caps().of_place.clone() };
        let rules = PlacementRules {
            input: Arc::clone(&own.input),
            eligibility: Eligibility::new(&request, &own.input, caps, Box::new(SameParity)),
            standings: Standings::new(&request, &own.input).unwrap(),
            scoring: Arc::clone(&own.scoring),
            off_list: Some(Box::new(Anywhere(plain.places().ids.indices().collect()))),
            findings: Vec::new(),
        };

        // The three even students have only the two seats of P and R, however many S has left.
        let result =
            Placement::solve(rules, Arc::clone(&plain.wording), &request, &Control::default()).unwrap();
        assert_eq!((plain.figures().placed, result.figures().placed), (6, 5), "{method}");
        for student in result.students() {
            assert!(result.place_of(student).is_none_or(|place| SameParity.accepts(student, place)));
        }
    }
}
