//! The command line. It holds no rule of the domain.

mod args;
mod console;
mod housekeeping;
mod questions;
mod solved;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command, Options};
use console::{complain, print};

use crate::base::error::{Error, Result};
use crate::workspace::store;
use crate::workspace::{Source, import_edits, write_files};
use crate::{simulate, tui};

const FINDINGS: u8 = 1;
const BAD_INPUT: u8 = 2;
const INFEASIBLE: u8 = 3;

pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => {
            error.to_string().lines().for_each(complain);
            return BAD_INPUT.into();
        }
        Err(help) => {
            // A closed pipe is no failure.
            let _ = help.print();
            return ExitCode::SUCCESS;
        }
    };
    dispatch(cli).unwrap_or_else(|error| {
        complain(&format!("error: {error}"));
        if matches!(error, Error::Infeasible(_)) { INFEASIBLE } else { BAD_INPUT }.into()
    })
}

fn dispatch(cli: Cli) -> Result<ExitCode> {
    match cli.command {
        None => {
            refuse_misspelt_command(&cli.paths)?;
            tui::run(cli.options.source(cli.paths)?, None, cli.options.timings)?
        }
        Some(Command::Demo { job, write: None, options, .. }) => {
            tui::run(options.source(Vec::new())?, Some(job), options.timings)?
        }
        Some(Command::Demo { job, write: Some(folder), force, .. }) => {
            write_made_up(&folder, &simulate::demo(job)?, force)?
        }
        Some(Command::Simulate { job, folder, students, seed, force }) => {
            write_made_up(
                &folder,
                &simulate::simulate(job, students.map(|students| students as usize), seed)?,
                force,
            )?;
        }
        Some(Command::Solve { run, out, changes, alternatives }) => {
            questions::solve(&run, out.as_deref(), changes, alternatives)?
        }
        Some(Command::Check { run, strict }) => {
            if questions::check(&run)? > 0 && strict {
                return Ok(FINDINGS.into());
            }
        }
        Some(Command::Explain { run, student, unsatisfied }) => {
            questions::explain(&run, &student, unsatisfied)?
        }
        Some(Command::Seats { run }) => questions::seats(&run)?,
        Some(Command::Compare { run, with }) => questions::compare(&run, with.as_deref())?,
        Some(Command::Saved { delete, json }) => housekeeping::saved(&delete, json)?,
        Some(Command::Completions { shell }) => housekeeping::completions(shell)?,
        Some(Command::Man) => housekeeping::man()?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Any first word that is no command is taken for a path.
fn refuse_misspelt_command(paths: &[std::path::PathBuf]) -> Result<()> {
    let Some(word) = paths.first().filter(|path| !path.exists()).and_then(|path| path.to_str()) else {
        return Ok(());
    };
    match crate::base::text::nearest(word, Cli::command().get_subcommands().map(clap::Command::get_name)) {
        Some(name) if name == word => {
            Err(Error::input(format!("The command comes first: matchdesk {name} …")))
        }
        Some(name) => Err(Error::input(format!(
            "There is no command, file or folder \"{word}\". Did you mean \"matchdesk {name}\"?"
        ))),
        None => Ok(()),
    }
}

fn write_made_up(folder: &std::path::Path, files: &[(String, Vec<u8>)], force: bool) -> Result<()> {
    write_files(folder, files, force)?;
    let names = crate::base::text::list(files.iter().map(|(name, _)| name), 9);
    print(format!(
        "Wrote {names} to {}. The data is made up.\n",
        crate::base::text::printable(&folder.display().to_string())
    ))
}

impl Options {
    fn source(&self, paths: Vec<std::path::PathBuf>) -> Result<Source> {
        let mut source = Source {
            paths,
            job: self.job,
            config_dir: store::config_dir(),
            config: self.config.clone(),
            imported: self.edits.as_deref().map(import_edits).transpose()?.unwrap_or_default(),
            pins: self.pin.clone(),
            forbids: self.forbid.clone(),
            withdrawals: self.withdraw.clone(),
            ..Source::default()
        };
        for setting in &self.set {
            let (name, value) = setting
                .split_once('=')
                .ok_or_else(|| Error::input(format!("--set takes KEY=VALUE, not \"{setting}\".")))?;
            source.overrides.set(name, value).map_err(|error| Error::input(format!("--set: {error}")))?;
        }
        Ok(source)
    }
}
