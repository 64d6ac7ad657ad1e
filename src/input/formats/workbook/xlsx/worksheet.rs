//! Reads one sheet of an XLSX workbook.

use quick_xml::events::BytesStart;

use super::strings::{RichText, cell_text};
use crate::base::grid::Grid;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::raw_sheet::MergedRange;
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::archive::WorkbookArchive;
use crate::input::formats::workbook::builder::{FormulaResult, SheetBuilder};
use crate::input::formats::workbook::cells::{CellValue, append_text};
use crate::input::formats::workbook::number::{self, DateSystem, FormatTable};
use crate::input::formats::workbook::xml::{XmlNode, attribute, flag_attribute, is_true, number_attribute};

/// What all the sheets of a workbook draw on.
pub struct SharedParts {
    /// One string to a row.
    pub strings: Grid,
    pub formats: FormatTable,
    pub dates: DateSystem,
    /// The writer has asked the spreadsheet to compute the formulas when it opens the file.
    pub leaves_formulas_to_compute: bool,
}

pub fn read(
    archive: &mut WorkbookArchive,
    part: &str,
    shared: &SharedParts,
    size: &mut ContentSize,
) -> Result<SheetBuilder, FileRefusal> {
    let mut reader = WorksheetReader {
        shared,
        size,
        builder: SheetBuilder::default(),
        row: 0,
        column: 0,
        cell: XlsxCell::default(),
    };
    archive.walk(part, |node| reader.visit(node))?;
    Ok(reader.builder)
}

struct WorksheetReader<'a> {
    shared: &'a SharedParts,
    size: &'a mut ContentSize,
    builder: SheetBuilder,
    /// A row or a cell without an address follows the one before it.
    row: usize,
    column: usize,
    cell: XlsxCell,
}

impl WorksheetReader<'_> {
    fn visit(&mut self, node: XmlNode) -> Result<(), FileRefusal> {
        match node {
            XmlNode::Open("c", tag) => self.open_cell(tag)?,
            XmlNode::Close("c") => self.close_cell()?,
            XmlNode::Open("row", tag) => self.open_row(tag)?,
            XmlNode::Close("row") => self.row = self.row.saturating_add(1),
            XmlNode::Open("col", tag) if is_hidden(tag, "width", "customWidth") => {
                let first = number_attribute(tag, "min").unwrap_or(0);
                let last = number_attribute(tag, "max").unwrap_or(first);
                self.builder.hidden_columns.add(first.saturating_sub(1)..last, self.size)?;
            }
            XmlNode::Open("mergeCell", tag) => {
                if let Some(range) = attribute(tag, "ref").and_then(|range| parse_range(&range)) {
                    self.builder.merge(range, self.size)?;
                }
            }
            _ => self.cell.visit(&node),
        }
        Ok(())
    }

    fn open_row(&mut self, tag: &BytesStart) -> Result<(), FileRefusal> {
        if let Some(number) = number_attribute(tag, "r") {
            self.row = number.saturating_sub(1);
        }
        self.column = 0;
        if is_hidden(tag, "ht", "customHeight") {
            self.builder.hidden_rows.add(self.row..self.row.saturating_add(1), self.size)?;
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &BytesStart) -> Result<(), FileRefusal> {
        self.cell.clear();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| FileRefusal::Damaged)?;
            match (attribute.key.as_ref(), &*attribute.value) {
                ("r", address) => {
                    (self.row, self.column) = parse_address(address).ok_or(FileRefusal::Damaged)?
                }
                ("s", style) => self.cell.style = style.parse().unwrap_or(0),
                ("t", "n") => self.cell.value_type = XlsxValueType::Number,
                ("t", "s") => self.cell.value_type = XlsxValueType::SharedString,
                ("t", "b") => self.cell.value_type = XlsxValueType::Boolean,
                ("t", "d") => self.cell.value_type = XlsxValueType::IsoDate,
                ("t", _) => self.cell.value_type = XlsxValueType::Text,
                _ => {}
            }
        }
        Ok(())
    }

    fn close_cell(&mut self) -> Result<(), FileRefusal> {
        if self.cell.has_formula {
            self.builder.note_formula(self.row, self.column, self.cell.formula_result(self.shared));
        }
        self.builder.cells.put(self.row, self.column, &self.cell.shown(self.shared)?, self.size)?;
        self.column = self.column.saturating_add(1);
        Ok(())
    }
}

