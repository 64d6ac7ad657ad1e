//! Reads the sheets of an ODS workbook, where one element can stand for a million rows.

use std::ops::Range;

use quick_xml::events::BytesStart;

use super::cell::OdsCell;
use super::styles::OdsStyles;
use crate::input::formats::limits::{ContentSize, MAX_COLUMNS, check_position};
use crate::input::formats::raw_sheet::{MergedRange, RawSheet};
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::archive::WorkbookArchive;
use crate::input::formats::workbook::builder::{FormulaResult, SheetBuilder};
use crate::input::formats::workbook::cells::CellValue;
use crate::input::formats::workbook::number::NumberFormat;
use crate::input::formats::workbook::xml::{XmlNode, attribute, number_attribute};

/// A column's style is looked up for each of its cells, so its name must be short.
const MAX_STYLE_NAME_BYTES: usize = 1024;

pub fn read(archive: &mut WorkbookArchive) -> Result<Vec<RawSheet>, FileRefusal> {
    let mut reader = OdsReader { percentage: NumberFormat::from_code("0%"), ..OdsReader::default() };
    match archive.walk("styles.xml", |node| reader.styles.visit(&node, &mut reader.size)) {
        // The cells can be read without the named styles, and small writers leave the part out.
        Ok(()) | Err(FileRefusal::Damaged) => {}
        Err(refusal) => return Err(refusal),
    }
    archive.walk("content.xml", |node| {
        reader.visit(node).map_err(|refusal| refusal.in_sheet(&reader.sheet.name))
    })?;
    Ok(reader.finished_sheets)
}

#[derive(Default)]
struct OdsReader {
    finished_sheets: Vec<RawSheet>,
    size: ContentSize,
    styles: OdsStyles,
    percentage: NumberFormat,
    sheet: OdsSheet,
    row: OdsRow,
    cell: Option<OdsCell>,
    /// How deep the reader is in an element whose text is not a cell's.
    ignored_depth: usize,
}

/// The sheet that is being read.
#[derive(Default)]
struct OdsSheet {
    name: String,
    is_hidden: bool,
    builder: SheetBuilder,
    /// The columns that have been described so far, from the left.
    column_runs: Vec<OdsColumnRun>,
}

struct OdsColumnRun {
    end: usize,
    /// For a cell that has no style, in a row that gives it none.
    cell_style: String,
}

/// The row that is being read. Its cells are stored when it closes, once for each of its repeats.
#[derive(Default)]
struct OdsRow {
    rows: Range<usize>,
    cell_style: Option<String>,
    /// The columns of the cell that was opened last.
    columns: Range<usize>,
    cells: Vec<(Range<usize>, CellValue<'static>)>,
    /// The file's size once `cells` are stored. It refuses too many repeats before any is made.
    forecast: ContentSize,
}

impl OdsReader {
    fn visit(&mut self, node: XmlNode) -> Result<(), FileRefusal> {
        match node {
            XmlNode::Open(..) if self.ignored_depth > 0 => self.ignored_depth += 1,
            XmlNode::Close(_) if self.ignored_depth > 0 => self.ignored_depth -= 1,
            XmlNode::Text(_) if self.ignored_depth > 0 => {}
            XmlNode::Open(name, tag) if is_ignored(name, tag) => self.ignored_depth = 1,
            XmlNode::Open("table", tag) => self.open_sheet(tag)?,
            XmlNode::Close("table") => self.close_sheet()?,
            XmlNode::Open("table-column", tag) => self.describe_columns(tag)?,
            XmlNode::Open("table-row", tag) => self.open_row(tag)?,
            XmlNode::Close("table-row") => self.close_row()?,
            XmlNode::Open("table-cell" | "covered-table-cell", tag) => self.open_cell(tag)?,
            XmlNode::Close("table-cell" | "covered-table-cell") => self.close_cell()?,
            _ => match &mut self.cell {
                Some(cell) => cell.visit(&node),
                None => self.styles.visit(&node, &mut self.size)?,
            },
        }
        Ok(())
    }

    fn open_sheet(&mut self, tag: &BytesStart) -> Result<(), FileRefusal> {
        self.size.add_list_entry(tag.len())?;
        self.sheet.name = attribute(tag, "name").unwrap_or_default().into();
        self.sheet.is_hidden = self.styles.is_hidden(tag);
        self.sheet.column_runs.clear();
        self.row.rows = 0..0;
        Ok(())
    }

    fn close_sheet(&mut self) -> Result<(), FileRefusal> {
        let builder = std::mem::take(&mut self.sheet.builder);
        self.finished_sheets.push(builder.finish(
            &self.sheet.name,
            "ODS",
            self.sheet.is_hidden,
            &mut self.size,
        )?);
        Ok(())
    }

