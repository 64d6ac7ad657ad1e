//! `matchdesk simulate` and `matchdesk demo --write`: made-up input, written to a folder.

use std::path::Path;

use crate::base::error::Result;
use crate::base::text::{list, printable};
use crate::cli::console::print;
use crate::settings::Job;
use crate::simulate::{self, MadeUpFile};
use crate::workspace::write_files;

pub fn simulate(job: Job, students: Option<u32>, seed: u64, folder: &Path, force: bool) -> Result<()> {
    let students = students.map(|students| students as usize);
    write_and_report(folder, &simulate::simulate(job, students, seed)?, force)
}

pub fn write_demo(job: Job, folder: &Path, force: bool) -> Result<()> {
    write_and_report(folder, &simulate::demo(job)?, force)
}

fn write_and_report(folder: &Path, files: &[MadeUpFile], force: bool) -> Result<()> {
    write_files(folder, files, force)?;

    let names = list(files.iter().map(|(name, _)| name), files.len());
    let folder = folder.display().to_string();
    print(format!("Wrote {names} to {}. The data is made up.\n", printable(&folder)))
}
