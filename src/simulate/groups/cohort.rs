//! A made-up cohort: its students, who arrive in intakes, and the modules that they have done.

use super::module::{PastModule, pairs_met};
use super::student::{CohortStudent, admit};
use crate::base::error::Result;
use crate::base::index::{IndexVec, StudentIndex};
use crate::simulate::random::RandomStream;

const INTAKES: usize = 4;
/// How many of the intakes have arrived when each module starts.
const INTAKES_PRESENT: [usize; 5] = [1, 2, 2, 3, 4];
const GROUP_SIZE: usize = 5;

pub struct MadeUpCohort {
    /// The students, in the order of their arrival.
    pub(super) students: IndexVec<StudentIndex, CohortStudent>,
    pub(super) modules: Vec<PastModule>,
}

impl MadeUpCohort {
    pub fn new(size: usize, random: &mut RandomStream) -> Result<Self> {
        let mut students = admit(size, random);
        // Every module has as many groups as the full cohort needs, as if the missing intakes' seats were
        // taken by students who have left since.
        let group_count = size.div_ceil(GROUP_SIZE);

        let mut modules = Vec::new();
        for intakes in INTAKES_PRESENT {
            let present = &mut students.raw[..(size * intakes).div_ceil(INTAKES)];
            let seed = random.below(u32::MAX as usize) as u64;
            modules.push(PastModule::form(present, group_count, &pairs_met(&modules), seed)?);
            for student in present {
                student.modules_done += 1;
            }
        }
        Ok(Self { students, modules })
    }
}
