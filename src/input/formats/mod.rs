//! Files to grids of text. Nothing here knows what a header or a column means.

mod archive;
mod canvas;
mod cell;
mod delimited;
mod foreign;
mod limits;
mod number;
mod ods;
mod separator;
#[cfg(test)]
mod tests;
mod xls;
mod xlsx;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use cell::{as_text, needs_escape};
pub use delimited::split_lone_column;
pub use limits::{MAX_CELL_CHARS, MAX_FILE_BYTES, column_letters};

use crate::base::encoding::decode;
use crate::base::error::{Finding, Result};
use crate::base::grid::Grid;
use archive::Archive;
use limits::Fault;

#[derive(Clone, Debug, Default)]
pub struct RawSheet {
    /// The file's name, and the sheet's in brackets if the workbook has several.
    pub name: String,
    /// Rows and columns are where a spreadsheet shows them, empty ones included.
    pub grid: Grid,
    /// For people, such as "CSV, semicolons, windows-1252".
    pub format: String,
    pub hidden: bool,
    pub findings: Vec<Finding>,
    /// An unclosed quote. `grid` then holds only the rows before it.
    pub broken: Option<Finding>,
}

/// Reads every sheet that has something in it. The content decides the format, not the name.
pub fn read(file_name: &str, bytes: Vec<u8>, encoding: Option<&str>) -> Result<Vec<RawSheet>> {
    let sheets = catch_unwind(AssertUnwindSafe(|| read_by_content(file_name, bytes, encoding)));
    let mut sheets = sheets.unwrap_or_else(|_| Err(Fault::Damaged.in_file(file_name)))?;
    sheets.retain(|sheet| !sheet.grid.is_empty() || sheet.broken.is_some() || !sheet.findings.is_empty());
    if sheets.iter().all(|sheet| sheet.grid.is_empty() && sheet.broken.is_none()) {
        return Err(Fault::Empty.in_file(file_name));
    }
    let several = sheets.len() > 1;
    for sheet in &mut sheets {
        sheet.name = if several { format!("{file_name} [{}]", sheet.name) } else { file_name.into() };
        for finding in sheet.findings.iter_mut().chain(&mut sheet.broken) {
            finding.file = Some(sheet.name.clone());
        }
    }
    Ok(sheets)
}

fn read_by_content(file_name: &str, bytes: Vec<u8>, encoding: Option<&str>) -> Result<Vec<RawSheet>> {
    let sheets = if bytes.len() as u64 > MAX_FILE_BYTES {
        Err(Fault::FileSize)
    } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        read_zip(&bytes)
    } else if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        xls::read(&bytes)
    } else if let Some(fault) = foreign::by_signature(&bytes) {
        Err(fault)
    } else {
        let decoded = decode(file_name, bytes, encoding)?;
        match foreign::by_text(&decoded.text) {
            Some(fault) => Err(fault),
            None => delimited::read(decoded).map(|sheet| vec![sheet]),
        }
    };
    sheets.map_err(|fault| fault.in_file(file_name))
}

fn read_zip(bytes: &[u8]) -> Result<Vec<RawSheet>, Fault> {
    let mut archive = Archive::open(bytes)?;
    if let Some(fault) = foreign::by_parts(&mut archive) {
        Err(fault)
    } else if archive.has("content.xml") {
        ods::read(&mut archive)
    } else {
        xlsx::read(&mut archive)
    }
}
