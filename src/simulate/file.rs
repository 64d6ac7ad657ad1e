//! One file of a made-up input.

use crate::base::error::Result;
use crate::base::grid::Grid;
use crate::report::{Sheet, SheetColumn, to_csv};

/// A file's name and its bytes.
pub type MadeUpFile = (String, Vec<u8>);

pub fn csv_file(
    name: &str,
    header: impl IntoIterator<Item = impl Into<String>>,
    rows: Grid,
) -> Result<MadeUpFile> {
    let columns = header.into_iter().map(SheetColumn::of_text).collect();
    Ok((name.into(), to_csv(&Sheet { columns, rows, ..Sheet::default() })?))
}
