//! From the program's arguments to the command that they name, and from its end to an exit status.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use super::args::{Cli, Command};
use super::commands;
use super::console::print_to_stderr;
use super::questions::print_question;
use crate::base::error::{Error, Result};
use crate::base::text::nearest;
use crate::tui;

const EXIT_FINDINGS: u8 = 1;
const EXIT_BAD_INPUT: u8 = 2;
const EXIT_INFEASIBLE: u8 = 3;

/// Runs the program. The first argument is the program's own name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => return report_usage(&error),
    };
    let wants_json = cli.command.as_ref().is_some_and(Command::wants_json);
    let status = match cli.command {
        Some(command) => run_command(command),
        None => open_app(cli),
    };
    status.unwrap_or_else(|error| report_error(&error, wants_json))
}

/// clap hands back the help and the version as errors too.
fn report_usage(usage: &clap::Error) -> ExitCode {
    if !usage.use_stderr() {
        // A closed pipe is no failure.
        let _ = usage.print();
        return ExitCode::SUCCESS;
    }

    for line in usage.to_string().lines() {
        print_to_stderr(line);
    }
    EXIT_BAD_INPUT.into()
}

fn report_error(error: &Error, wants_json: bool) -> ExitCode {
    print_to_stderr(&format!("error: {error}"));
    if let Error::Unclear(_, question) = error {
        print_question(question, wants_json);
    }
    match error {
        Error::Infeasible(_) => EXIT_INFEASIBLE.into(),
        _ => EXIT_BAD_INPUT.into(),
    }
}

fn open_app(cli: Cli) -> Result<ExitCode> {
    refuse_misspelt_command(&cli.paths)?;
    tui::run(cli.flags.source(cli.paths)?, None, cli.flags.timings)?;
    Ok(ExitCode::SUCCESS)
}

fn run_command(command: Command) -> Result<ExitCode> {
    match command {
        Command::Demo { job, write: None, flags, .. } => {
            tui::run(flags.source(Vec::new())?, Some(job), flags.timings)?;
        }
        Command::Demo { job, write: Some(folder), force, .. } => commands::write_demo(job, &folder, force)?,
        Command::Simulate { job, folder, students, seed, force } => {
            commands::simulate(job, students, seed, &folder, force)?;
        }
        Command::Solve { args, export, alternatives } => commands::solve(&args, &export, alternatives)?,
        Command::Letters { args, out, template, changes, filter } => {
            commands::letters(&args, &out, template, changes, filter.as_deref())?;
        }
        Command::Nominations { args, out, filter } => commands::nominations(&args, &out, filter.as_deref())?,
        Command::Check { args, strict } => {
            let findings = commands::check(&args)?;
            if strict && findings > 0 {
                return Ok(EXIT_FINDINGS.into());
            }
        }
        Command::Explain { args, student, unsatisfied } => commands::explain(&args, &student, unsatisfied)?,
        Command::Seats { args } => commands::seats(&args)?,
        Command::Compare { args, with } => commands::compare(&args, with.as_deref())?,
        Command::Saved { delete, json } => commands::saved(&delete, json)?,
        Command::Completions { shell } => commands::completions(shell)?,
        Command::Man => commands::man()?,
    }
    Ok(ExitCode::SUCCESS)
}

/// clap takes any first word that is no command for a path. If no such path exists, a command may be meant.
fn refuse_misspelt_command(paths: &[PathBuf]) -> Result<()> {
    let Some(word) = paths.first().filter(|path| !path.exists()).and_then(|path| path.to_str()) else {
        return Ok(());
    };

    let grammar = Cli::command();
    match nearest(word, grammar.get_subcommands().map(clap::Command::get_name)) {
        Some(name) if name == word => {
            Err(Error::input(format!("The command comes first: matchdesk {name} …")))
        }
        Some(name) => Err(Error::input(format!(
            "There is no command, file or folder \"{word}\". Did you mean \"matchdesk {name}\"?"
        ))),
        None => Ok(()),
    }
}
