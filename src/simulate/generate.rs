//! Makes the files of a simulation or a demo, for any job.

use super::exchange::MadeUpExchange;
use super::file::MadeUpFile;
use super::groups::MadeUpCohort;
use super::projects::MadeUpDepartment;
use super::random::RandomStream;
use crate::base::error::{Error, Result};
use crate::settings::Job;

pub const MAX_STUDENTS: usize = 1_000_000;
const DEMO_SEED: u64 = 1;

/// An input without flaws. Unless `students` is given, it has the usual size for the job.
pub fn simulate(job: Job, students: Option<usize>, seed: u64) -> Result<Vec<MadeUpFile>> {
    let students = students.unwrap_or(usual_size(job));
    if !(1..=MAX_STUDENTS).contains(&students) {
        return Err(Error::input(format!(
            "cannot simulate {students} students. Give a number from 1 to 1,000,000."
        )));
    }

    let random = &mut RandomStream::new(seed, 0);
    match job {
        Job::Exchange => MadeUpExchange::new(students, random).files(),
        Job::Projects => MadeUpDepartment::with_seats_for(students).files(random),
        Job::Groups => MadeUpCohort::new(students, random)?.files(),
    }
}

/// A simulation with more to look at: flaws for the checks to find, names and grades, seminars, or leaders and their picks.
pub fn demo(job: Job) -> Result<Vec<MadeUpFile>> {
    let students = usual_size(job);
    let random = &mut RandomStream::new(DEMO_SEED, 0);
    match job {
        Job::Exchange => MadeUpExchange::new(students, random).with_flaws().with_particulars(random).files(),
        Job::Projects => MadeUpDepartment::with_seats_for(students).with_seminars().files(random),
        Job::Groups => MadeUpCohort::new(students, random)?.with_leaders().files(),
    }
}

fn usual_size(job: Job) -> usize {
    match job {
        Job::Exchange => 500,
        Job::Projects => 53,
        Job::Groups => 60,
    }
}
