//! `matchdesk solve`: the best result, printed and perhaps exported.

use crate::base::control::Control;
use crate::base::error::Result;
use crate::cli::args::{ExportFlags, InputArgs};
use crate::cli::console::{print_doc, print_json};
use crate::cli::exporting::{export_part, wrote_sentence};
use crate::cli::prepared_request::PreparedRequest;
use crate::report::{Doc, View};
use crate::workspace::{ExportContent, ExportOrder, Exported, JobResult};

/// The price of short lists takes a second solve, which larger inputs should not wait for unasked.
const MOST_STUDENTS_FOR_FULL_SUMMARY: usize = 2_000;
/// A longer list of who goes where would push the summary off the screen for good.
const MOST_STUDENTS_LISTED: usize = 100;
/// This is enough for every bar of the ranks.
const MOST_BARS: usize = 15;

pub fn solve(args: &InputArgs, flags: &ExportFlags, alternatives: Option<u32>) -> Result<()> {
    let content = match flags.platform {
        Some(platform) => ExportContent::For(platform),
        None if flags.changes => ExportContent::Changes,
        None if flags.free_seats => ExportContent::FreeSeats,
        None => ExportContent::Result,
    };
    let order = flags
        .out
        .as_ref()
        .map(|path| ExportOrder { split: flags.split.clone(), ..ExportOrder::new(content, path) });
    let prepared = PreparedRequest::new(args)?;
    if let Some(order) = &order {
        order.check(&prepared.request.input)?;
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
        let exported =
            order.map(|order| export_part(result, &order, flags.filter.as_deref(), false)).transpose()?;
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
        append_who_goes_where(&mut doc, result, exported.as_ref());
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
fn append_who_goes_where(doc: &mut Doc, result: &JobResult, exported: Option<&Exported>) {
    if let Some(exported) = exported {
        doc.heading(wrote_sentence(exported));
    } else if result.request().input.students.count() <= MOST_STUDENTS_LISTED {
        doc.heading("Who goes where");
        doc.append(result.who_goes_where());
    } else {
        doc.heading("To see who goes where, add --out FILE.xlsx or --json.");
    }
}
