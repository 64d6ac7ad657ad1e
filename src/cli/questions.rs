//! The commands that read an input, solve it and answer something about it.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::args::Run;
use super::console::{Bar, complain, print_doc, print_json};
use crate::control::Control;
use crate::edits::Edit;
use crate::error::{Error, Finding, Result};
use crate::input::{self, Input};
use crate::report::{Answer, Doc};
use crate::store;
use crate::text::count;
use crate::workspace::{Content, Outcome, Source, Work, check_target, export};

/// More are left to `check` and the JSON.
const FINDINGS_SHOWN: usize = 20;
/// The short-list price takes a second solve, which larger inputs should not wait for unasked.
const FULL_SUMMARY_STUDENTS: u32 = 2_000;

struct Solved {
    outcome: Outcome,
    reading: Duration,
    solving: Duration,
}

fn saved_work(source: &Source, input: Option<&Input>) -> Result<Option<Work>> {
    source.config_dir.as_ref().map_or(Ok(None), |config| store::read(config, &source.work_id(config, input)))
}

/// `early` may refuse the input before the wait for a result.
fn solved(run: &Run, early: impl Fn(&Input) -> Result<()>) -> Result<Solved> {
    let (started, bar) = (Instant::now(), Bar::new());
    let source = run.options.source(run.paths.clone())?;
    let files = source.read_settings()?;
    // Saved settings may be needed to read the files, and the files may lead to other saved work.
    let mut work =
        if run.options.saved { saved_work(&source, None)?.unwrap_or_default() } else { Work::default() };
    let mut settings = source.settings(&files, &work.edits)?;
    let mut input = source.load(&settings, &bar.control)?;
    if run.options.saved {
        work = saved_work(&source, Some(&input))?.unwrap_or_else(|| {
            complain("note: nothing is saved for these files.");
            Work::default()
        });
        let earlier = std::mem::replace(&mut settings, source.settings(&files, &work.edits)?);
        if earlier.reading != settings.reading {
            input = source.load(&settings, &bar.control)?;
        }
    }
    early(&input)?;
    let asked = source.asked_edits(&input)?;
    asked.iter().for_each(|change| drop(work.edits.apply(change.clone())));
    let brief = work.brief(&input, &Arc::new(settings));
    let outcome =
        Outcome::solve(&brief, run.options.saved.then(|| work.kept(&brief)).flatten(), None, &bar.control)?;
    if let Some(grouping) = outcome.grouping() {
        let pins = asked
            .iter()
            .filter(|(edit, _)| matches!(edit, Edit::Pin { .. }))
            .filter_map(|(_, group)| group.as_ref()?.text().parse::<u32>().ok());
        if let Some(group) = pins.into_iter().find(|group| !(1..=grouping.group_count()).contains(group)) {
            return Err(Error::input(format!(
                "There is no group {group}: the groups are 1 to {}.",
                grouping.group_count()
            )));
        }
    }
    Ok(Solved {
        reading: started.elapsed().saturating_sub(outcome.solving()),
        solving: outcome.solving(),
        outcome,
    })
}

impl Solved {
    /// Further solving, with its own progress bar.
    fn ask<T>(&self, question: impl FnOnce(&Outcome, &Control) -> Result<T>) -> Result<(T, Duration)> {
        let started = Instant::now();
        Ok((question(&self.outcome, &Bar::new().control)?, started.elapsed()))
    }

    fn warn(&self) {
        let findings = self.outcome.findings();
        findings.iter().take(FINDINGS_SHOWN).for_each(|finding| complain(&format!("warning: {finding}")));
        if findings.len() > FINDINGS_SHOWN {
            complain(&format!(
                "warning: and {} more; matchdesk check lists them all.",
                findings.len() - FINDINGS_SHOWN
            ));
        }
    }

    fn finish(self, run: &Run, asking: Duration, write: impl FnOnce(&Outcome) -> Result<()>) -> Result<()> {
        let started = Instant::now();
        write(&self.outcome)?;
        if run.options.timings {
            for (name, time) in
                [("read", self.reading), ("solve", self.solving + asking), ("write", started.elapsed())]
            {
                complain(&format!("{name} {:.6}", time.as_secs_f64()));
            }
        }
        Ok(())
    }

