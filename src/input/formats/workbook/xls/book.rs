//! Joins the values that calamine reads from an XLS workbook with what the survey found.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Sheet, SheetVisible, Xls, XlsError, XlsOptions};

use super::survey::{SheetSurvey, WorkbookSurvey};
use crate::input::formats::limits::{ContentSize, MAX_FILE_BYTES};
use crate::input::formats::raw_sheet::{MergedRange, RawSheet};
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::cells::CellValue;
use crate::input::formats::workbook::number::{DateSystem, NumberFormat};
use crate::input::formats::{cell, foreign};

/// Calamine spends 32 bytes on every cell of a sheet's range, used or not.
const MAX_RANGE_CELLS: usize = 17_000_000;

pub fn read(bytes: &[u8]) -> Result<Vec<RawSheet>, FileRefusal> {
    let survey = WorkbookSurvey::of(&workbook_stream(bytes)?)?;

    let mut options = XlsOptions::default();
    options.max_cells = MAX_RANGE_CELLS;
    options.force_codepage = Some(survey.code_page);
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => FileRefusal::XlsRangeTooLarge,
        _ => FileRefusal::Damaged,
    })?;

    let mut size = ContentSize::default();
    let mut sheets = Vec::new();
    for (listed, survey) in workbook.sheets_metadata().to_vec().iter().zip(survey.sheets) {
        let sheet = read_sheet(&mut workbook, listed, survey, &mut size);
        sheets.push(sheet.map_err(|refusal| refusal.in_sheet(&listed.name))?);
    }
    Ok(sheets)
}

/// Other Office documents come in the same container.
fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, FileRefusal> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let name = match ["Workbook", "Book"].into_iter().find(|name| file.exists(name)) {
        Some(name) => name,
        None if file.exists("EncryptedPackage") => return Err(FileRefusal::Password),
        None if file.exists("WordDocument") => return Err(foreign::WORD),
        None => return Err(foreign::OFFICE),
    };
    let mut stream = Vec::new();
    file.open_stream(name)?.take(MAX_FILE_BYTES).read_to_end(&mut stream)?;
    Ok(stream)
}

fn read_sheet(
    workbook: &mut Xls<Cursor<&[u8]>>,
    listed: &Sheet,
    survey: SheetSurvey,
    size: &mut ContentSize,
) -> Result<RawSheet, FileRefusal> {
    let SheetSurvey { mut builder, format_by_cell } = survey;
    let dates = if workbook.has_1904_epoch() { DateSystem::From1904 } else { DateSystem::From1900 };

    let range = workbook.worksheet_range(&listed.name).map_err(|_| FileRefusal::Damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row_in_range, column_in_range, data) in range.used_cells() {
        let row = top as usize + row_in_range;
        let column = left as usize + column_in_range;
        let format = format_by_cell.get(&(row, column)).cloned().unwrap_or_default();
        builder.cells.put(row, column, &shown(data, &format, dates), size)?;
    }

    for merged in workbook.merge_cells_by_sheet_name(&listed.name).unwrap_or_default() {
        let bounds = [merged.start.0, merged.start.1, merged.end.0, merged.end.1];
        let [top, left, bottom, right] = bounds.map(|bound| bound as usize);
        builder.merge(MergedRange { top, left, bottom, right }, size)?;
    }
    builder.finish(&listed.name, "XLS", listed.visible != SheetVisible::Visible, size)
}

fn shown<'a>(data: &'a Data, format: &NumberFormat, dates: DateSystem) -> CellValue<'a> {
    match data {
        Data::String(text) => CellValue::text(cell::clean(text)),
        Data::Int(value) => format.show(*value as f64, dates),
        Data::Float(value) => format.show(*value, dates),
        // The format decides here too, since calamine takes `S0000` and `Standard` for dates.
        Data::DateTime(value) => format.show(value.as_f64(), dates),
        Data::Bool(value) => CellValue::boolean(*value),
        other => CellValue::text(other.to_string()),
    }
}
