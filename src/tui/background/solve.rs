//! The task that solves: it reads the files again if need be, finds a result and prepares its tables.

use std::sync::Arc;

use super::open::{FileStamps, LastReading, LoadedFiles};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::index::{IndexVec, StudentIndex};
use crate::base::threads::side_by_side;
use crate::edits::{Assignments, Edits};
use crate::input;
use crate::jobs::ResultTable;
use crate::jobs::request::Request;
use crate::report::Doc;
use crate::settings::Settings;
use crate::tui::widgets::SearchableTable;
use crate::workspace::{JobResult, ResultChanges, SavedWork, Source, checks_view};

#[derive(Clone, Copy, PartialEq)]
pub enum SolveMode {
    /// A plan of groups that is already known for these edits is shown as it is.
    Restore,
    /// The search runs even then.
    Search,
    /// As `Search`, and the last result has no say in who goes where.
    Afresh,
    /// The files are read again first. Then as `Restore`.
    Reload,
}

/// A result, with what the screen needs to know about it.
pub struct CurrentResult {
    pub result: Arc<JobResult>,
    pub assignments: Arc<Assignments>,
    /// Who has moved since the result before it.
    pub changes: ResultChanges,
    /// The changes in a few words, if merit or rankings had a say in the result.
    pub gains_and_losses: Option<String>,
    /// For each student, whether an equally good result has them elsewhere. It is worked out later.
    pub ties: Option<IndexVec<StudentIndex, bool>>,
}

/// The result that was on screen when the solve began.
pub struct PreviousResult {
    pub result: Arc<JobResult>,
    pub assignments: Arc<Assignments>,
}

pub struct SolveSuccess {
    pub files: LoadedFiles,
    pub current: CurrentResult,
    /// In the order of their tabs.
    pub tables: Vec<Arc<SearchableTable>>,
    pub summary: Doc,
    /// Why the request has no result, if `current` is only a fallback.
    pub problem: Option<Error>,
}

pub struct SolveFailure {
    pub error: Error,
    /// What could be read, for an app that has nothing better.
    pub files: LoadedFiles,
    pub reading: LastReading,
}

pub struct SolveTask {
    pub source: Source,
    pub files: LoadedFiles,
    pub work: SavedWork,
    pub previous: Option<PreviousResult>,
    pub mode: SolveMode,
}

impl SolveTask {
    pub fn run(mut self, control: &Control) -> Result<Box<SolveSuccess>, Box<SolveFailure>> {
        match self.solve(control) {
            Ok(success) => Ok(Box::new(success)),
            Err(error) => {
                let reading = self.reading_after(&error);
                Err(Box::new(SolveFailure { error, files: self.files, reading }))
            }
        }
    }

    fn solve(&mut self, control: &Control) -> Result<SolveSuccess> {
        let mut request = self.read_request(control)?;
        if self.mode == SolveMode::Afresh {
            request.previous = None;
        }
        let may_keep = matches!(self.mode, SolveMode::Restore | SolveMode::Reload);
        let kept = self.work.kept(&request).filter(|_| may_keep);
        let previous = self.previous.as_ref().map(|previous| &*previous.result);

        match JobResult::solve(&request, kept, previous, control) {
            Ok(result) => Ok(self.present(result, None, control)),
            Err(error) if previous.is_some() || error == Error::Cancelled => Err(error),
            Err(error) => match self.fallback(&request, control) {
                Some(result) => Ok(self.present(result, Some(error), control)),
                None => Err(error),
            },
        }
    }

    /// The tables are read again only after a reload, or a change in how they are to be read.
    fn read_request(&mut self, control: &Control) -> Result<Request> {
        if self.mode == SolveMode::Reload {
            let stamps = FileStamps::of(&self.source);
            self.files.settings = self.source.read_settings()?;
            self.files.stamps = stamps;
            self.files.input = None;
        }

        let settings = self.source.settings(&self.files.settings, &self.work.edits)?;
        let input = match self.files.input.take() {
            Some(input) if self.files.reading == settings.reading => input,
            _ => self.source.load(&settings, control)?,
        };
        self.files.input = Some(Arc::clone(&input));
        self.files.reading = settings.reading.clone();
        Ok(self.work.request(&input, &Arc::new(settings)))
    }

