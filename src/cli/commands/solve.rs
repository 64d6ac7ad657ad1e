//! `matchdesk solve`: the best result, printed and perhaps exported.

use std::path::Path;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::cli::args::InputArgs;
use crate::cli::console::{print_doc, print_json};
use crate::cli::prepared_request::PreparedRequest;
use crate::report::{Doc, View};
use crate::workspace::{ExportContent, JobResult, check_target, export};

/// The price of short lists takes a second solve, which larger inputs should not wait for unasked.
const MOST_STUDENTS_FOR_FULL_SUMMARY: usize = 2_000;
/// A longer list of who goes where would push the summary off the screen for good.
const MOST_STUDENTS_LISTED: usize = 100;
/// This is enough for every bar of the ranks.
const MOST_BARS: usize = 15;

pub fn solve(
    args: &InputArgs,
    out: Option<&Path>,
    only_changes: bool,
    alternatives: Option<u32>,
) -> Result<()> {
    let content = if only_changes { ExportContent::Changes } else { ExportContent::Result };
    let prepared = PreparedRequest::new(args)?;
    if let Some(path) = out {
        check_target(&prepared.request.input, content, path)?;
    }
    if alternatives.is_some() {
        prepared.require_places("--alternatives")?;
    }

    let mut solved = prepared.solve()?;
    let alternatives = solved.solve_further(|result, control| match (result.placement(), alternatives) {
        (Some(placement), Some(wanted)) => placement.alternatives(wanted as usize, control).map(Some),
        _ => Ok(None),
    })?;
    let mut doc = if args.json { Doc::default() } else { solved.solve_further(summary)? };

    solved.write_output(args, |result| {
        if let Some(path) = out {
            export(result, &result.request().edits, content, path)?;
        }

        let with_alternatives = result.placement().zip(alternatives.as_ref());
        if args.json {
            let mut json = result.json();
            if let Some((placement, alternatives)) = with_alternatives {
                json.more.extend(placement.alternatives_json(alternatives));
            }
            return print_json(&json);
        }

        if let Some((placement, alternatives)) = with_alternatives {
            append_alternatives(&mut doc, placement.alternatives_view(alternatives));
        }
        append_who_goes_where(&mut doc, result, out);
        print_doc(&doc)
    })
}

fn summary(result: &JobResult, control: &Control) -> Result<Doc> {
    let input = &result.request().input;
    let is_small = input.students.count() <= MOST_STUDENTS_FOR_FULL_SUMMARY;

    let mut doc = Doc::default();
    doc.heading(format!("{}: {}", input.job().name(), result.headline()));
    doc.append(if is_small { result.full_summary(control)? } else { result.summary() });
    doc.keep_bars(MOST_BARS);
    Ok(doc)
}

fn append_alternatives(doc: &mut Doc, alternatives: View) {
    doc.heading(&alternatives.sheet.title);
    doc.append(alternatives.to_doc(usize::MAX));
    // The first of them is the result itself.
    for detail in alternatives.details.into_iter().skip(1) {
        doc.heading(&detail.title);
        doc.append(detail);
    }
}

/// Adds the list of who goes where, or else says where to find it.
fn append_who_goes_where(doc: &mut Doc, result: &JobResult, exported_to: Option<&Path>) {
    if let Some(path) = exported_to {
        doc.heading(format!("Wrote {}.", path.display()));
    } else if result.request().input.students.count() <= MOST_STUDENTS_LISTED {
        doc.heading("Who goes where");
        doc.append(result.who_goes_where());
    } else {
        doc.heading("To see who goes where, add --out FILE.xlsx or --json.");
    }
}