    fn answer(self, run: &Run, question: impl FnOnce(&Outcome, &Control) -> Result<Answer>) -> Result<()> {
        let (mut answer, asking) = self.ask(question)?;
        self.warn();
        self.finish(run, asking, |outcome| {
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

pub fn solve(run: &Run, out: Option<&Path>, changes: bool, alternatives: Option<u32>) -> Result<()> {
    let content = if changes { Content::Changes } else { Content::Result };
    let solved = solved(run, |input| out.map_or(Ok(()), |path| check_target(input, content, path)))?;
    let (found, asking) = solved.ask(|outcome, control| {
        let find =
            |wanted: u32| outcome.needs_places("--alternatives")?.alternatives(wanted as usize, control);
        alternatives.map(find).transpose()
    })?;
    solved.warn();
    solved.finish(run, asking, |outcome| {
        out.map_or(Ok(()), |path| export(outcome, &outcome.brief().edits, content, path))?;
        let found = found.as_ref().zip(outcome.placement());
        if run.json {
            let mut json = outcome.json();
            json.more
                .extend(found.into_iter().flat_map(|(found, placement)| placement.alternatives_json(found)));
            return print_json(&json);
        }
        let (mut doc, input) = (Doc::default(), &outcome.brief().input);
        doc.heading(format!("{}: {}", input.job().name(), outcome.headline().join(", ")));
        let is_small = input.students.count() <= FULL_SUMMARY_STUDENTS;
        doc.append(if is_small { outcome.full_summary(&Control::default())? } else { outcome.summary() });
        if let Some((found, placement)) = found {
            let view = placement.alternatives_view(found);
            doc.heading(&view.sheet.title);
            doc.append(view.to_doc(usize::MAX));
        }
        doc.heading(out.map_or("To see who goes where, add --out FILE.xlsx or --json.".into(), |path| {
            format!("Wrote {}.", path.display())
        }));
        print_doc(&doc)
    })
}

/// Returns the number of findings.
pub fn check(run: &Run) -> Result<usize> {
    let solved = solved(run, |_| Ok(()))?;
    let found = solved.outcome.findings().len();
    solved.finish(run, Duration::ZERO, |outcome| {
        let input = &outcome.brief().input;
        if run.json {
            let table = |note: &input::TableNote| {
                let columns: Value = note.columns.iter().map(|column| json!({"header": column.header, "role": column.role})).collect();
                json!({"file": note.name, "format": note.format, "kind": note.kind, "rows": note.rows, "columns": columns})
            };
            let tables: Value = input.notes.iter().map(table).collect();
            return print_json(&json!({"job": input.job().name(), "students": input.students.count(), "findings": outcome.findings(), "tables": tables}));
        }
        input.notes.iter().for_each(|note| complain(&format!("{}: {} ({}, {})", note.name, note.kind, count(note.rows, "row"), note.format)));
        let line = |finding: &Finding| format!("{}\n", crate::text::printable(&finding.to_string()));
        let total = if found == 0 { "No findings.\n".into() } else { format!("{}.\n", count(found, "finding")) };
        super::console::print(outcome.findings().iter().map(line).chain([total]).collect::<String>())
    })?;
    Ok(found)
}

pub fn explain(run: &Run, asked: &[String], unsatisfied: bool) -> Result<()> {
    let find =
        |input: &Input| asked.iter().map(|id| Source::find_student(input, id)).collect::<Result<Vec<u32>>>();
    solved(run, |input| find(input).map(drop))?.answer(run, |outcome, control| {
        let (placement, mut students) = (outcome.needs_places("explain")?, find(&outcome.brief().input)?);
        if asked.is_empty() {
            students = placement
                .students()
                .filter(|&s| placement.place(s).is_none() || (unsatisfied && !placement.worth(s).satisfied))
                .collect();
        }
        let (mut doc, mut entries) = (Doc::default(), Vec::new());
        for (done, &student) in students.iter().enumerate() {
            control.step("explaining", done, students.len());
            if !placement.is_present(student) {
                return Err(Error::input(format!(
                    "{} is withdrawn, so there is nothing to explain.",
                    placement.rules().student_id(student)
                )));
            } else if run.json {
                entries.push(placement.explanation_json(student, control)?);
            } else {
                let detail = placement.explanation(student, Some(control), 8)?;
                doc.heading(&detail.title);
                doc.append(detail);
            }
        }
        if students.is_empty() {
            doc.text("Every student has a place. Name one with --student.");
        }
        Ok(Answer { doc, json: json!({"students": entries}) })
    })
}

pub fn seats(run: &Run) -> Result<()> {
    solved(run, |_| Ok(()))?.answer(run, |outcome, control| {
        let placement = outcome.needs_places("seats")?;
        let seats = placement.seats(control)?;
        Ok(Answer {
            doc: placement.seats_view(&seats).to_doc(40),
            json: json!({"seats": placement.seats_json(&seats)}),
        })
    })
}

pub fn compare(run: &Run, with: Option<&Path>) -> Result<()> {
    solved(run, |_| Ok(()))?.answer(run, |outcome, control| {
        with.map_or_else(|| outcome.compare(control), |path| outcome.audit(path))
    })
}
