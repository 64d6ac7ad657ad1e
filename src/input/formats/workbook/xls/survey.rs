//! Finds what calamine does not tell of an XLS workbook: number formats, hidden rows and columns, and
//! formulas without a result. It also refuses a workbook whose strings calamine would copy past the
//! limit, and the damage that calamine would panic on or pass over.

use calamine::Data;
use encoding_rs::{UTF_16LE, WINDOWS_1252};
use foldhash::HashMap;

use super::records::{self, XlsRecord};
use super::string_lengths;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::builder::{FormulaResult, SheetBuilder};
use crate::input::formats::workbook::number::{FormatTable, NumberFormat};

const WESTERN_CODE_PAGE: u16 = 1252;
const MACINTOSH_CODE_PAGE: u16 = 10_000;
/// A number in a run takes this many bytes, of which the first two are its style.
const RUN_NUMBER_BYTES: usize = 6;

pub struct WorkbookSurvey {
    /// The code page of the text of Excel 95. Later versions store Unicode.
    pub code_page: u16,
    /// In the workbook's order.
    pub sheets: Vec<SheetSurvey>,
}

#[derive(Default)]
pub struct SheetSurvey {
    /// It has all but the cells and the merged ranges.
    pub builder: SheetBuilder,
    /// By row and column. A number that is read as it is has no entry.
    pub format_by_cell: HashMap<(usize, usize), NumberFormat>,
}

impl WorkbookSurvey {
    pub fn of(stream: &[u8]) -> Result<Self, FileRefusal> {
        let size = &mut ContentSize::default();
        let shared = SharedRecords::read(stream, size)?;

        let mut sheets = Vec::new();
        for &start in &shared.sheet_starts {
            let mut sheet = SheetSurvey::default();
            for record in records::of_sheet(stream.get(start..).unwrap_or_default()) {
                sheet.visit(record, &shared, size)?;
            }
            sheets.push(sheet);
        }
        Ok(Self { code_page: shared.code_page, sheets })
    }
}

/// What the workbook's own section holds for all its sheets.
struct SharedRecords {
    is_excel_95: bool,
    code_page: u16,
    sheet_starts: Vec<usize>,
    formats: FormatTable,
    string_lengths: Vec<usize>,
}

impl SharedRecords {
    fn read(stream: &[u8], size: &mut ContentSize) -> Result<Self, FileRefusal> {
        let mut shared = Self {
            is_excel_95: false,
            code_page: WESTERN_CODE_PAGE,
            sheet_starts: Vec::new(),
            formats: FormatTable::built_in(),
            string_lengths: Vec::new(),
        };
        let mut string_records = Vec::new();
        let mut in_strings = false;
        for record in records::of_workbook(stream) {
            in_strings = record.record_type == records::SHARED_STRINGS
                || in_strings && record.record_type == records::CONTINUE;
            match record.record_type {
                records::PASSWORD => return Err(FileRefusal::Password),
                records::BEGIN => shared.is_excel_95 = is_before_excel_97(record),
                records::CODE_PAGE => shared.code_page = known_code_page(record.u16_at(0) as u16),
                records::SHEET => {
                    size.add_list_entry(0)?;
                    shared.sheet_starts.push(record.u32_at(0));
                }
                records::FORMAT => {
                    size.add_list_entry(record.data.len())?;
                    let code = shared.format_code(record);
                    shared.formats.define_format(record.u16_at(0), &code);
                }
                records::CELL_STYLE => shared.formats.push_style(record.u16_at(2)),
                _ if in_strings => string_records.push(record.data),
                _ => {}
            }
        }
        shared.string_lengths = string_lengths::measure(&string_records).ok_or(FileRefusal::Damaged)?;
        Ok(shared)
    }

    fn format_code(&self, record: XlsRecord) -> String {
        let bytes = |start: usize, length: usize| {
            let rest = record.data.get(start..).unwrap_or_default();
            &rest[..length.min(rest.len())]
        };
        if self.is_excel_95 {
            let encoding = codepage::to_encoding(self.code_page).filter(|found| found.is_ascii_compatible());
            let (code, _) =
                encoding.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes(3, record.byte_at(2)));
            return code.into();
        }