    fn describe_columns(&mut self, tag: &BytesStart) -> Result<(), FileRefusal> {
        let start = self.sheet.column_runs.last().map_or(0, |run| run.end);
        if start >= MAX_COLUMNS {
            return Ok(());
        }
        let columns = run_from(start, tag, "number-columns-repeated");
        if self.styles.is_hidden(tag) {
            self.sheet.builder.hidden_columns.add(columns.clone(), &mut self.size)?;
        }

        let cell_style = attribute(tag, "default-cell-style-name").unwrap_or_default().into_owned();
        self.size.add_bytes(cell_style.len())?;
        self.sheet.column_runs.push(OdsColumnRun { end: columns.end, cell_style });
        Ok(())
    }

    fn open_row(&mut self, tag: &BytesStart) -> Result<(), FileRefusal> {
        self.row.rows = run_from(self.row.rows.end, tag, "number-rows-repeated");
        if self.styles.is_hidden(tag) {
            self.sheet.builder.hidden_rows.add(self.row.rows.clone(), &mut self.size)?;
        }
        self.row.cell_style = attribute(tag, "default-cell-style-name").map(String::from);
        self.row.columns = 0..0;
        self.row.cells.clear();
        self.row.forecast = self.size.clone();
        Ok(())
    }

    fn close_row(&mut self) -> Result<(), FileRefusal> {
        if self.row.cells.is_empty() {
            return Ok(());
        }
        for row in self.row.rows.clone() {
            for (columns, value) in &self.row.cells {
                for column in columns.clone() {
                    self.sheet.builder.cells.put(row, column, value, &mut self.size)?;
                }
            }
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &BytesStart) -> Result<(), FileRefusal> {
        self.row.columns = run_from(self.row.columns.end, tag, "number-columns-repeated");
        let value_type = attribute(tag, "value-type");
        let format = match value_type.as_deref() {
            Some("float") => self.number_format(tag)?,
            Some("percentage") => self.percentage.clone(),
            _ => NumberFormat::default(),
        };
        self.cell = Some(OdsCell::new(tag, value_type.as_deref(), &format));

        if tag.contains("-spanned") {
            let top = self.row.rows.start;
            let left = self.row.columns.start;
            let bottom = run_from(top, tag, "number-rows-spanned").end - 1;
            let right = run_from(left, tag, "number-columns-spanned").end - 1;
            self.sheet.builder.merge(MergedRange { top, left, bottom, right }, &mut self.size)?;
        }
        Ok(())
    }

    /// A cell without a style takes that of its row, or else that of its column.
    fn number_format(&mut self, cell: &BytesStart) -> Result<NumberFormat, FileRefusal> {
        let runs = &self.sheet.column_runs;
        let run = runs.get(runs.partition_point(|run| run.end <= self.row.columns.start));
        let own_style = attribute(cell, "style-name");
        let style =
            own_style.as_deref().or(self.row.cell_style.as_deref()).or(run.map(|run| &*run.cell_style));
        match style {
            Some(style) if style.len() <= MAX_STYLE_NAME_BYTES => {
                self.styles.number_format(style, &mut self.size)
            }
            _ => Ok(NumberFormat::default()),
        }
    }

    fn close_cell(&mut self) -> Result<(), FileRefusal> {
        let cell = self.cell.take().unwrap_or_default();
        let OdsRow { rows, columns, cells, forecast, .. } = &mut self.row;
        if cell.lacks_formula_result() {
            self.sheet.builder.note_formula(rows.start, columns.start, FormulaResult::Missing);
        }
        let value = cell.into_value();
        if value.text.is_empty() {
            return Ok(());
        }

        check_position(rows.end.saturating_sub(1), 0)?;
        check_position(rows.start, columns.end.saturating_sub(1))?;
        let copies = rows.len().saturating_mul(columns.len());
        forecast.add_cells(copies)?;
        forecast.add_bytes(copies.saturating_mul(value.stored_bytes()))?;
        cells.push((columns.clone(), value));
        Ok(())
    }
}

/// Comments, drawings, reading hints, and copies of cells from earlier or from elsewhere.
fn is_ignored(name: &str, tag: &BytesStart) -> bool {
    matches!(name, "annotation" | "shapes" | "ruby-text" | "tracked-changes" | "dde-links")
        || tag.starts_with("draw:")
}

/// The rows or columns from `start` that an element stands for: as many as an attribute says, or one.
fn run_from(start: usize, tag: &BytesStart, count_attribute: &str) -> Range<usize> {
    start..start.saturating_add(number_attribute(tag, count_attribute).unwrap_or(1).max(1))
}
