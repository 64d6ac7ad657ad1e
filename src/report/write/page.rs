//! A document as a sheet of a workbook, to be read and printed. It has the prose and the tables, and no charts.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::cells::{HEADER_FILL, cell_text};
use super::sheet::{RowStyle, Sheet};
use crate::report::doc::{Doc, DocPart};

const TITLE_SIZE: f64 = 18.0;
const HEADING_SIZE: f64 = 13.0;
const LABEL_WIDTHS: [usize; 2] = [22, 50];
const FIGURE_WIDTH: f64 = 11.0;
/// Prose is broken into rows of this many characters, since a cell does not wrap past its own column.
const PROSE_WIDTH: usize = 95;

impl Sheet {
    pub fn page(name: &str, doc: &Doc) -> Self {
        let mut sheet = Self { title: name.into(), ..Self::default() };
        sheet.push_styled(RowStyle::Title, [&doc.title]);
        for part in &doc.parts {
            match part {
                DocPart::Heading(text) => {
                    sheet.push_styled(RowStyle::Prose, [""]);
                    sheet.push_styled(RowStyle::Heading, [text]);
                }
                DocPart::Paragraph(paragraph) => {
                    for line in crate::base::text::wrap(&paragraph.text, PROSE_WIDTH) {
                        sheet.push_styled(RowStyle::Prose, [line]);
                    }
                }
                DocPart::Table(table) => {
                    sheet.push_styled(RowStyle::TableHeader, table.header.iter().map(|header| header.trim()));
                    for row in &table.rows {
                        sheet.push_styled(RowStyle::TableRow, row.iter().map(|cell| &cell.text));
                    }
                }
                DocPart::LabelledValues(_) | DocPart::Bars { .. } | DocPart::TimeChart(_) => {}
            }
        }
        sheet
    }

    fn push_styled(&mut self, style: RowStyle, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.rows.push_row(cells);
        self.row_styles.push(style);
    }
}

/// The first column of a table has labels, and the others have figures.
pub fn write_page(worksheet: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let mut label_width = 0;
    for (row, &style) in sheet.row_styles.iter().enumerate() {
        for (column, cell) in sheet.rows.row(row).enumerate() {
            let format = format_of(style, column);
            let is_figure = style == RowStyle::TableRow && column > 0;
            match cell.parse::<u32>() {
                Ok(figure) if is_figure => {
                    worksheet.write_with_format(row as u32, column as u16, figure, &format)?
                }
                _ => {
                    worksheet.write_string_with_format(row as u32, column as u16, cell_text(cell), &format)?
                }
            };
            if column > 0 {
                worksheet.set_column_width(column as u16, FIGURE_WIDTH)?;
            } else if style == RowStyle::TableRow {
                label_width = label_width.max(cell.width());
            }
        }
    }
    worksheet.set_column_width(0, label_width.clamp(LABEL_WIDTHS[0], LABEL_WIDTHS[1]) as f64)?;
    worksheet.set_screen_gridlines(false).set_landscape().set_print_fit_to_pages(1, 0).set_active(true);
    Ok(())
}

fn format_of(style: RowStyle, column: usize) -> Format {
    let in_table = Format::new().set_align(if column == 0 { FormatAlign::Left } else { FormatAlign::Right });
    match style {
        RowStyle::Title => Format::new().set_bold().set_font_size(TITLE_SIZE),
        RowStyle::Heading => Format::new().set_bold().set_font_size(HEADING_SIZE),
        RowStyle::Prose => Format::new(),
        RowStyle::TableHeader => in_table.set_bold().set_background_color(HEADER_FILL),
        RowStyle::TableRow => in_table.set_border_bottom(FormatBorder::Hair),
    }
}
