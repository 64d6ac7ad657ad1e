//! Gives the demo's cohort its leaders and their picks.

use super::cohort::MadeUpCohort;
use super::module::{PairMet, pairs_met};
use crate::base::index::StudentIndex;

/// What a leader and a later student have in common.
#[derive(Clone, Copy, PartialEq)]
struct CommonGround {
    have_met: bool,
    are_compatriots: bool,
}

/// For each leader, the kind of student whom they pick. The first two picks break a rule, so that the demo has a
/// penalty that cannot be avoided.
const PICKS: [Option<CommonGround>; 4] = [
    Some(CommonGround { have_met: true, are_compatriots: false }),
    Some(CommonGround { have_met: false, are_compatriots: true }),
    Some(CommonGround { have_met: false, are_compatriots: false }),
    None,
];

impl MadeUpCohort {
    pub fn with_leaders(mut self) -> Self {
        let met = pairs_met(&self.modules);
        for wanted in PICKS {
            let free = self.neither_leaders_nor_picked();
            let Some(wanted) = wanted else {
                if let Some(&leader) = free.first() {
                    self.students[leader].is_leader = true;
                }
                continue;
            };

            if let Some((leader, pick)) = self.find_leader_and_pick(&free, wanted, &met) {
                self.students[leader].is_leader = true;
                self.students[pick].picked_by = Some(leader);
            }
        }
        self
    }

    fn neither_leaders_nor_picked(&self) -> Vec<StudentIndex> {
        let free = self
            .students
            .iter_enumerated()
            .filter(|(_, student)| !student.is_leader && student.picked_by.is_none());
        free.map(|(index, _)| index).collect()
    }

    /// The first of the `free` students who can pick a later one as wanted, with the last such pick.
    fn find_leader_and_pick(
        &self,
        free: &[StudentIndex],
        wanted: CommonGround,
        met: &[PairMet],
    ) -> Option<(StudentIndex, StudentIndex)> {
        for (position, &leader) in free.iter().enumerate() {
            for &pick in free[position + 1..].iter().rev() {
                let common = CommonGround {
                    have_met: met.binary_search(&(leader, pick)).is_ok(),
                    are_compatriots: self.students[leader].nationality == self.students[pick].nationality,
                };
                if common == wanted {
                    return Some((leader, pick));
                }
            }
        }
        None
    }
}
