//! Writes sheets as an Excel workbook that is ready to filter and to print.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rust_xlsxwriter::{
    ChartType, DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};
use unicode_width::UnicodeWidthStr;

use super::cells::{HEADER_FILL, cell_text, cut_to_utf16_length};
use super::page::write_page;
use super::sheet::{Chart, Sheet};
use crate::base::error::{Error, Result};

const EXCEL_ROWS: usize = 1_048_576;
const EXCEL_COLUMNS: usize = 16_384;
/// The longest name of a sheet, in UTF-16 units.
const SHEET_NAME_LENGTH: usize = 31;
const NOT_IN_SHEET_NAMES: &str = "[]:*?/\\";
/// Excel keeps this name of a sheet for itself.
const RESERVED_SHEET_NAME: &str = "history";
/// Larger sheets go through a temporary file rather than memory.
const MOST_CELLS_IN_MEMORY: usize = 200_000;

/// A column is made wide enough for this many of its first cells.
const WIDTH_SAMPLE_ROWS: usize = 1000;
/// The filter button covers this much of the end of a header.
const FILTER_BUTTON_WIDTH: usize = 2;
const COLUMN_PADDING: usize = 2;
const NARROWEST_COLUMN: usize = 8;
const WIDEST_COLUMN: usize = 60;
/// More characters than this across a page would shrink the print to below about 6 points.
const MOST_PRINTED_WIDTH: usize = 205;
/// Excel's number for the paper.
const A4_PAPER: u8 = 9;
/// In Excel's codes: the sheet's name at the left, and the page at the right.
const FOOTER: &str = "&L&A&RPage &P of &N";
const FOOTER_OF_CUT_SHEET: &str = "&L&A&CThe file has further columns&RPage &P of &N";
const SIDE_MARGIN_INCHES: f64 = 0.4;

pub fn to_xlsx(sheets: &[&Sheet]) -> Result<Vec<u8>> {
    for sheet in sheets {
        if let Some(limit) = exceeded_limit(sheet) {
            let title = &sheet.title;
            return Err(Error::input(format!(
                "\"{title}\" does not fit in Excel's {limit}. Export it as .csv instead."
            )));
        }
    }

    // The library panics when it cannot use its temporary files.
    let cause = match catch_unwind(AssertUnwindSafe(|| write_workbook(sheets))) {
        Ok(Ok(bytes)) => return Ok(bytes),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "the folder for temporary files is full or missing".into(),
    };
    Err(Error::input(format!("the workbook could not be made ({cause}). Export as .csv instead.")))
}

fn exceeded_limit(sheet: &Sheet) -> Option<&'static str> {
    let rows_with_header = sheet.rows.len() + 1;
    if rows_with_header > EXCEL_ROWS {
        return Some("1,048,576 rows");
    }

    let is_too_wide = (0..rows_with_header).any(|row| sheet.width(row) > EXCEL_COLUMNS);
    is_too_wide.then_some("16,384 columns")
}

fn write_workbook(sheets: &[&Sheet]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // A fixed time makes equal results equal files.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));

    let mut taken_names = HashSet::from([RESERVED_SHEET_NAME.to_string()]);
    for sheet in sheets {
        let worksheet = if sheet.rows.len() * sheet.columns.len() > MOST_CELLS_IN_MEMORY {
            workbook.add_worksheet_with_constant_memory()?
        } else {
            workbook.add_worksheet()
        };
        worksheet.set_name(take_sheet_name(&sheet.title, &mut taken_names))?;
        worksheet.set_hidden(sheet.is_hidden).set_paper_size(A4_PAPER).set_footer(FOOTER);
        if !sheet.row_styles.is_empty() {
            write_page(worksheet, sheet)?;
            continue;
        }
        write_header(worksheet, sheet)?;
        write_rows(worksheet, sheet)?;
        limit_printed_columns(worksheet, sheet)?;
        if let Some(chart) = &sheet.chart {
            write_chart(worksheet, sheet, chart)?;
        }
    }
    workbook.save_to_buffer()
}

/// The title as a name that Excel accepts, numbered if need be. `taken` holds the names so far, in lower case.
fn take_sheet_name(title: &str, taken: &mut HashSet<String>) -> String {
    let title = title.replace(|letter: char| letter.is_control() || NOT_IN_SHEET_NAMES.contains(letter), " ");
    let mut suffix = String::new();
    let mut attempt = 1;
    loop {
        let stem = cut_to_utf16_length(&title, SHEET_NAME_LENGTH - suffix.len()).trim_matches([' ', '\'']);
        let name = format!("{}{suffix}", if stem.is_empty() { "Sheet" } else { stem });
        if taken.insert(name.to_lowercase()) {
            return name;
        }
        attempt += 1;
        suffix = format!(" ({attempt})");
    }
}

