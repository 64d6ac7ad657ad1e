//! The command line's grammar. Scripts rely on its commands and flags, so those never change.
//!
//! clap prints the doc comments in this file as help, so the notes for programmers are plain comments.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};

use crate::base::error::{Error, Result};
use crate::settings::Job;
use crate::workspace::{Platform, RoundFiles, Source, import_edits, store};

const EXAMPLES: &str = "\
Examples:
  matchdesk demo                          try it on made-up data
  matchdesk applications/                 open a folder of CSV files or workbooks
  matchdesk solve applications/ --out matching.xlsx
  matchdesk solve applications/ --set exchange.priority_factor=5 --pin 1042=500101 --json
  matchdesk letters applications/ --out letters/
  matchdesk solve applications/ --after matching.xlsx --answers answers.csv
  matchdesk explain applications/ --student 1042
  matchdesk compare applications/ --with by-hand.xlsx

Exit status: 0 done, 1 findings under check --strict, 2 bad input or usage, 3 infeasible.
Settings and saved work are in the config directory; MATCHDESK_CONFIG_DIR moves it.";

pub const ABOUT: &str = "\
Decide which student goes where: exchange places, projects and groups

With PATHs it opens the app on those files or folders, solved. With none it offers recent work, a file \
picker and the demos. The headers of the tables tell which job it is.";

#[derive(Parser)]
#[command(name = "matchdesk", bin_name = "matchdesk", version, about = ABOUT, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Input files, or folders that hold them
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub flags: SharedFlags,
}

// The flags that the app shares with every command that reads an input.
#[derive(Args, Default)]
#[command(next_help_heading = "Settings and edits")]
pub struct SharedFlags {
    /// Say which job it is, instead of telling it from the headers
    #[arg(long)]
    pub job: Option<Job>,
    /// Read settings from this file too
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub config: Option<PathBuf>,
    /// Change one setting, such as exchange.priority_factor=5
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Give a student this place or group
    #[arg(long, value_name = "STUDENT=PLACE")]
    pub pin: Vec<String>,
    /// Keep a student from this place
    #[arg(long, value_name = "STUDENT=PLACE")]
    pub forbid: Vec<String>,
    /// Leave a student out
    #[arg(long, value_name = "STUDENT")]
    pub withdraw: Vec<String>,
    /// Apply the edits in a file that the app exported
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub edits: Option<PathBuf>,
    /// Take this export, or table of student and place, as the published result
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub after: Option<PathBuf>,
    /// Read who has accepted, waits or has declined from this table
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub answers: Option<PathBuf>,
    /// Read the second lists of the unplaced from this table
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub choices: Option<PathBuf>,
    /// Apply what was saved in the app for these files
    #[arg(long)]
    pub saved: bool,
    /// Print the seconds spent reading, solving and writing, on stderr
    #[arg(long, help_heading = None)]
    pub timings: bool,
}

impl SharedFlags {
    /// What to open: these paths, with the settings and edits of the flags.
    pub fn source(&self, paths: Vec<PathBuf>) -> Result<Source> {
        let mut source = Source {
            paths,
            job: self.job,
            config_dir: store::config_dir(),
            config: self.config.clone(),
            pins: self.pin.clone(),
            forbids: self.forbid.clone(),
            withdrawals: self.withdraw.clone(),
            round_files: RoundFiles {
                published: self.after.clone(),
                answers: self.answers.clone(),
                second_lists: self.choices.clone(),
            },
            ..Source::default()
        };
        if let Some(path) = &self.edits {
            source.imported = import_edits(path)?;
        }

        for setting in &self.set {
            let Some((name, value)) = setting.split_once('=') else {
                return Err(Error::input(format!("--set takes KEY=VALUE, not \"{setting}\".")));
            };
            source.overrides.set(name, value).map_err(|error| Error::input(format!("--set: {error}")))?;
        }
        Ok(source)
    }
}

// The arguments of every command that reads an input.
#[derive(Args)]
pub struct InputArgs {
    /// Input files, or folders that hold them
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub flags: SharedFlags,
}