        let letters = record.u16_at(2);
        let has_wide_letters = record.byte_at(4) & 1 != 0;
        if has_wide_letters {
            UTF_16LE.decode_without_bom_handling(bytes(5, 2 * letters)).0.into()
        } else {
            encoding_rs::mem::decode_latin1(bytes(5, letters)).into()
        }
    }
}

/// Decides as calamine does, also for the writers that leave the version at zero.
fn is_before_excel_97(begin: XlsRecord) -> bool {
    match begin.u16_at(0) {
        0 => begin.u16_at(2) == 0x1000,
        version => matches!(version, 0x0002 | 0x0007 | 0x0200 | 0x0300 | 0x0400 | 0x0500),
    }
}

/// Calamine refuses a workbook that gives its code page one of Excel's own numbers.
fn known_code_page(declared: u16) -> u16 {
    match declared {
        0x8000 => MACINTOSH_CODE_PAGE,
        // Not stated, ASCII, and Western Windows.
        0 | 367 | 0x8001 => WESTERN_CODE_PAGE,
        _ => declared,
    }
}

impl SheetSurvey {
    fn visit(
        &mut self,
        record: XlsRecord,
        shared: &SharedRecords,
        size: &mut ContentSize,
    ) -> Result<(), FileRefusal> {
        size.add_bytes(record.data.len() + size_of::<Data>())?;
        match record.record_type {
            records::NUMBER | records::SHORT_NUMBER => self.note_formats(record, 1, &shared.formats),
            records::FORMULA => {
                self.builder.note_formula(record.row(), record.column(), formula_result(record));
                self.note_formats(record, 1, &shared.formats);
            }
            records::NUMBER_RUN => {
                let count = numbers_in_run(record).ok_or(FileRefusal::Damaged)?;
                size.add_bytes((count - 1) * size_of::<Data>())?;
                self.note_formats(record, count, &shared.formats);
            }
            records::SHARED_STRING_CELL => {
                let letters = shared.string_lengths.get(record.u32_at(6)).ok_or(FileRefusal::Damaged)?;
                // Calamine's copy takes up to three bytes a letter.
                size.add_bytes(3 * letters)?;
            }
            records::MERGED_RANGES if record.data.len() < 2 + 8 * record.u16_at(0) => {
                return Err(FileRefusal::Damaged);
            }
            records::ROW if is_hidden_row(record) => {
                self.builder.hidden_rows.add(record.row()..record.row() + 1, size)?;
            }
            records::COLUMNS if are_hidden_columns(record) => {
                self.builder.hidden_columns.add(record.u16_at(0)..record.u16_at(2) + 1, size)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Notes the formats of the `count` numbers that a record holds side by side.
    fn note_formats(&mut self, record: XlsRecord, count: usize, formats: &FormatTable) {
        for position in 0..count {
            let format = formats.of_style(record.u16_at(4 + RUN_NUMBER_BYTES * position));
            if !format.is_plain() {
                self.format_by_cell.insert((record.row(), record.column() + position), format);
            }
        }
    }
}

/// Programs that compute nothing store an empty text.
fn formula_result(formula: XlsRecord) -> FormulaResult {
    let is_empty_text = formula.byte_at(6) == 3 && formula.u16_at(12) == 0xFFFF;
    if is_empty_text { FormulaResult::Placeholder } else { FormulaResult::Computed }
}

/// A run is its row, its first column, its numbers and its last column. `None` if these disagree.
fn numbers_in_run(run: XlsRecord) -> Option<usize> {
    let count = run.data.len().checked_sub(6)? / RUN_NUMBER_BYTES;
    let last_column = run.u16_at(run.data.len() - 2);
    (count > 0 && run.column() + count == last_column + 1).then_some(count)
}

fn is_hidden_row(row: XlsRecord) -> bool {
    const HIDDEN: usize = 0x20;
    const CUSTOM_HEIGHT: usize = 0x40;
    let height = row.u16_at(6);
    let flags = row.byte_at(12);
    flags & HIDDEN != 0 || height == 0 && flags & CUSTOM_HEIGHT != 0
}

fn are_hidden_columns(columns: XlsRecord) -> bool {
    const HIDDEN: usize = 1;
    let width = columns.u16_at(4);
    columns.byte_at(8) & HIDDEN != 0 || width == 0
}
