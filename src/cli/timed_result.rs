//! What the commands share: from the flags to a result, with its warnings and timings.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::json;

use super::args::Run;
use super::console::{Bar, complain, print_doc, print_json};
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::edits::{Change, Edit};
use crate::input::Input;
use crate::jobs::request::Request;
use crate::report::DocAndJson;
use crate::workspace::store;
use crate::workspace::{JobResult, SavedWork, Source};

/// More are left to `check` and the JSON.
const FINDINGS_SHOWN: usize = 20;

/// An input with its settings and edits, not yet solved.
pub struct Loaded {
    pub request: Request,
    /// As in `JobResult::solve`.
    keep: Option<bool>,
    asked: Vec<Change>,
    started: Instant,
}

pub struct Solved {
    pub outcome: JobResult,
    reading: Duration,
    solving: Duration,
}

fn saved_work(source: &Source, input: Option<&Input>) -> Result<Option<SavedWork>> {
    source.config_dir.as_ref().map_or(Ok(None), |config| store::read(config, &source.work_id(config, input)))
}

fn warn(findings: &[Finding]) {
    findings.iter().take(FINDINGS_SHOWN).for_each(|finding| complain(&format!("warning: {finding}")));
    if findings.len() > FINDINGS_SHOWN {
        complain(&format!(
            "warning: and {} more; matchdesk check lists them all.",
            findings.len() - FINDINGS_SHOWN
        ));
    }
}

impl Loaded {
    pub fn new(run: &Run) -> Result<Self> {
        Self::without(run, None)
    }

    /// `left_out` is no input, even if it lies in a folder of them.
    pub fn without(run: &Run, left_out: Option<&Path>) -> Result<Self> {
        let (started, bar) = (Instant::now(), Bar::new());
        let source = run.options.source(run.paths.clone())?;
        let files = source.read_settings()?;
        // Saved settings may be needed to read the files, and the files may lead to other saved work.
        let mut work = if run.options.saved {
            saved_work(&source, None)?.unwrap_or_default()
        } else {
            SavedWork::default()
        };
        let mut settings = source.settings(&files, &work.edits)?;
        let mut input = source.load(&settings, &bar.control)?;
        if run.options.saved {
            work = saved_work(&source, Some(&input))?.unwrap_or_else(|| {
                complain("note: nothing is saved for these files.");
                SavedWork::default()
            });
            let earlier = std::mem::replace(&mut settings, source.settings(&files, &work.edits)?);
            if earlier.reading != settings.reading {
                input = source.load(&settings, &bar.control)?;
            }
        }
        if let Some(file) = left_out.and_then(|file| file.canonicalize().ok()) {
            let paths: Vec<_> =
                input.files.iter().map(|own| own.path.clone()).filter(|own| *own != file).collect();
            let holds_students = file
                .file_name()
                .is_some_and(|name| input.students.file.starts_with(&*name.to_string_lossy()));
            if paths.len() < input.files.len() && !holds_students && !source.canonical_paths().contains(&file)
            {
                input = Source { paths, ..source.clone() }.load(&settings, &bar.control)?;
            }
        }
        let asked = source.asked_edits(&input)?;
        asked.iter().for_each(|change| drop(work.edits.apply(change.clone())));
        let request = work.request(&input, &Arc::new(settings));
        Ok(Self { keep: run.options.saved.then(|| work.kept(&request)).flatten(), request, asked, started })
    }

    /// Refuses a groups input before the wait for its result.
    pub fn needs_places(self, what: &str) -> Result<Self> {
        if self.request.input.places().is_some() { Ok(self) } else { Err(JobResult::not_for_groups(what)) }
    }

    pub fn solve_quietly(&self) -> Result<Solved> {
        let outcome = JobResult::solve(&self.request, self.keep, None, &Bar::new().control)?;
        if let Some(groups) = outcome.grouping().map(|grouping| grouping.group_count()) {
            let pins = self.asked.iter().filter(|(edit, _)| matches!(edit, Edit::Pin { .. }));
            let mut pins = pins.filter_map(|(_, group)| group.as_ref()?.text().parse::<u32>().ok());
            if let Some(group) = pins.find(|group| !(1..=groups).contains(group)) {
                return Err(Error::input(format!(
                    "There is no group {group}: the groups are 1 to {groups}."
                )));
            }
        }
        let solving = outcome.solving();
        Ok(Solved { outcome, reading: self.started.elapsed().saturating_sub(solving), solving })
    }

    /// The findings come before an error too, as they may be its cause.
    pub fn solve(self) -> Result<Solved> {
        let solved = self.solve_quietly();
        match &solved {
            Ok(solved) => warn(solved.outcome.findings()),
            Err(_) => warn(&Vec::from_iter(self.request.findings())),
        }
        solved
    }
}

impl Solved {
    /// Further solving, with its own progress bar.
    pub fn ask<T>(&mut self, question: impl FnOnce(&JobResult, &Control) -> Result<T>) -> Result<T> {
        let started = Instant::now();
        let answer = question(&self.outcome, &Bar::new().control);
        self.solving += started.elapsed();
        answer
    }

    pub fn finish(self, run: &Run, write: impl FnOnce(&JobResult) -> Result<()>) -> Result<()> {
        let started = Instant::now();
        write(&self.outcome)?;
        if run.options.timings {
            for (name, time) in
                [("read", self.reading), ("solve", self.solving), ("write", started.elapsed())]
            {
                complain(&format!("{name} {:.6}", time.as_secs_f64()));
            }
        }
        Ok(())
    }

    pub fn answer(
        mut self,
        run: &Run,
        question: impl FnOnce(&JobResult, &Control) -> Result<DocAndJson>,
    ) -> Result<()> {
        let mut answer = self.ask(question)?;
        self.finish(run, |outcome| {
            if !run.json {
                return print_doc(&answer.doc);
            }
            if answer.json.get("findings").is_none() {
                answer.json["findings"] = json!(outcome.findings());
            }
            print_json(&answer.json)
        })
    }
}