// What `solve` exports.
#[derive(Args)]
pub struct ExportFlags {
    /// Export the result to a .xlsx or .csv file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub out: Option<PathBuf>,
    /// With --out and --saved or --after, export only what changed since publishing
    #[arg(long, requires = "out")]
    pub changes: bool,
    /// With --out, export the seats that are left, for a second round
    #[arg(long, requires = "out", conflicts_with_all = ["changes", "filter", "split"])]
    pub free_seats: bool,
    /// With --out FILE.csv, export the groups as this learning platform imports them
    #[arg(long = "for", value_name = "PLATFORM", requires = "out", conflicts_with_all = ["changes", "free_seats", "split"])]
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(["canvas", "moodle", "blackboard"]).try_map(platform_named))]
    pub platform: Option<Platform>,
    /// With --out, export the students whom this filter shows in the app, such as 'faculty:SCI level:MSc'
    #[arg(long = "where", value_name = "FILTER", requires = "out")]
    pub filter: Option<String>,
    /// With --out, export a file for each value of this column
    #[arg(long, value_name = "COLUMN", requires = "out")]
    pub split: Option<String>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open the app on made-up data, or write its files
    #[command(after_help = "Examples:\n  matchdesk demo projects\n  matchdesk demo groups --write trial/")]
    Demo {
        /// Which job to show
        #[arg(id = "demo", value_name = "JOB", default_value = "exchange")]
        job: Job,
        /// Write the demo's files to this folder instead
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        write: Option<PathBuf>,
        /// With --write, replace files that are already there
        #[arg(long, requires = "write")]
        force: bool,
        #[command(flatten)]
        flags: SharedFlags,
    },
    /// Find the best result, without the app
    #[command(after_help = "Example:\n  matchdesk solve applications/ --out matching.xlsx")]
    Solve {
        #[command(flatten)]
        export: ExportFlags,
        /// Also list the N best matchings that waste no seat
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=10_000))]
        alternatives: Option<u32>,
        #[command(flatten)]
        args: InputArgs,
    },
    /// Write a letter to each student, as drafts or for a mail merge. Nothing is sent
    #[command(
        after_help = "Examples:\n  matchdesk letters applications/ --out letters/\n  matchdesk letters applications/ --saved --changes --out letters.csv"
    )]
    Letters {
        /// A folder for a .eml draft each, or a .csv or .xlsx file for a mail merge
        #[arg(long, value_name = "DIR|FILE", value_hint = ValueHint::AnyPath)]
        out: PathBuf,
        /// Use this text, with fields such as {Name} and {Place}
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        template: Option<PathBuf>,
        /// Only to those whose result has changed since publishing
        #[arg(long)]
        changes: bool,
        /// Only to the students whom this filter shows in the app
        #[arg(long = "where", value_name = "FILTER")]
        filter: Option<String>,
        #[command(flatten)]
        args: InputArgs,
    },
    /// Write a workbook for each partner or supervisor, with only their students
    #[command(after_help = "Example:\n  matchdesk nominations applications/ --saved --out nominations/")]
    Nominations {
        /// The folder to write to
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        out: PathBuf,
        /// Only the students whom this filter shows in the app
        #[arg(long = "where", value_name = "FILTER")]
        filter: Option<String>,
        #[command(flatten)]
        args: InputArgs,
    },
    /// List what looks wrong in the input
    #[command(after_help = "Example:\n  matchdesk check applications/ --strict")]
    Check {
        /// Exit with 1 if there are any findings
        #[arg(long)]
        strict: bool,
        #[command(flatten)]
        args: InputArgs,
    },
    /// Say why a student, or every unmatched one, got no better
    #[command(after_help = "Example:\n  matchdesk explain applications/ --student 1042")]
    Explain {
        /// The student to explain; may be given more than once
        #[arg(long, value_name = "ID")]
        student: Vec<String>,
        /// In projects, also explain those who are placed but not satisfied
        #[arg(long, conflicts_with = "student")]
        unsatisfied: bool,
        #[command(flatten)]
        args: InputArgs,
    },
    /// Rank the places by what one more seat gains
    #[command(after_help = "Example:\n  matchdesk seats applications/")]
    Seats {
        #[command(flatten)]
        args: InputArgs,
    },
    /// Set the result beside other settings, or beside a matching made by hand
    #[command(after_help = "Example:\n  matchdesk compare applications/ --with first-choices")]
    Compare {
        /// A table of student and place (or group), or the word first-choices
        #[arg(long, value_name = "FILE|first-choices", value_hint = ValueHint::FilePath)]
        with: Option<PathBuf>,
        #[command(flatten)]
        args: InputArgs,
    },
    /// Write a made-up input of any size
    #[command(after_help = "Example:\n  matchdesk simulate exchange trial/ --students 5000 --seed 2")]
    Simulate {
        /// Which job to make an input for
        job: Job,
        /// The folder to write to
        #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
        folder: PathBuf,
        /// How many students [default: 500 for exchange, 53 for projects, 60 for groups]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
        students: Option<u32>,
        /// The same seed gives the same files
        #[arg(long, value_name = "S", default_value_t = 1)]
        seed: u64,
        /// Replace files that are already there
        #[arg(long)]
        force: bool,
    },
    /// List the work saved by the app, or delete some
    Saved {
        /// Delete the work with this ID
        #[arg(long, value_name = "ID")]
        delete: Vec<String>,
        /// Print JSON instead of text
        #[arg(long)]
        json: bool,
    },
    /// Print a script that completes commands in a shell
    #[command(
        after_help = "Example:\n  matchdesk completions bash > ~/.local/share/bash-completion/completions/matchdesk"
    )]
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    #[command(after_help = "Example:\n  matchdesk man | man -l -")]
    Man,
}

impl Command {
    /// Whether a command that reads an input is to answer in JSON.
    pub fn wants_json(&self) -> bool {
        match self {
            Self::Solve { args, .. }
            | Self::Letters { args, .. }
            | Self::Nominations { args, .. }
            | Self::Check { args, .. }
            | Self::Explain { args, .. }
            | Self::Seats { args }
            | Self::Compare { args, .. } => args.json,
            _ => false,
        }
    }
}

fn platform_named(name: String) -> Result<Platform, &'static str> {
    Platform::ALL
        .into_iter()
        .find(|platform| platform.name().eq_ignore_ascii_case(&name))
        .ok_or("no such platform")
}