/// The row of the worksheet that holds a row of the sheet, below the header.
fn worksheet_row(row: usize) -> u32 {
    row as u32 + 1
}

fn write_header(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let Some(last_column) = sheet.columns.len().checked_sub(1) else { return Ok(()) };

    let bold = Format::new().set_bold().set_background_color(HEADER_FILL);
    let printed = printed_columns(sheet);
    for (position, column) in sheet.columns.iter().enumerate() {
        worksheet.set_column_width(position as u16, column_width(sheet, position) as f64)?;
        if position < printed && column_width(sheet, position) == WIDEST_COLUMN {
            // On paper, a cell that is cut off cannot be opened.
            worksheet.set_column_format(position as u16, &Format::new().set_text_wrap())?;
        } else if column.numeric {
            // On the right, a number would be far from its header and touch the text beside it.
            worksheet.set_column_format(position as u16, &Format::new().set_align(FormatAlign::Left))?;
        }
        worksheet.write_string_with_format(0, position as u16, cell_text(&column.name), &bold)?;
    }

    worksheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0)?;
    worksheet.set_freeze_panes(1, 0)?.autofilter(0, 0, sheet.rows.len() as u32, last_column as u16)?;
    Ok(())
}

/// How many of the first columns stay legible on one page.
fn printed_columns(sheet: &Sheet) -> usize {
    let mut width = 0;
    let fits = |&column: &usize| {
        width += column_width(sheet, column);
        width <= MOST_PRINTED_WIDTH
    };
    (0..sheet.columns.len()).take_while(fits).count()
}

fn limit_printed_columns(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    // A negative margin is left as it is.
    worksheet.set_margins(SIDE_MARGIN_INCHES, SIDE_MARGIN_INCHES, -1.0, -1.0, -1.0, -1.0);
    worksheet.set_print_gridlines(sheet.chart.is_none());
    let printed = printed_columns(sheet);
    if (1..sheet.columns.len()).contains(&printed) {
        worksheet
            .set_print_area(0, 0, sheet.rows.len() as u32, printed as u16 - 1)?
            .set_footer(FOOTER_OF_CUT_SHEET);
    }
    Ok(())
}

fn column_width(sheet: &Sheet, column: usize) -> usize {
    let mut width = sheet.columns[column].name.width() + FILTER_BUTTON_WIDTH;
    for row in 0..sheet.rows.len().min(WIDTH_SAMPLE_ROWS) {
        width = width.max(sheet.rows.cell(row, column).width());
    }
    (width + COLUMN_PADDING).clamp(NARROWEST_COLUMN, WIDEST_COLUMN)
}

fn write_rows(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    for row in 0..sheet.rows.len() {
        for (column, cell) in sheet.rows.row(row).enumerate() {
            if cell.is_empty() {
                continue;
            }
            match sheet.as_number(column, cell) {
                Some(number) => worksheet.write_number(worksheet_row(row), column as u16, number)?,
                None => worksheet.write_string(worksheet_row(row), column as u16, cell_text(cell))?,
            };
        }
    }
    Ok(())
}

/// Puts the chart to the right of the table.
fn write_chart(worksheet: &mut Worksheet, sheet: &Sheet, chart: &Chart) -> Result<(), XlsxError> {
    let rows = chart.rows.start..chart.rows.end.min(sheet.rows.len());
    if rows.is_empty() {
        return Ok(());
    }

    let sheet_name = worksheet.name();
    let first_row = worksheet_row(rows.start);
    let last_row = worksheet_row(rows.end - 1);
    let labels = (sheet_name.as_str(), first_row, 0, last_row, 0);
    let values = (sheet_name.as_str(), first_row, 1, last_row, 1);

    let mut drawing = rust_xlsxwriter::Chart::new(ChartType::Column);
    drawing.add_series().set_categories(labels).set_values(values);
    // A title that starts with = would be taken for a formula.
    drawing.title().set_name(chart.title.trim_start_matches('='));
    drawing.legend().set_hidden();

    let free_column = (sheet.columns.len() + 1).min(EXCEL_COLUMNS - 1);
    worksheet.insert_chart(1, free_column as u16, &drawing)?;
    Ok(())
}
