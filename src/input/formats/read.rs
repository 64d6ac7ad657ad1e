//! Chooses the reader for a file, and names the sheets that it returns.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::limits::MAX_FILE_BYTES;
use super::raw_sheet::RawSheet;
use super::refusal::FileRefusal;
use super::workbook::{WorkbookArchive, ods, xls, xlsx};
use super::{foreign, text};
use crate::base::encoding::decode;
use crate::base::error::Result;

const ZIP_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0";

/// Reads every sheet that has something in it. The content decides the format, not the name, except
/// that only a `.txt` file may be split by spaces.
pub fn read(file_name: &str, bytes: Vec<u8>, encoding: Option<&str>) -> Result<Vec<RawSheet>> {
    // No file is known to cause a panic, but other people's crates parse much of it.
    let outcome = catch_unwind(AssertUnwindSafe(|| read_by_content(file_name, bytes, encoding)));
    let mut sheets = outcome.unwrap_or_else(|_| Err(FileRefusal::Damaged.in_file(file_name)))?;

    let has_rows = |sheet: &RawSheet| !sheet.grid.is_empty() || sheet.broken.is_some();
    if !sheets.iter().any(has_rows) {
        return Err(FileRefusal::Empty.in_file(file_name));
    }

    sheets.retain(|sheet| has_rows(sheet) || !sheet.findings.is_empty());
    name_after_file(&mut sheets, file_name);
    Ok(sheets)
}

pub fn read_by_content(file_name: &str, bytes: Vec<u8>, encoding: Option<&str>) -> Result<Vec<RawSheet>> {
    let sheets = if bytes.len() as u64 > MAX_FILE_BYTES {
        Err(FileRefusal::FileTooLarge)
    } else if ZIP_SIGNATURES.iter().any(|signature| bytes.starts_with(signature)) {
        read_zip(&bytes)
    } else if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        xls::read(&bytes)
    } else if let Some(refusal) = foreign::by_signature(&bytes) {
        Err(refusal)
    } else {
        let decoded = decode(file_name, bytes, encoding)?;
        match foreign::by_text(&decoded.text) {
            Some(refusal) => Err(refusal),
            None => text::read(file_name, decoded).map(|sheet| vec![sheet]),
        }
    };
    sheets.map_err(|refusal| refusal.in_file(file_name))
}

fn read_zip(bytes: &[u8]) -> Result<Vec<RawSheet>, FileRefusal> {
    let mut archive = WorkbookArchive::open(bytes)?;
    if let Some(refusal) = foreign::by_parts(&mut archive) {
        Err(refusal)
    } else if archive.has("content.xml") {
        ods::read(&mut archive)
    } else {
        xlsx::read(&mut archive)
    }
}

fn name_after_file(sheets: &mut [RawSheet], file_name: &str) {
    let are_several = sheets.len() > 1;
    for sheet in sheets {
        sheet.name = if are_several { format!("{file_name} [{}]", sheet.name) } else { file_name.into() };
        for finding in sheet.findings.iter_mut().chain(&mut sheet.broken) {
            finding.file = Some(sheet.name.clone());
        }
    }
}
