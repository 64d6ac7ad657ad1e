//! Makes the bytes of an export and writes them.

use std::io::{self, ErrorKind};
use std::path::Path;

use super::edits_file::encode_edits;
use super::sheets::{changes_sheet, full_workbook, result_sheet};
use super::target::{ExportContent, check_target, has_ending};
use crate::base::error::{Error, Result};
use crate::edits::Edits;
use crate::report::{Sheet, to_csv, to_xlsx};
use crate::workspace::JobResult;
use crate::workspace::store::write_atomically;

/// The ending of `path` chooses the format. `edits` are the present ones, which the result may not have yet.
pub fn export(result: &JobResult, edits: &Edits, content: ExportContent, path: &Path) -> Result<()> {
    check_target(&result.request().input, content, path)?;

    let bytes = if content == ExportContent::Edits {
        encode_edits(edits).map_err(|error| Error::about_path(path, error.to_string()))?
    } else if has_ending(path, "xlsx") {
        let sheets = match special_sheet(result, content)? {
            Some(sheet) => vec![sheet],
            None => full_workbook(result),
        };
        to_xlsx(&Vec::from_iter(&sheets))?
    } else {
        to_csv(&special_sheet(result, content)?.unwrap_or_else(|| result_sheet(result)))?
    };

    write_atomically(path, &bytes)
        .map_err(|error| Error::about_path(path, format!("cannot be written: {}.", cause_and_remedy(&error))))
}

/// The one sheet that is exported instead of the result, if another content is asked for and the job has it.
fn special_sheet(result: &JobResult, content: ExportContent) -> Result<Option<Sheet>> {
    let sheet = match (content, result.grouping()) {
        (ExportContent::Changes, _) => changes_sheet(result)
            .ok_or_else(|| Error::input("Nothing has been published, so there are no changes to export."))?,
        (ExportContent::Accepted, Some(grouping)) => {
            grouping.accepted_sheet().ok_or_else(|| Error::input("No round has been accepted."))?
        }
        (ExportContent::History, Some(grouping)) => grouping.history_sheet(false),
        _ => return Ok(None),
    };
    Ok(Some(sheet))
}

fn cause_and_remedy(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            "you may not write there, or another program has it open. Choose another name or folder".into()
        }
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
            "the disk is full. Free some space, or choose another disk".into()
        }
        kind => format!("{kind}. Choose another path"),
    }
}
