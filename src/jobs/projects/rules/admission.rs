//! Who may take which place. Every place accepts every student, who counts against all its caps.

use std::sync::Arc;

use super::caps::CapOwner;
use crate::base::index::StudentIndex;
use crate::input::Projects;
use crate::jobs::placement::{Admission, CapIndex, CapList, Valuation};

pub struct ProjectAdmission {
    pub tables: Arc<Projects>,
    /// Whether a student may be given a place that does not satisfy them.
    pub places_unsatisfied: bool,
}

impl Admission for ProjectAdmission {
    fn may_give(&self, valuation: &Valuation) -> bool {
        valuation.is_satisfied || self.places_unsatisfied
    }

    fn caps_counting(&self, _student: StudentIndex, _start: Option<u8>, caps: &[CapIndex]) -> CapList {
        CapList::from_slice(caps)
    }

    fn cap_name(&self, cap: CapIndex) -> String {
        match CapOwner::of(cap, &self.tables) {
            CapOwner::Place(_) => "seats".into(),
            CapOwner::Supervisor(supervisor) => {
                format!("supervisor {}", self.tables.supervisors[supervisor].id)
            }
        }
    }
}
