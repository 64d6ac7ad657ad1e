//! Made-up inputs for each job. Only whole numbers are drawn, so a seed gives the same files everywhere.

mod exchange;
mod groups;
mod popularity;
mod projects;
#[cfg(test)]
mod tests;

use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::report::to_csv;
use crate::report::{Column, Sheet};
use crate::settings::Job;
use crate::solver::partition::Dice;

const MAX_STUDENTS: usize = 1_000_000;
const DEMO_SEED: u64 = 1;

/// A file's name and its CSV bytes.
pub type MadeUpFile = (String, Vec<u8>);

pub fn simulate(job: Job, students: Option<usize>, seed: u64) -> Result<Vec<MadeUpFile>> {
    let students = students.unwrap_or(usual_size(job));
    if !(1..=MAX_STUDENTS).contains(&students) {
        return Err(Error::input(format!(
            "cannot simulate {students} students. Give a number from 1 to 1,000,000."
        )));
    }
    let dice = &mut Dice::new(seed, 0);
    match job {
        Job::Exchange => exchange::Office::new(students, dice).files(),
        Job::Projects => projects::files(students, dice),
        Job::Groups => groups::Cohort::new(students, dice)?.files(),
    }
}

/// A simulation with more to look at: flaws for the checks to find, or leaders and their picks.
pub fn demo(job: Job) -> Result<Vec<MadeUpFile>> {
    let (students, dice) = (usual_size(job), &mut Dice::new(DEMO_SEED, 0));
    match job {
        Job::Exchange => exchange::Office::new(students, dice).with_flaws().files(),
        Job::Projects => projects::files(students, dice),
        Job::Groups => groups::Cohort::new(students, dice)?.with_leaders().files(),
    }
}

fn usual_size(job: Job) -> usize {
    match job {
        Job::Exchange => 500,
        Job::Projects => 53,
        Job::Groups => 60,
    }
}

fn file(name: &str, header: impl IntoIterator<Item = impl Into<String>>, rows: Grid) -> Result<MadeUpFile> {
    let columns = header.into_iter().map(|name| Column { name: name.into(), numeric: false }).collect();
    Ok((name.into(), to_csv(&Sheet { columns, rows, ..Sheet::default() })?))
}
