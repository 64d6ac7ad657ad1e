//! Opening, reloading and solving, all beside the keys.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::app::{App, Pane};
use super::desk::{Desk, Files, Shown};
use super::lanes::Lane;
use super::list::Table;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::edits::{Assignments, Edits};
use crate::input::{self, TableNote};
use crate::jobs::ResultTable;
use crate::jobs::request::Request;
use crate::report::{Doc, Proposal, Tone};
use crate::settings::Settings;
use crate::settings::keys::Action;
use crate::workspace::store::{self, Store};
use crate::workspace::{Changes, JobResult, SavedWork, Source, checks_view};

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// A grouping that is already known for these edits is shown as it is.
    Restore,
    Solve,
    Reload,
}

struct Solved {
    files: Files,
    shown: Shown,
    tables: Vec<Arc<Table>>,
    summary: Doc,
    /// Set if this is only a stand-in, because the real thing has no result.
    problem: Option<Error>,
}

struct Failed {
    error: Error,
    /// What could be read, for an app that has nothing better.
    files: Files,
    notes: Vec<TableNote>,
}

struct PendingSolve {
    source: Source,
    files: Files,
    work: SavedWork,
    last: Option<(Arc<JobResult>, Arc<Assignments>)>,
    effort: Effort,
}

fn open_desk(source: Source, control: &Control) -> Result<(Desk, Vec<String>, Duration)> {
    let started = Instant::now();
    let mut files =
        Files { stamps: source.file_stamps(), settings: source.read_settings()?, ..Files::default() };
    // Saved answers may be needed to read the files, and the files may lead to other saved work.
    let by_path = source
        .config_dir
        .as_ref()
        .and_then(|config| store::read::<SavedWork>(config, &source.work_id(config, None)).ok().flatten());
    let settings = source
        .settings(&files.settings, &by_path.unwrap_or_default().edits)
        .or_else(|_| source.settings(&files.settings, &Edits::default()))?;
    (files.input, files.reading) = (source.load(&settings, control).ok(), settings.reading.clone());
    let reading = started.elapsed();
    let opened = source
        .config_dir
        .as_ref()
        .map(|config| Store::open::<SavedWork>(config, &source.work_id(config, files.input.as_deref())));
    let (store, work, notices) = opened
        .transpose()?
        .map_or((None, None, Vec::new()), |(store, work, notices)| (Some(store), work, notices));
    let (holder, work, settings) =
        (store.as_ref().and_then(Store::holder), work.unwrap_or_default(), Arc::new(settings));
    let desk = Desk {
        name: source.name(),
        source,
        files,
        notes: Vec::new(),
        settings,
        work,
        store,
        shown: None,
        problem: None,
        files_changed: false,
        holder,
        unsaved: false,
        save_failure: None,
    };
    Ok((desk, notices, reading))
}

impl PendingSolve {
    fn read(&mut self, control: &Control) -> Result<Request> {
        let Self { source, files, work, .. } = self;
        if self.effort == Effort::Reload {
            (files.stamps, files.settings, files.input) =
                (source.file_stamps(), source.read_settings()?, None);
        }
        let settings = source.settings(&files.settings, &work.edits)?;
        let input = match files.input.take().filter(|_| files.reading == settings.reading) {
            Some(input) => input,
            None => source.load(&settings, control)?,
        };
        (files.input, files.reading) = (Some(Arc::clone(&input)), settings.reading.clone());
        Ok(work.request(&input, &Arc::new(settings)))
    }

    /// With nothing on screen yet, the nearest thing that does hold is shown, so that the user can mend the rest.
    fn stand_in(&self, request: &Request, control: &Control) -> Option<JobResult> {
        let attempts =
            [(&self.work.solved_with, false), (&Edits::default(), false), (&Edits::default(), true)];
        attempts
            .into_iter()
            .filter(|(edits, ignores_hard_rules)| *ignores_hard_rules || **edits != request.edits)
            .find_map(|(edits, ignores_hard_rules)| {
                let settings = Settings {
                    reading: request.settings.reading.clone(),
                    ..self.source.settings(&self.files.settings, edits).ok()?
                };
                let request = Request {
                    edits: edits.clone(),
                    settings: Arc::new(settings),
                    ignores_hard_rules,
                    ..request.clone()
                };
                JobResult::solve(&request, self.work.kept(&request), None, control).ok()
            })
    }

