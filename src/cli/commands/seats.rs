//! `matchdesk seats`: the places at which one more seat would gain most.

use serde_json::json;

use crate::base::control::Control;
use crate::base::error::Result;
use crate::cli::args::InputArgs;
use crate::cli::prepared_request::PreparedRequest;
use crate::report::DocAndJson;
use crate::workspace::JobResult;

/// The text stops after this many rows. The JSON has them all.
const MOST_ROWS: usize = 40;

pub fn seats(args: &InputArgs) -> Result<()> {
    let prepared = PreparedRequest::new(args)?;
    prepared.require_places("seats")?;
    prepared.solve()?.print_answer(args, rank_extra_seats)
}

fn rank_extra_seats(result: &JobResult, control: &Control) -> Result<DocAndJson> {
    let placement = result.needs_places("seats")?;
    let seats = placement.extra_seats(control)?;

    let mut doc = placement.extra_seats_view(&seats).to_doc(MOST_ROWS);
    if !seats.is_empty() {
        doc.aside(format!(
            "Gain is how much better the {} gets with that one seat alone. --json has every row, and \
             who moves.",
            placement.objective_name()
        ));
    }
    Ok(DocAndJson { doc, json: json!({"seats": placement.extra_seats_json(&seats)}) })
}