/// Whether a row or column is hidden, by hand or by a filter, or has been dragged shut.
fn is_hidden(tag: &BytesStart, extent: &str, is_custom: &str) -> bool {
    let is_shut = attribute(tag, extent).is_some_and(|extent| extent.parse() == Ok(0.0));
    flag_attribute(tag, "hidden") == Some(true) || is_shut && flag_attribute(tag, is_custom) != Some(false)
}

#[derive(Clone, Copy, Default, PartialEq)]
enum XlsxValueType {
    #[default]
    Number,
    SharedString,
    Boolean,
    IsoDate,
    /// An inline string, the text result of a formula, or an error such as `#N/A`.
    Text,
}

/// The cell that is being read.
#[derive(Default)]
struct XlsxCell {
    value_type: XlsxValueType,
    style: usize,
    has_formula: bool,
    value: String,
    in_value: bool,
    inline_string: RichText,
}

impl XlsxCell {
    /// Keeps the buffers for the next cell.
    fn clear(&mut self) {
        self.value_type = XlsxValueType::Number;
        self.style = 0;
        self.has_formula = false;
        self.value.clear();
        self.inline_string.text.clear();
    }

    fn visit(&mut self, node: &XmlNode) {
        match node {
            XmlNode::Open("v", _) => self.in_value = true,
            XmlNode::Close("v") => self.in_value = false,
            XmlNode::Text(text) if self.in_value => append_text(&mut self.value, text),
            XmlNode::Open("f", _) => self.has_formula = true,
            _ => self.inline_string.visit(node),
        }
    }

    /// Some writers give a cell both a value and an inline string. The cell's type says which counts.
    fn is_inline_string(&self) -> bool {
        !self.inline_string.text.is_empty()
            && (self.value_type == XlsxValueType::Text || self.value.is_empty())
    }

    fn formula_result(&self, shared: &SharedParts) -> FormulaResult {
        let stored = if self.is_inline_string() { &self.inline_string.text } else { &self.value };
        match stored.as_str() {
            "" if self.value_type != XlsxValueType::Text => FormulaResult::Missing,
            "" | "0" if shared.leaves_formulas_to_compute => FormulaResult::Placeholder,
            _ => FormulaResult::Computed,
        }
    }

    fn shown<'a>(&'a self, shared: &'a SharedParts) -> Result<CellValue<'a>, FileRefusal> {
        if self.is_inline_string() {
            return Ok(CellValue::text(cell_text(&self.inline_string.text)));
        }
        let value = self.value.trim();
        if value.is_empty() {
            return Ok(CellValue::default());
        }

        Ok(match self.value_type {
            XlsxValueType::SharedString => {
                let index = value.parse().ok().filter(|&index| index < shared.strings.len());
                CellValue::text(shared.strings.cell(index.ok_or(FileRefusal::Damaged)?, 0))
            }
            XlsxValueType::Number => {
                let shown = shared.formats.of_style(self.style).show_stored(value, shared.dates);
                shown.unwrap_or(CellValue::text(value))
            }
            XlsxValueType::Boolean => CellValue::boolean(is_true(value)),
            XlsxValueType::IsoDate => CellValue::text(number::iso_date(value)),
            XlsxValueType::Text => CellValue::text(cell_text(&self.value)),
        })
    }
}

/// Parses "B2:C3".
fn parse_range(range: &str) -> Option<MergedRange> {
    let (first, last) = range.split_once(':')?;
    let (top, left) = parse_address(first)?;
    let (bottom, right) = parse_address(last)?;
    Some(MergedRange { top, left, bottom, right })
}

/// The row and column of "B2".
fn parse_address(address: &str) -> Option<(usize, usize)> {
    let (letters, digits) = address.split_at(address.bytes().take_while(u8::is_ascii_alphabetic).count());
    let mut column = 0_usize;
    for letter in letters.bytes() {
        column = column.checked_mul(26)?.checked_add(usize::from(letter.to_ascii_uppercase() - b'A') + 1)?;
    }
    let row: usize = digits.parse().ok()?;
    Some((row.checked_sub(1)?, column.checked_sub(1)?))
}