    fn solve(&mut self, control: &Control) -> Result<Solved> {
        let request = self.read(control)?;
        let keep = self.work.kept(&request).filter(|_| self.effort != Effort::Solve);
        let (outcome, problem) =
            match JobResult::solve(&request, keep, self.last.as_ref().map(|last| &*last.0), control) {
                Ok(outcome) => (outcome, None),
                Err(error) if self.last.is_some() || error == Error::Cancelled => return Err(error),
                Err(error) => (self.stand_in(&request, control).ok_or_else(|| error.clone())?, Some(error)),
            };
        control.step("making the tables", 0, 0);
        let assignments = Arc::new(outcome.assignments());
        let before = self.last.as_ref().map_or(&self.work.assignments, |last| &last.1);
        let changes =
            if before.is_empty() { Changes::default() } else { Changes::between(before, &assignments) };
        let moved = changes.marks(&*outcome);
        let (tables, summary) = std::thread::scope(|scope| {
            let view = |tab: usize| Table::new(outcome.view(outcome.table_order()[tab], &moved));
            let students = outcome.table_position(ResultTable::Students);
            let largest = scope.spawn(move || view(students));
            let mut tables: Vec<Arc<Table>> = (0..3)
                .filter(|&tab| tab != students)
                .map(view)
                .chain([Table::new(checks_view(&*outcome))])
                .collect();
            let summary = outcome.summary();
            tables.insert(students, largest.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            (tables, summary)
        });
        let shown = Shown { outcome: Arc::new(outcome), assignments, changes, ties: None };
        Ok(Solved { files: self.files.clone(), shown, tables, summary, problem })
    }

    fn run(mut self, control: &Control) -> Result<Solved, Box<Failed>> {
        self.solve(control).map_err(|error| {
            let notes = match (&self.files.input, &error) {
                (Some(input), _) => input.notes.clone(),
                (None, Error::Cancelled) => Vec::new(),
                (None, _) => {
                    let settings =
                        self.source.settings(&self.files.settings, &self.work.edits).unwrap_or_default();
                    input::survey(&self.source.paths, self.source.job, &settings.reading)
                }
            };
            Box::new(Failed { error, files: self.files, notes })
        })
    }
}

impl App {
    pub fn open(&mut self, source: Source) {
        self.background(
            Lane::Solve,
            "Reading",
            move |control| Ok(open_desk(source, control)),
            |app, opened| match opened {
                Ok((desk, notices, reading)) => {
                    app.time("read", reading);
                    app.desk = Some(desk);
                    app.opened(&notices);
                }
                Err(error) if app.source.paths.is_empty() => {
                    app.fail(error);
                    app.home();
                }
                Err(error) => app.fatal = Some(error),
            },
        );
    }

    fn opened(&mut self, notices: &[String]) {
        let Some(desk) = &mut self.desk else { return };
        let asked = desk.files.input.as_ref().map_or(Ok(Vec::new()), |input| desk.source.asked_edits(input));
        desk.source.imported = Edits::default();
        let resolved = desk.resolve_settings();
        let restored = desk.work.edits.count();
        self.lead = match restored {
            0 => self.carry_over_hint(),
            _ => {
                Some(format!("Your saved work is back, with {}", crate::base::text::count(restored, "edit")))
            }
        };
        match asked {
            Ok(changes) if changes.is_empty() => {}
            Ok(changes) => {
                self.propose_or_fail(&Proposal::new("Applied the edits of the command line", changes));
            }
            Err(error) => return self.fatal = Some(error),
        }
        self.notice = (!notices.is_empty())
            .then(|| notices.join(" "))
            .or(resolved.err().map(|error| error.to_string()));
        self.solve(Effort::Restore);
    }

    pub fn solve(&mut self, effort: Effort) {
        let Some(desk) = &self.desk else { return };
        let last =
            desk.shown.as_ref().map(|shown| (Arc::clone(&shown.outcome), Arc::clone(&shown.assignments)));
        // A reload that is cut short by a later solve must still happen.
        let effort = if self.reloading && self.lanes.is_busy(Lane::Solve)
            || desk.shown.is_none() && desk.problem.is_some()
        {
            Effort::Reload
        } else {
            effort
        };
        let request = PendingSolve {
            source: desk.source.clone(),
            files: desk.files.clone(),
            work: desk.work.without_history(),
            last,
            effort,
        };
        (self.reloading, self.edited_while_solving) = (effort == Effort::Reload, false);
        self.lanes.cancel(Lane::Extras);
        self.lanes.cancel(Lane::Answer);
        self.background(
            Lane::Solve,
            "Solving",
            move |control| Ok(request.run(control)),
            |app, solved| match solved {
                Ok(solved) => app.show(solved),
                Err(failed) => app.keep_screen(*failed),
            },
        );
    }

