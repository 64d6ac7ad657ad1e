//! The commands that read an input, solve it and answer something about it.

use std::path::Path;

use serde_json::{Value, json};

use super::args::Run;
use super::console::{complain, print, print_doc, print_json};
use super::solved::Loaded;
use crate::base::control::Control;
use crate::base::error::{Error, Finding, Result};
use crate::base::index::StudentIndex;
use crate::base::text::{count, printable};
use crate::input::TableNote;
use crate::jobs::request::Request;
use crate::report::{Doc, DocAndJson};
use crate::workspace::export;
use crate::workspace::{Content, JobResult, Source, check_target};

/// The short-list price takes a second solve, which larger inputs should not wait for unasked.
const FULL_SUMMARY_STUDENTS: usize = 2_000;
/// A longer list of who goes where would push the summary off the screen for good.
const LISTED_STUDENTS: usize = 100;
/// Enough for every bar of the ranks.
const BARS_SHOWN: usize = 15;
const SEATS_SHOWN: usize = 40;
const OPEN_PLACES_SHOWN: usize = 8;

pub fn solve(run: &Run, out: Option<&Path>, changes: bool, alternatives: Option<u32>) -> Result<()> {
    let (content, mut loaded) = (if changes { Content::Changes } else { Content::Result }, Loaded::new(run)?);
    out.map_or(Ok(()), |path| check_target(&loaded.request.input, content, path))?;
    if alternatives.is_some() {
        loaded = loaded.needs_places("--alternatives")?;
    }
    let mut solved = loaded.solve()?;
    let found = solved.ask(|outcome, control| {
        let asked = outcome.placement().zip(alternatives);
        asked.map(|(placement, wanted)| placement.alternatives(wanted as usize, control)).transpose()
    })?;
    let mut doc = if run.json { Doc::default() } else { solved.ask(summary)? };
    solved.finish(run, |outcome| {
        out.map_or(Ok(()), |path| export(outcome, &outcome.request().edits, content, path))?;
        let found = found.as_ref().zip(outcome.placement());
        if run.json {
            let mut json = outcome.json();
            json.more
                .extend(found.into_iter().flat_map(|(found, placement)| placement.alternatives_json(found)));
            return print_json(&json);
        }
        if let Some((found, placement)) = found {
            let view = placement.alternatives_view(found);
            doc.heading(&view.sheet.title);
            doc.append(view.to_doc(usize::MAX));
            for detail in view.details.into_iter().skip(1) {
                doc.heading(&detail.title);
                doc.append(detail);
            }
        }
        match out {
            Some(path) => doc.heading(format!("Wrote {}.", path.display())),
            None if outcome.request().input.students.count() <= LISTED_STUDENTS => {
                doc.heading("Who goes where");
                doc.append(outcome.who_goes_where());
            }
            None => doc.heading("To see who goes where, add --out FILE.xlsx or --json."),
        }
        print_doc(&doc)
    })
}

fn summary(outcome: &JobResult, control: &Control) -> Result<Doc> {
    let (mut doc, input) = (Doc::default(), &outcome.request().input);
    doc.heading(format!("{}: {}", input.job().name(), outcome.headline()));
    let is_small = input.students.count() <= FULL_SUMMARY_STUDENTS;
    doc.append(if is_small { outcome.full_summary(control)? } else { outcome.summary() });
    doc.keep_bars(BARS_SHOWN);
    Ok(doc)
}

/// Returns the number of findings. It solves too, since only that shows what cannot hold.
pub fn check(run: &Run) -> Result<usize> {
    let mut loaded = Loaded::new(run)?;
    // Any grouping shows that the hard rules can hold, so there is no need to search for a good one.
    loaded.request = loaded
        .request
        .with_settings(&[("groups.start", "random".into()), ("groups.improve", "none".into())])?;
    let request = &loaded.request;
    match loaded.solve_quietly() {
        Ok(solved) => {
            let found = solved.outcome.findings().len();
            solved.finish(run, |outcome| print_findings(run, request, outcome.findings())).map(|()| found)
        }
        Err(error @ Error::Infeasible(_)) => {
            let findings = loaded.request.findings().chain([Finding::new(error.to_string())]);
            print_findings(run, request, &Vec::from_iter(findings)).and(Err(error))
        }
        Err(error) => Err(error),
    }
}