    /// With nothing on screen yet, the nearest request that has a result is shown, so that the user can
    /// mend the rest: the edits that last had one, or no edits, or not even the hard rules.
    fn fallback(&self, request: &Request, control: &Control) -> Option<JobResult> {
        let no_edits = Edits::default();
        for edits in [&self.work.solved_with, &no_edits] {
            if *edits != request.edits
                && let Some(simpler) = self.with_edits(request, edits)
                && let Some(result) = self.try_solve(&simpler, control)
            {
                return Some(result);
            }
        }
        let without_hard_rules = Request { ignores_hard_rules: true, ..self.with_edits(request, &no_edits)? };
        self.try_solve(&without_hard_rules, control)
    }

    /// The same request with other edits. How the files are read stays as it is.
    fn with_edits(&self, request: &Request, edits: &Edits) -> Option<Request> {
        let settings = Settings {
            reading: request.settings.reading.clone(),
            ..self.source.settings(&self.files.settings, edits).ok()?
        };
        Some(Request {
            edits: edits.clone(),
            settings: Arc::new(settings),
            ignores_hard_rules: false,
            ..request.clone()
        })
    }

    fn try_solve(&self, request: &Request, control: &Control) -> Option<JobResult> {
        JobResult::solve(request, self.work.kept(request), None, control).ok()
    }

    fn present(&self, result: JobResult, problem: Option<Error>, control: &Control) -> SolveSuccess {
        control.step("making the tables", 0, 0);
        let assignments = Arc::new(result.assignments());
        let before = self.previous.as_ref().map_or(&self.work.assignments, |previous| &previous.assignments);
        let changes = if before.is_empty() {
            ResultChanges::default()
        } else {
            ResultChanges::between(before, &assignments)
        };

        let (tables, summary) = tables_and_summary(&result, &changes);
        let gains_and_losses = result
            .request()
            .settings
            .solve
            .heeds_standing()
            .then(|| changes.gains_and_losses(&*result))
            .flatten();
        let current =
            CurrentResult { result: Arc::new(result), assignments, changes, gains_and_losses, ties: None };
        SolveSuccess { files: self.files.clone(), current, tables, summary, problem }
    }

    /// How each table was read, or would be, so that the user can correct it.
    fn reading_after(&self, error: &Error) -> LastReading {
        if let Some(input) = &self.files.input {
            return LastReading::of_input(input, Some(error));
        }
        if *error == Error::Cancelled {
            return LastReading::default();
        }
        let settings = self.source.settings(&self.files.settings, &self.work.edits).unwrap_or_default();
        let survey = input::survey(&self.source.paths, self.source.job, &settings.reading);
        LastReading { survey, input: None, problem: Some(error.clone()) }
    }
}

/// The table of students is by far the largest, so it gets a thread of its own.
fn tables_and_summary(result: &JobResult, changes: &ResultChanges) -> (Vec<Arc<SearchableTable>>, Doc) {
    let moved = changes.marks(&**result);
    let student_table = || SearchableTable::new(result.view(ResultTable::Students, &moved));
    let (student_table, (mut tables, summary)) = side_by_side(student_table, || {
        let others = result.table_order().into_iter().filter(|&table| table != ResultTable::Students);
        let mut tables: Vec<_> =
            others.map(|table| SearchableTable::new(result.view(table, &moved))).collect();
        tables.push(SearchableTable::new(checks_view(&**result)));
        (tables, result.summary())
    });
    tables.insert(result.table_position(ResultTable::Students), student_table);
    (tables, summary)
}
