//! Reads ODS, where one element can stand for a million rows.

use std::collections::HashSet;
use std::ops::Range;

use quick_xml::events::BytesStart;

use super::archive::{Archive, Node, attribute, number_attribute};
use super::canvas::{Canvas, Merge, Stored, append, check_position};
use super::limits::{Budget, ENTRY_BYTES, Fault, MAX_CELL_CHARS};
use super::number::{self, Style};
use super::{RawSheet, cell};

pub fn read(archive: &mut Archive) -> Result<Vec<RawSheet>, Fault> {
    let mut reader = Reader::default();
    archive.walk("content.xml", |node| reader.visit(node).map_err(|fault| fault.in_sheet(&reader.name)))?;
    Ok(reader.sheets)
}

#[derive(Default)]
struct Reader {
    sheets: Vec<RawSheet>,
    budget: Budget,
    style: String,
    hidden_styles: HashSet<String>,
    name: String,
    hidden: bool,
    canvas: Canvas,
    rows: Range<usize>,
    columns: Range<usize>,
    row_cells: Vec<(Range<usize>, String)>,
    /// The cells waiting in `row_cells` with all their repeats, on top of `budget`.
    forecast: Budget,
    cell: Cell,
    /// How deep we are in a comment or drawing, whose text is not the cell's.
    ignored_depth: usize,
}

#[derive(Default)]
struct Cell {
    value: Option<String>,
    shown: String,
    paragraphs: usize,
    in_paragraph: bool,
    lacks_result: bool,
}

impl Reader {
    fn visit(&mut self, node: Node) -> Result<(), Fault> {
        match node {
            Node::Open(..) if self.ignored_depth > 0 => self.ignored_depth += 1,
            Node::Close(_) if self.ignored_depth > 0 => self.ignored_depth -= 1,
            Node::Open(name, tag)
                if matches!(name, "annotation" | "shapes" | "tracked-changes" | "dde-links")
                    || tag.starts_with("draw:") =>
            {
                self.ignored_depth = 1;
            }
            Node::Open(name, tag) => self.open(name, tag)?,
            Node::Close(name) => self.close(name)?,
            Node::Text(text) if self.cell.in_paragraph && self.ignored_depth == 0 => {
                append(&mut self.cell.shown, text)
            }
            Node::Text(_) => {}
        }
        Ok(())
    }

    fn open(&mut self, name: &str, tag: &BytesStart) -> Result<(), Fault> {
        let count = |name| number_attribute(tag, name).unwrap_or(1).max(1);
        let next = |range: &Range<usize>, name| range.end..range.end.saturating_add(count(name));
        match name {
            "style" => self.style = attribute(tag, "name").unwrap_or_default().into(),
            "table-properties" if attribute(tag, "display").as_deref() == Some("false") => {
                self.budget.spend(0, ENTRY_BYTES + self.style.len())?;
                self.hidden_styles.insert(self.style.clone());
            }
            "table" => {
                self.budget.spend(0, ENTRY_BYTES + tag.len())?;
                self.name = attribute(tag, "name").unwrap_or_default().into();
                self.hidden =
                    attribute(tag, "style-name").is_some_and(|style| self.hidden_styles.contains(&*style));
                self.rows = 0..0;
            }
            "table-row" => {
                self.rows = next(&self.rows, "number-rows-repeated");
                self.columns = 0..0;
                self.row_cells.clear();
                self.forecast = self.budget.clone();
            }
            "table-cell" | "covered-table-cell" => {
                self.columns = next(&self.columns, "number-columns-repeated");
                let lacks_result =
                    attribute(tag, "value-type").is_none() && attribute(tag, "formula").is_some();
                self.cell = Cell { value: stored_value(tag), lacks_result, ..Cell::default() };
                if tag.contains("-spanned") {
                    let (top, left) = (self.rows.start, self.columns.start);
                    let bottom = top.saturating_add(count("number-rows-spanned") - 1);
                    let right = left.saturating_add(count("number-columns-spanned") - 1);
                    self.canvas.merge(Merge { top, left, bottom, right }, &mut self.budget)?;
                }
            }
            "p" => {
                append(&mut self.cell.shown, if self.cell.paragraphs > 0 { "\n" } else { "" });
                self.cell.paragraphs += 1;
                self.cell.in_paragraph = true;
            }
            "s" => append(&mut self.cell.shown, &" ".repeat(count("c").min(MAX_CELL_CHARS))),
            "tab" => append(&mut self.cell.shown, "\t"),
            "line-break" => append(&mut self.cell.shown, "\n"),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Fault> {
        match name {
            "p" => self.cell.in_paragraph = false,
            "table-cell" | "covered-table-cell" => self.close_cell()?,
            "table-row" if !self.row_cells.is_empty() => {
                for row in self.rows.clone() {
                    for (columns, text) in &self.row_cells {
                        columns
                            .clone()
                            .try_for_each(|column| self.canvas.put(row, column, text, &mut self.budget))?;
                    }
                }
            }
            "table" => {
                let canvas = std::mem::take(&mut self.canvas);
                self.sheets.push(canvas.finish(&self.name, "ODS", self.hidden, &mut self.budget)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn close_cell(&mut self) -> Result<(), Fault> {
        let Cell { value, shown, lacks_result, paragraphs, .. } = std::mem::take(&mut self.cell);
        if lacks_result && paragraphs == 0 {
            self.canvas.note_formula(self.rows.start, self.columns.start, Stored::Nothing);
        }
        let shown = cell::clean(&shown);
        let is_error = shown.starts_with("Err:") || shown.starts_with('#') && !shown.ends_with('#');
        let is_padded = |value: &str| {
            shown.strip_suffix(value).is_some_and(|zeros| zeros.bytes().all(|byte| byte == b'0'))
        };
        // LibreOffice keeps a truth value from another format as a number that shows as a word.
        let is_truth = matches!(&*shown, "TRUE" | "FALSE");
        let text = match value {
            Some(value) if !is_error && !is_truth && !is_padded(&value) => value,
            _ => shown.into_owned(),
        };
        if !text.is_empty() {
            check_position(self.rows.end.saturating_sub(1), 0)?;
            check_position(self.rows.start, self.columns.end.saturating_sub(1))?;
            let copies = self.rows.len().saturating_mul(self.columns.len());
            self.forecast.spend(copies, copies.saturating_mul(text.len()))?;
            self.row_cells.push((self.columns.clone(), text));
        }
        Ok(())
    }
}

/// The value behind a cell's text, which is rounded and in the writer's language.
fn stored_value(tag: &BytesStart) -> Option<String> {
    Some(match &*attribute(tag, "value-type")? {
        "float" | "percentage" | "currency" => Style::Plain.show_stored(&attribute(tag, "value")?, false)?,
        "date" => number::iso_date(&attribute(tag, "date-value")?),
        "boolean" => number::boolean(attribute(tag, "boolean-value")? == "true").into(),
        "time" => {
            let value = attribute(tag, "time-value")?;
            let mut parts = value.strip_prefix("PT")?.split(['H', 'M', 'S', '.']);
            let mut next = || parts.next()?.parse::<u32>().ok().map(i64::from);
            number::clock(next()? * 3600 + next()? * 60 + next()?)
        }
        _ => cell::clean(&attribute(tag, "string-value").filter(|text| !text.is_empty())?).into_owned(),
    })
}
