//! The JSON file in which edits go from one input, or one person, to another.

use std::path::Path;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::edits::{Edit, Edits};
use crate::input::formats::MAX_FILE_BYTES;

/// Format 2 has further kinds of edits.
const EDITS_FORMAT: u32 = 2;
/// An editor may have added this to the file, and the JSON parser refuses it.
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// It is generic so that the edits can be borrowed, owned or skipped.
#[derive(Serialize, Deserialize)]
struct EditsFile<E> {
    #[serde(rename = "matchdesk_edits")]
    format: u32,
    edits: E,
}

pub fn encode_edits(edits: &Edits) -> serde_json::Result<Vec<u8>> {
    // A colleague who has not updated can still read the edits that their version knows.
    let is_newer = |edit: &Edit| {
        edit.is_of_later_round()
            || matches!(
                edit,
                Edit::Run { .. }
                    | Edit::Team { .. }
                    | Edit::Cell { .. }
                    | Edit::Row { .. }
                    | Edit::Note { .. }
            )
    };
    let format = if edits.iter().any(|(edit, _)| is_newer(edit)) { EDITS_FORMAT } else { 1 };
    serde_json::to_vec_pretty(&EditsFile { format, edits })
}

pub fn import_edits(path: &Path) -> Result<Edits> {
    let file = std::fs::metadata(path)
        .map_err(|error| Error::about_path(path, format!("cannot be read: {}.", error.kind())))?;
    if !file.is_file() || file.len() > MAX_FILE_BYTES {
        return Err(not_edits(path));
    }
    let bytes = std::fs::read(path).map_err(|_| not_edits(path))?;
    let json = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes);

    // The number is read first, because the edits of a newer format may not parse.
    let numbered: EditsFile<IgnoredAny> = serde_json::from_slice(json).map_err(|_| not_edits(path))?;
    if numbered.format > EDITS_FORMAT {
        return Err(Error::about_path(
            path,
            "these edits are from a newer matchdesk. Update it to read them.",
        ));
    }

    let whole: EditsFile<Edits> = serde_json::from_slice(json).map_err(|_| not_edits(path))?;
    Ok(whole.edits)
}

fn not_edits(path: &Path) -> Error {
    Error::about_path(
        path,
        "this is not a file of edits. Make one by exporting to a name that ends in .json.",
    )
}
