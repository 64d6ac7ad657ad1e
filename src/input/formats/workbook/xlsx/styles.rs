//! Reads the number format of each cell style of an XLSX workbook.

use super::strings::unescape;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::archive::WorkbookArchive;
use crate::input::formats::workbook::number::FormatTable;
use crate::input::formats::workbook::xml::{XmlNode, attribute, number_attribute};

pub fn read(
    archive: &mut WorkbookArchive,
    part: &str,
    size: &mut ContentSize,
) -> Result<FormatTable, FileRefusal> {
    let mut formats = FormatTable::built_in();
    // The same elements occur in other lists, which no cell refers to.
    let mut in_formats = false;
    let mut in_cell_styles = false;
    archive.walk(part, |node| {
        match node {
            XmlNode::Open("numFmts", _) => in_formats = true,
            XmlNode::Close("numFmts") => in_formats = false,
            XmlNode::Open("cellXfs", _) => in_cell_styles = true,
            XmlNode::Close("cellXfs") => in_cell_styles = false,
            XmlNode::Open("numFmt", tag) if in_formats => {
                size.add_list_entry(tag.len())?;
                if let Some(id) = number_attribute(tag, "numFmtId") {
                    formats.define_format(id, &unescape(&attribute(tag, "formatCode").unwrap_or_default()));
                }
            }
            XmlNode::Open("xf", tag) if in_cell_styles => {
                size.add_list_entry(0)?;
                formats.push_style(number_attribute(tag, "numFmtId").unwrap_or(0));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(formats)
}
