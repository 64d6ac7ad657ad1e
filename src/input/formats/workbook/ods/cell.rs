//! One cell of an ODS sheet. It has both a stored value and the text that was shown for it, which is
//! rounded and in the writer's language.

use quick_xml::events::BytesStart;

use crate::input::formats::cell;
use crate::input::formats::limits::MAX_CELL_CHARS;
use crate::input::formats::workbook::cells::{CellValue, append_text};
use crate::input::formats::workbook::number::{self, DateSystem, NumberFormat};
use crate::input::formats::workbook::xml::{XmlNode, attribute, flag_attribute, number_attribute};

#[derive(Default)]
pub struct OdsCell {
    stored: Option<CellValue<'static>>,
    has_formula_without_value: bool,
    shown: String,
    paragraphs: usize,
    in_paragraph: bool,
}

impl OdsCell {
    /// `format` is that of the cell's number, if it holds one.
    pub fn new(tag: &BytesStart, value_type: Option<&str>, format: &NumberFormat) -> Self {
        Self {
            stored: value_type.and_then(|value_type| stored_value(tag, value_type, format)),
            has_formula_without_value: value_type.is_none() && attribute(tag, "formula").is_some(),
            ..Self::default()
        }
    }

    pub fn visit(&mut self, node: &XmlNode) {
        match node {
            XmlNode::Open("p" | "h", _) => {
                if self.paragraphs > 0 {
                    append_text(&mut self.shown, "\n");
                }
                self.paragraphs += 1;
                self.in_paragraph = true;
            }
            XmlNode::Close("p" | "h") => self.in_paragraph = false,
            XmlNode::Text(text) if self.in_paragraph => append_text(&mut self.shown, text),
            XmlNode::Open("s", tag) => {
                let spaces = number_attribute(tag, "c").unwrap_or(1).clamp(1, MAX_CELL_CHARS);
                append_text(&mut self.shown, &" ".repeat(spaces));
            }
            XmlNode::Open("tab", _) => append_text(&mut self.shown, "\t"),
            XmlNode::Open("line-break", _) => append_text(&mut self.shown, "\n"),
            _ => {}
        }
    }

    pub fn lacks_formula_result(&self) -> bool {
        self.has_formula_without_value && self.paragraphs == 0
    }

    pub fn into_value(self) -> CellValue<'static> {
        let shown = cell::clean(&self.shown);
        match self.stored {
            Some(stored) if stored.text == shown => stored,
            Some(stored) if is_zero_padded(&shown, &stored.text) => {
                CellValue { text: shown.into_owned().into(), ..stored }
            }
            // LibreOffice keeps a truth value from another format as a number that shows as a word.
            Some(stored) if !is_error(&shown) && !matches!(&*shown, "TRUE" | "FALSE") => stored,
            _ => CellValue::text(shown.into_owned()),
        }
    }
}

/// This serves the writers that leave out the number style.
fn is_zero_padded(shown: &str, stored: &str) -> bool {
    shown.strip_suffix(stored).is_some_and(|zeros| zeros.bytes().all(|byte| byte == b'0'))
}

/// A row of `#` alone only says that the column is too narrow.
fn is_error(shown: &str) -> bool {
    shown.starts_with("Err:") || shown.starts_with('#') && !shown.ends_with('#')
}

fn stored_value(tag: &BytesStart, value_type: &str, format: &NumberFormat) -> Option<CellValue<'static>> {
    match value_type {
        "float" | "percentage" | "currency" => {
            format.show_stored(&attribute(tag, "value")?, DateSystem::From1900)
        }
        "date" => Some(CellValue::text(number::iso_date(&attribute(tag, "date-value")?))),
        "time" => Some(CellValue::text(number::clock(seconds_of(&attribute(tag, "time-value")?)?))),
        "boolean" => flag_attribute(tag, "boolean-value").map(CellValue::boolean),
        _ => {
            let text = attribute(tag, "string-value").filter(|text| !text.is_empty())?;
            Some(CellValue::text(cell::clean(&text).into_owned()))
        }
    }
}

/// Parses "PT09H04M59.99S", to the nearest second.
fn seconds_of(duration: &str) -> Option<i64> {
    let (hours, rest) = duration.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    let hours: u32 = hours.parse().ok()?;
    let minutes: u32 = minutes.parse().ok()?;
    let seconds: f64 = seconds.parse().ok()?;
    Some((f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds).round() as i64)
}
