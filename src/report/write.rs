//! Tables to CSV and XLSX, such that no spreadsheet runs their text.

use std::collections::HashSet;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rust_xlsxwriter::{
    ChartType, DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};
use unicode_width::UnicodeWidthStr;

use crate::base::error::{Error, Result};
use crate::base::grid::Grid;
use crate::input::formats::MAX_CELL_CHARS;
use crate::input::formats::needs_escape;

const EXCEL_ROWS: usize = 1_048_576;
const EXCEL_COLUMNS: usize = 16_384;
const SHEET_NAME_UNITS: usize = 31;
/// Larger sheets go through a temporary file rather than memory.
const IN_MEMORY_CELLS: usize = 200_000;
const WIDTH_SAMPLE_ROWS: usize = 1000;

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Grid,
    pub chart: Option<Chart>,
}

#[derive(Clone, Debug)]
pub struct Column {
    pub name: String,
    /// Cells that parse as finite numbers are written as numbers; all else is always a string.
    pub numeric: bool,
}

/// A column chart of these data rows, with labels in column 0 and values in column 1.
#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub rows: Range<usize>,
}

impl Sheet {
    fn is_numeric(&self, column: usize) -> bool {
        self.columns.get(column).is_some_and(|column| column.numeric)
    }

    fn width(&self, row: usize) -> usize {
        self.columns.len().max(self.rows.width(row))
    }
}

fn finite(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn to_csv(sheet: &Sheet) -> Result<Vec<u8>> {
    let mut out = String::from('\u{FEFF}');
    push_csv_row(&mut out, sheet.columns.iter().map(|column| (column.name.as_str(), false)));
    for row in 0..sheet.rows.len() {
        let cells =
            (0..sheet.width(row)).map(|column| (sheet.rows.cell(row, column), sheet.is_numeric(column)));
        push_csv_row(&mut out, cells);
    }
    Ok(out.into_bytes())
}

fn push_csv_row<'a>(out: &mut String, cells: impl Iterator<Item = (&'a str, bool)>) {
    for (column, (cell, numeric)) in cells.enumerate() {
        if column > 0 {
            out.push(',');
        }
        // Other separators are quoted too, or they could be taken for this file's own.
        let quoted =
            cell.bytes().any(|byte| matches!(byte, b',' | b';' | b'\t' | b'|' | b'"' | b'\r' | b'\n' | b'`'));
        if quoted {
            out.push('"');
        }
        if needs_escape(cell) && !(numeric && finite(cell).is_some()) {
            out.push('\'');
        }
        if quoted {
            out.push_str(&cell.replace('"', "\"\""));
            out.push('"');
        } else {
            out.push_str(cell);
        }
    }
    out.push_str("\r\n");
}

pub fn to_xlsx(sheets: &[&Sheet]) -> Result<Vec<u8>> {
    for sheet in sheets {
        let width = (0..=sheet.rows.len()).map(|row| sheet.width(row)).max().unwrap_or(0);
        let limit = match (sheet.rows.len(), width) {
            (EXCEL_ROWS.., _) => "1,048,576 rows",
            _ if width > EXCEL_COLUMNS => "16,384 columns",
            _ => continue,
        };
        let title = &sheet.title;
        return Err(Error::input(format!(
            "\"{title}\" does not fit in Excel's {limit}. Export it as .csv instead."
        )));
    }
    // The writer panics when it cannot use its temporary files.
    let cause = match catch_unwind(AssertUnwindSafe(|| workbook(sheets))) {
        Ok(Ok(bytes)) => return Ok(bytes),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "the folder for temporary files is full or missing".into(),
    };
    Err(Error::input(format!("the workbook could not be made ({cause}). Export as .csv instead.")))
}