    fn show(&mut self, Solved { files, shown, tables, summary, problem }: Solved) {
        let Some(desk) = &mut self.desk else { return };
        let outcome = Arc::clone(&shown.outcome);
        if problem.is_none() {
            desk.unsaved |= desk.work.record(&outcome, &shown.assignments);
        }
        desk.files_changed &= desk.files.stamps == files.stamps;
        (desk.notes, desk.files, desk.problem) =
            (outcome.request().input.notes.clone(), files, problem.clone());
        let resolved = desk.resolve_settings();
        self.keymap.0 = desk.settings.keys.clone();
        let news = self.news(&shown);
        let earlier = self.desk.as_mut().and_then(|desk| desk.shown.replace(shown));
        if earlier
            .as_ref()
            .is_some_and(|earlier| !Arc::ptr_eq(&earlier.outcome.request().input, &outcome.request().input))
        {
            self.forget_positions();
        }
        // Freeing a large result takes longer than a frame.
        drop(std::thread::Builder::new().spawn(move || drop(earlier)));
        self.show_tables(tables, summary);
        self.time("solve", outcome.solving());
        self.message = news.map(|news| (news, Tone::Plain));
        if let Some(error) = problem.or(resolved.err()) {
            self.trouble(error);
        }
        if let Some(then) = self.after_solve.take()
            && !self.is_stale()
        {
            then(self);
        }
        self.add_extras(outcome);
    }

    /// The summary and the marks gain what takes further solves.
    fn add_extras(&mut self, outcome: Arc<JobResult>) {
        let extras = move |control: &Control| {
            Ok((
                outcome.full_summary(control).ok(),
                outcome.placement().and_then(|placement| placement.tied_students(control).ok().flatten()),
            ))
        };
        self.background(Lane::Extras, "", extras, |app, (summary, ties)| {
            if let (Pane::Page(page), Some(summary)) = (&mut app.tabs[0], summary) {
                page.show(summary);
            }
            if let Some(shown) = app.desk.as_mut().and_then(|desk| desk.shown.as_mut()) {
                shown.ties = ties;
            }
            app.detail = None;
        });
    }

    /// What to say about a result that is about to replace the one on screen.
    fn news(&mut self, shown: &Shown) -> Option<String> {
        let (lead, outcome) = (self.lead.take(), &shown.outcome);
        let before = self.desk.as_ref()?.outcome().map(|before| before.headline().objective);
        if before.is_none() && shown.changes.0.is_empty() {
            return lead.map(|lead| lead + ".");
        }
        // Nobody "moves" from one round to the next.
        let rounds = |outcome: &JobResult| outcome.request().edits.accepted().count();
        if self.outcome().is_some_and(|before| rounds(&before) < rounds(outcome)) {
            return lead.map(|lead| format!("{lead}. These are the groups for the next round."));
        }
        let now = outcome.headline();
        let objective = match &before {
            Some(was) if *was != now.objective => {
                format!("{} {was} → {}; ", now.objective_name, now.objective)
            }
            _ => String::new(),
        };
        let who = match shown.changes.0.as_slice() {
            [] => String::new(),
            [(student, _, None)] => format!(": {student}"),
            [(student, _, Some(after))] => format!(": {student} → {}", outcome.describe_assignment(after)),
            _ => format!(" ({} shows who)", self.keymap.label(Action::Changes)),
        };
        let lead =
            lead.unwrap_or_else(|| if before.is_some() { "Re-solved" } else { "Since last time" }.into());
        if objective.is_empty() && shown.changes.0.is_empty() {
            return Some(format!("{lead}. The result is the same."));
        }
        Some(format!("{lead}: {objective}{}{who}.", shown.changes.tally()))
    }

    fn keep_screen(&mut self, Failed { error, files, notes }: Failed) {
        let Some(desk) = &mut self.desk else { return };
        (self.lead, self.after_solve) = (None, None);
        if desk.shown.is_none() {
            desk.files_changed = false;
            desk.files = files;
        }
        (desk.notes, desk.problem) = (notes, Some(error.clone()));
        self.refresh_form();
        self.trouble(error);
    }

    /// Runs `then` on a result that has every edit, solving first if need be.
    pub fn when_current(&mut self, then: impl FnOnce(&mut App) + 'static) {
        if self.is_stale() || self.lanes.is_busy(Lane::Solve) {
            self.after_solve = Some(Box::new(then));
            if !self.lanes.is_busy(Lane::Solve) || self.edited_while_solving {
                self.solve(Effort::Solve);
            }
        } else {
            then(self);
        }
    }
}
