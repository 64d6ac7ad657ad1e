//! From a command's arguments to a request, and from that to a result.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::args::InputArgs;
use super::console::print_to_stderr;
use super::progress::ProgressDisplay;
use super::questions::fix_line;
use super::timed_result::TimedResult;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::edits::{Change, Edit};
use crate::input::Input;
use crate::jobs::request::Request;
use crate::settings::Settings;
use crate::workspace::{JobResult, ReadChanges, SavedWork, Source, store};

/// Any further findings are left to `check` and the JSON.
const MOST_WARNINGS: usize = 20;

/// An input with its settings and edits, not yet solved.
pub struct PreparedRequest {
    pub request: Request,
    /// If the saved result is for this very request, whether it was proven optimal.
    keep: Option<bool>,
    /// The changes that the flags made.
    asked: Vec<Change>,
    started: Instant,
}

impl PreparedRequest {
    pub fn new(args: &InputArgs) -> Result<Self> {
        Self::leaving_out(args, None)
    }

    /// The file `left_out` is not read as input, even if it lies in a folder of input.
    pub fn leaving_out(args: &InputArgs, left_out: Option<&Path>) -> Result<Self> {
        Self::of_source(args, &args.flags.source(args.paths.clone())?, left_out)
    }

    pub fn of_source(args: &InputArgs, source: &Source, left_out: Option<&Path>) -> Result<Self> {
        let started = Instant::now();
        let progress = ProgressDisplay::new();

        let InputWithWork { mut input, settings, mut work } = if args.flags.saved {
            InputWithWork::with_saved_work(source, &progress.control)?
        } else {
            InputWithWork::without_saved_work(source, &progress.control)?
        };
        if let Some(file) = left_out
            && let Some(other_files) = source_without(source, &input, file)
        {
            input = other_files.load(&settings, &progress.control)?;
        }

        let ReadChanges { changes: asked, findings } = source.asked_edits(&input, &settings, &work.edits)?;
        for change in &asked {
            work.edits.apply(change.clone());
        }
        // The input has just been read, so nothing else holds it.
        if let Some(input) = Arc::get_mut(&mut input) {
            input.findings.splice(0..0, findings);
        }

        let mut request = work.request(&input, &Arc::new(settings));
        if source.round_files.published.is_some() {
            request.previous = work.edits.published().cloned();
        }
        let keep = if args.flags.saved { work.kept(&request) } else { None };
        Ok(Self { request, keep, asked, started })
    }

    /// Refuses a groups input before the wait for its result. `what` names the command or flag that needs places.
    pub fn require_places(&self, what: &str) -> Result<()> {
        match self.request.input.places() {
            Some(_) => Ok(()),
            None => Err(JobResult::not_for_groups(what)),
        }
    }

    /// Solves, and prints the findings as warnings. They come before an error too, as they may be its cause.
    pub fn solve(self) -> Result<TimedResult> {
        let solved = self.solve_without_warnings();
        match &solved {
            Ok(solved) => warn(solved.result.findings()),
            Err(_) => warn(&Vec::from_iter(self.request.findings())),
        }
        solved
    }

    pub fn solve_without_warnings(&self) -> Result<TimedResult> {
        let result = JobResult::solve(&self.request, self.keep, None, &ProgressDisplay::new().control)?;
        if let Some(grouping) = result.grouping() {
            self.refuse_pins_beyond(grouping.group_count())?;
        }
        Ok(TimedResult::new(result, self.started))
    }

    /// A saved pin to a group that no longer exists is only a finding, but one in the flags is a mistake.
    fn refuse_pins_beyond(&self, group_count: u32) -> Result<()> {
        for change in &self.asked {
            if let (Edit::Pin { .. }, Some(value)) = change
                && let Ok(group) = value.text().parse::<u32>()
                && !(1..=group_count).contains(&group)
            {
                return Err(Error::input(format!(
                    "There is no group {group}: the groups are 1 to {group_count}."
                )));
            }
        }
        Ok(())
    }
}

/// An input, the settings that it was read with, and the work to continue.
struct InputWithWork {
    input: Arc<Input>,
    settings: Settings,
    work: SavedWork,
}

impl InputWithWork {
    fn without_saved_work(source: &Source, control: &Control) -> Result<Self> {
        let work = SavedWork::default();
        let settings = source.settings(&source.read_settings()?, &work.edits)?;
        Ok(Self { input: source.load(&settings, control)?, settings, work })
    }

    /// The work is looked up twice. Its settings may be needed to read the files, so it is first found by the
    /// paths. The files that were read may then lead to other work, with other settings.
    fn with_saved_work(source: &Source, control: &Control) -> Result<Self> {
        let from_files = source.read_settings()?;
        let work_by_paths = read_saved_work(source, None)?.unwrap_or_default();
        let first_settings = source.settings(&from_files, &work_by_paths.edits)?;
        let mut input = source.load(&first_settings, control)?;

        let work = read_saved_work(source, Some(&input))?.unwrap_or_else(|| {
            print_to_stderr("note: nothing is saved for these files.");
            SavedWork::default()
        });
        let settings = source.settings(&from_files, &work.edits)?;
        if settings.reading != first_settings.reading {
            input = source.load(&settings, control)?;
        }
        Ok(Self { input, settings, work })
    }
}

fn read_saved_work(source: &Source, input: Option<&Input>) -> Result<Option<SavedWork>> {
    let Some(config) = &source.config_dir else { return Ok(None) };
    store::read(config, &source.work_id(config, input))
}

/// A source of all the input's files but one. It is `None` if that file was not read, or has to stay because it
/// holds the students or because the user named it as input.
fn source_without(source: &Source, input: &Input, file: &Path) -> Option<Source> {
    let file = file.canonicalize().ok()?;
    let was_read = input.files.iter().any(|read| read.path == file);
    let holds_students =
        file.file_name().is_some_and(|name| input.students.file.starts_with(&*name.to_string_lossy()));
    if !was_read || holds_students || source.canonical_paths().contains(&file) {
        return None;
    }

    let paths = input.files.iter().map(|read| read.path.clone()).filter(|path| *path != file).collect();
    Some(Source { paths, ..source.clone() })
}

fn warn(findings: &[Finding]) {
    for finding in findings.iter().take(MOST_WARNINGS) {
        print_to_stderr(&format!("warning: {finding}"));
        if let Some(fix) = &finding.fix {
            print_to_stderr(&fix_line(fix));
        }
    }
    if findings.len() > MOST_WARNINGS {
        let left_out = findings.len() - MOST_WARNINGS;
        print_to_stderr(&format!("warning: and {left_out} more; matchdesk check lists them all."));
    }
}