fn print_findings(run: &Run, request: &Request, findings: &[Finding]) -> Result<()> {
    let input = &request.input;
    if run.json {
        let table = |note: &TableNote| {
            let columns =
                note.columns.iter().map(|column| json!({"header": column.header, "role": column.role}));
            let columns: Value = columns.collect();
            json!({"file": note.name, "format": note.format, "kind": note.kind, "rows": note.rows, "columns": columns})
        };
        return print_json(&json!({
            "job": input.job().name(),
            "students": request.taking_part().into_iter().filter(|&present| present).count(),
            "findings": findings,
            "tables": input.notes.iter().map(table).collect::<Value>(),
        }));
    }
    for note in &input.notes {
        complain(&format!("{}: {} ({}, {})", note.name, note.kind, count(note.rows, "row"), note.format));
    }
    let line = |finding: &Finding| format!("{}\n", printable(&finding.to_string()));
    let total = if findings.is_empty() { "No findings".into() } else { count(findings.len(), "finding") };
    print(findings.iter().map(line).chain([total + ".\n"]).collect::<String>())
}

pub fn explain(run: &Run, asked: &[String], unsatisfied: bool) -> Result<()> {
    let loaded = Loaded::new(run)?.needs_places("explain")?;
    let present = loaded.request.taking_part();
    let find = |id: &String| match Source::find_student(&loaded.request.input, id)? {
        student if present[student] => Ok(student),
        _ => Err(Error::input(format!("{id} is withdrawn, so there is nothing to explain."))),
    };
    let mut students: Vec<StudentIndex> = asked.iter().map(find).collect::<Result<_>>()?;
    loaded.solve()?.answer(run, |outcome, control| {
        let placement = outcome.needs_places("explain")?;
        let unhappy = placement.students().filter(|&student| !placement.is_satisfied(student));
        if asked.is_empty() {
            students.extend(
                unhappy.clone().filter(|&student| unsatisfied || placement.place_of(student).is_none()),
            );
        }
        let (mut doc, mut entries) = (Doc::default(), Vec::new());
        for (done, &student) in students.iter().enumerate() {
            control.step("explaining", done, students.len());
            if run.json {
                entries.push(placement.explanation_json(student, control)?);
            } else {
                let most_open = if asked.is_empty() { OPEN_PLACES_SHOWN } else { usize::MAX };
                let detail = placement.explanation(student, Some(control), most_open)?;
                doc.heading(&detail.title);
                doc.append(detail);
            }
        }
        if students.is_empty() {
            doc.text(match unhappy.count() {
                0 => "Every student has a place. To explain one, add --student ID.".into(),
                amount => format!(
                    "Every student has a place. To explain the {amount} not satisfied, add --unsatisfied."
                ),
            });
        }
        Ok(DocAndJson { doc, json: json!({"students": entries}) })
    })
}

pub fn seats(run: &Run) -> Result<()> {
    Loaded::new(run)?.needs_places("seats")?.solve()?.answer(run, |outcome, control| {
        let placement = outcome.needs_places("seats")?;
        let seats = placement.extra_seats(control)?;
        let mut doc = placement.extra_seats_view(&seats).to_doc(SEATS_SHOWN);
        if !seats.is_empty() {
            doc.aside(format!(
                "Gain is how much better the {} gets with that one seat alone. --json has every row, and \
                 who moves.",
                placement.objective_name()
            ));
        }
        Ok(DocAndJson { doc, json: json!({"seats": placement.extra_seats_json(&seats)}) })
    })
}

pub fn compare(run: &Run, with: Option<&Path>) -> Result<()> {
    Loaded::without(run, with)?.solve()?.answer(run, |outcome, control| {
        with.map_or_else(|| outcome.compare(control), |path| outcome.audit(path))
    })
}
