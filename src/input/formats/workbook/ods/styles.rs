//! The styles of an ODS workbook: which hide a sheet, a row or a column, and which format a number.

use foldhash::{HashMap, HashSet};
use quick_xml::events::BytesStart;

use super::data_style::DataStyle;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::number::NumberFormat;
use crate::input::formats::workbook::xml::{XmlNode, attribute, flag_attribute};

/// How far a style's parents are followed. In a damaged file they may form a circle.
const MAX_ANCESTORS: usize = 16;

#[derive(Default)]
pub struct OdsStyles {
    /// The name of the style that is being read.
    open_name: String,
    open_data_style: Option<DataStyle>,
    data_styles: HashMap<String, DataStyle>,
    cell_styles: HashMap<String, OdsCellStyle>,
    /// The styles of hidden sheets, and of rows and columns that have been dragged shut.
    hiding_styles: HashSet<String>,
    /// By cell style, once a cell has needed it.
    formats: HashMap<String, NumberFormat>,
}

struct OdsCellStyle {
    data_style: Option<String>,
    parent: Option<String>,
}

impl OdsStyles {
    pub fn visit(&mut self, node: &XmlNode, size: &mut ContentSize) -> Result<(), FileRefusal> {
        match node {
            XmlNode::Open("number-style" | "text-style", tag) => {
                self.open_name = attribute(tag, "name").unwrap_or_default().into();
                self.open_data_style = Some(DataStyle::default());
            }
            XmlNode::Close("number-style" | "text-style") => {
                let style = self.open_data_style.take().unwrap_or_default();
                size.add_list_entry(self.open_name.len() + style.stored_bytes())?;
                self.data_styles.insert(self.open_name.clone(), style);
            }
            XmlNode::Open("style", tag) => self.open_style(tag, size)?,
            XmlNode::Open(name, tag) if is_hiding_property(name, tag) => {
                size.add_list_entry(self.open_name.len())?;
                self.hiding_styles.insert(self.open_name.clone());
            }
            _ => {
                if let Some(style) = &mut self.open_data_style {
                    style.visit(node);
                }
            }
        }
        Ok(())
    }

    fn open_style(&mut self, tag: &BytesStart, size: &mut ContentSize) -> Result<(), FileRefusal> {
        self.open_name = attribute(tag, "name").unwrap_or_default().into();
        if attribute(tag, "family").as_deref() == Some("table-cell") {
            size.add_list_entry(tag.len())?;
            let style = OdsCellStyle {
                data_style: attribute(tag, "data-style-name").map(String::from),
                parent: attribute(tag, "parent-style-name").map(String::from),
            };
            self.cell_styles.insert(self.open_name.clone(), style);
        }
        Ok(())
    }

    /// Whether a sheet, a row or a column is hidden: by hand, by a filter or by its style.
    pub fn is_hidden(&self, tag: &BytesStart) -> bool {
        matches!(attribute(tag, "visibility").as_deref(), Some("collapse" | "filter"))
            || attribute(tag, "style-name").is_some_and(|style| self.hiding_styles.contains(&*style))
    }

    pub fn number_format(
        &mut self,
        cell_style: &str,
        size: &mut ContentSize,
    ) -> Result<NumberFormat, FileRefusal> {
        if let Some(format) = self.formats.get(cell_style) {
            return Ok(format.clone());
        }
        let code = self.data_style_of(cell_style).map(|style| self.whole_code(style)).unwrap_or_default();
        size.add_list_entry(cell_style.len() + code.len())?;
        let format = NumberFormat::from_code(&code);
        self.formats.insert(cell_style.into(), format.clone());
        Ok(format)
    }

    fn data_style_of(&self, cell_style: &str) -> Option<&DataStyle> {
        let mut style = self.cell_styles.get(cell_style)?;
        for _ in 0..MAX_ANCESTORS {
            if let Some(name) = &style.data_style {
                return self.data_styles.get(name);
            }
            style = self.cell_styles.get(style.parent.as_ref()?)?;
        }
        None
    }

    fn whole_code(&self, style: &DataStyle) -> String {
        let mut code = String::new();
        for conditional in &style.conditional_styles {
            let section = self.data_styles.get(&conditional.style_name).map_or("0", |other| &other.code);
            code += &format!("{}{section};", conditional.condition);
        }
        code + &style.code
    }
}

fn is_hiding_property(name: &str, tag: &BytesStart) -> bool {
    match name {
        "table-properties" => flag_attribute(tag, "display") == Some(false),
        "table-row-properties" => {
            is_zero_length(tag, "row-height") && flag_attribute(tag, "use-optimal-row-height") != Some(true)
        }
        "table-column-properties" => is_zero_length(tag, "column-width"),
        _ => false,
    }
}

/// A length has its unit after it, as in "0cm".
fn is_zero_length(tag: &BytesStart, name: &str) -> bool {
    attribute(tag, name).is_some_and(|length| length.trim_end_matches(char::is_alphabetic).parse() == Ok(0.0))
}
