//! From a mapping to a job's input. A reader never guesses what a column is: it reads the cells, and says what
//! is wrong with them.

mod amounts;
mod choices;
mod context;
mod exchange;
mod groups;
mod places;
mod projects;
mod rankings;
mod requirements;
mod students;

pub use choices::{Choosable, read_choices};
pub use context::ReadContext;
pub use exchange::faculty_question;
pub use students::{StudentDirectory, StudentRows};

use super::data::{JobTables, Rankings, Students};
use super::mapping::{JobMapping, Mapping};
use crate::base::control::Control;
use crate::base::error::{Finding, Result};
use crate::settings::Reading;

/// What the tables say.
pub struct Contents {
    pub students: Students,
    pub tables: JobTables,
    pub rankings: Option<Rankings>,
    pub findings: Vec<Finding>,
}

pub fn read(mapping: Mapping, reading: &Reading, control: &Control) -> Result<Contents> {
    let mut context = ReadContext { reading, control, findings: Vec::new() };
    let rows = StudentRows::read(&mapping.students, &mut context)?;
    let (students, tables) = match mapping.job {
        JobMapping::Exchange(job) => exchange::read(rows, *job, &mut context)?,
        JobMapping::Projects(job) => projects::read(rows, *job, &mut context)?,
        JobMapping::Groups(history) => groups::read(rows, history, &mut context)?,
    };
    let rankings = rankings::read_rankings(&mapping.rankings, &students, &tables, &mut context)?;
    Ok(Contents { students, tables, rankings, findings: context.findings })
}
