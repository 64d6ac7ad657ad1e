//! What the commands that write files share.

use super::console::print_to_stderr;
use crate::base::error::Result;
use crate::jobs::Part;
use crate::workspace::{ExportOrder, Exported, JobResult, changed_since_publishing, export, part_where};

/// Exports the students whom the filter shows, and prints every finding of the export as a warning.
pub fn export_part(
    result: &JobResult,
    order: &ExportOrder,
    filter: Option<&str>,
    only_changed: bool,
) -> Result<Exported> {
    let mut part = filter.map_or(Ok(Part::default()), |filter| part_where(result, filter))?;
    if only_changed {
        part = changed_since_publishing(result, &part)?;
    }
    let exported = export(result, &result.request().edits, &ExportOrder { part, ..order.clone() })?;
    for finding in &exported.findings {
        print_to_stderr(&format!("warning: {finding}"));
    }
    Ok(exported)
}

pub fn wrote_sentence(exported: &Exported) -> String {
    match &exported.amount {
        Some(amount) => format!("Wrote {amount} to {}.", exported.path.display()),
        None => format!("Wrote {}.", exported.path.display()),
    }
}
