//! The facts about a placement that the front ends look up.

use super::Placement;
use super::rules::CapField;
use crate::base::index::{PlaceIndex, StudentIndex};
use crate::input::{Choice, Places};

impl Placement {
    pub fn places(&self) -> &Places {
        self.rules().places()
    }

    pub fn student_id(&self, student: StudentIndex) -> &str {
        self.rules().student_id(student)
    }

    pub fn place_id(&self, place: PlaceIndex) -> &str {
        self.rules().place_id(place)
    }

    pub fn place_name(&self, place: PlaceIndex) -> &str {
        self.rules().place_name(place)
    }

    /// The student's list, best first. It may have choices that are no known place.
    pub fn choices(&self, student: StudentIndex) -> &[Choice] {
        self.rules().list(student)
    }

    /// Where the student's place stands on their list.
    pub fn rank_of(&self, student: StudentIndex) -> Option<u32> {
        self.worth(student).rank
    }

    pub fn is_satisfied(&self, student: StudentIndex) -> bool {
        self.worth(student).satisfied
    }

    /// "cost" or "score".
    pub fn objective_name(&self) -> &'static str {
        self.rules().objective_name()
    }

    /// The caps of a place, as the user edits them.
    pub fn cap_fields(&self, place: PlaceIndex) -> Vec<CapField> {
        self.rules().cap_fields(place)
    }

    /// Counts the students under every cap afresh, and panics if one is broken.
    #[cfg(test)]
    pub fn assert_caps_hold(&self) {
        let rules = self.rules();
        let mut used = vec![0; rules.base().caps.all.len()];
        for student in self.students() {
            let Some(place) = self.place_of(student) else { continue };
            for cap in rules.caps_for(student, place) {
                used[cap as usize] += 1;
            }
        }
        for (cap, used) in rules.base().caps.all.iter().zip(used) {
            assert!(used <= cap.max && (used >= cap.min || self.is_baseline()), "{used} against {cap:?}");
        }
    }
}