fn workbook(sheets: &[&Sheet]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // A fixed time makes equal results equal files.
    workbook
        .set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    // Excel keeps this name for itself.
    let mut taken = HashSet::from(["history".to_string()]);
    for sheet in sheets {
        let worksheet = if sheet.rows.len() * sheet.columns.len() > IN_MEMORY_CELLS {
            workbook.add_worksheet_with_constant_memory()?
        } else {
            workbook.add_worksheet()
        };
        worksheet.set_name(sheet_name(&sheet.title, &mut taken))?;
        write_header(worksheet, sheet)?;
        write_rows(worksheet, sheet)?;
        if let Some(chart) = &sheet.chart {
            write_chart(worksheet, sheet, chart)?;
        }
    }
    workbook.save_to_buffer()
}

fn sheet_name(title: &str, taken: &mut HashSet<String>) -> String {
    let safe = title.replace(|letter: char| letter.is_control() || "[]:*?/\\".contains(letter), " ");
    let (mut suffix, mut attempt) = (String::new(), 1);
    loop {
        let stem = cut(&safe, SHEET_NAME_UNITS - suffix.len()).trim_matches([' ', '\'']);
        let name = format!("{}{suffix}", if stem.is_empty() { "Sheet" } else { stem });
        if taken.insert(name.to_lowercase()) {
            return name;
        }
        attempt += 1;
        suffix = format!(" ({attempt})");
    }
}

/// Excel counts in UTF-16 units.
fn cut(text: &str, units: usize) -> &str {
    if text.len() <= units {
        return text;
    }
    let mut used = 0;
    let end = text.find(|letter: char| {
        used += letter.len_utf16();
        used > units
    });
    &text[..end.unwrap_or(text.len())]
}

/// A string is never run, so only what reading would take for an escape needs one.
fn workbook_text(cell: &str) -> String {
    let escape = if cell.starts_with('\'') && needs_escape(cell) { "'" } else { "" };
    [escape, cut(cell, MAX_CELL_CHARS - escape.len())].concat()
}

fn write_header(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let Some(last) = sheet.columns.len().checked_sub(1) else { return Ok(()) };
    let bold = Format::new().set_bold();
    for (index, column) in sheet.columns.iter().enumerate() {
        let cells =
            (0..sheet.rows.len().min(WIDTH_SAMPLE_ROWS)).map(|row| sheet.rows.cell(row, index).width());
        // The filter button covers the end of the header.
        let width = cells.fold(column.name.width() + 2, usize::max) + 2;
        worksheet.set_column_width(index as u16, width.clamp(8, 60) as f64)?;
        if column.numeric {
            // On the right, a number would be far from its header and touch the text beside it.
            worksheet.set_column_format(index as u16, &Format::new().set_align(FormatAlign::Left))?;
        }
        worksheet.write_string_with_format(0, index as u16, workbook_text(&column.name), &bold)?;
    }
    worksheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0)?;
    worksheet.set_freeze_panes(1, 0)?.autofilter(0, 0, sheet.rows.len() as u32, last as u16)?;
    Ok(())
}

fn write_rows(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    for row in 0..sheet.rows.len() {
        for (column, cell) in sheet.rows.row(row).enumerate().filter(|(_, cell)| !cell.is_empty()) {
            match sheet.is_numeric(column).then(|| finite(cell)).flatten() {
                Some(number) => worksheet.write_number(row as u32 + 1, column as u16, number)?,
                None => worksheet.write_string(row as u32 + 1, column as u16, workbook_text(cell))?,
            };
        }
    }
    Ok(())
}

fn write_chart(worksheet: &mut Worksheet, sheet: &Sheet, chart: &Chart) -> Result<(), XlsxError> {
    let rows = chart.rows.start..chart.rows.end.min(sheet.rows.len());
    if rows.is_empty() {
        return Ok(());
    }
    let (name, first, last) = (worksheet.name(), rows.start as u32 + 1, rows.end as u32);
    let mut drawing = rust_xlsxwriter::Chart::new(ChartType::Column);
    drawing.add_series().set_categories((name.as_str(), first, 0, last, 0)).set_values((
        name.as_str(),
        first,
        1,
        last,
        1,
    ));
    drawing.title().set_name(chart.title.trim_start_matches('='));
    drawing.legend().set_hidden();
    worksheet.insert_chart(1, (sheet.columns.len() + 1).min(EXCEL_COLUMNS - 1) as u16, &drawing)?;
    Ok(())
}
