//! The strings of an XLSX workbook, whether the sheets share them or a cell holds its own.

use std::borrow::Cow;

use crate::base::grid::Grid;
use crate::input::formats::cell;
use crate::input::formats::limits::ContentSize;
use crate::input::formats::refusal::FileRefusal;
use crate::input::formats::workbook::archive::WorkbookArchive;
use crate::input::formats::workbook::cells::append_text;
use crate::input::formats::workbook::xml::XmlNode;

const ESCAPE_BYTES: usize = "_x000D_".len();

/// Joins the runs of one string, without the reading hints that Japanese text has.
#[derive(Default)]
pub struct RichText {
    pub text: String,
    in_run: bool,
    in_hint: bool,
}

impl RichText {
    pub fn visit(&mut self, node: &XmlNode) {
        match node {
            XmlNode::Open("t", _) => self.in_run = true,
            XmlNode::Close("t") => self.in_run = false,
            XmlNode::Open("rPh", _) => self.in_hint = true,
            XmlNode::Close("rPh") => self.in_hint = false,
            XmlNode::Text(text) if self.in_run && !self.in_hint => append_text(&mut self.text, text),
            _ => {}
        }
    }
}

/// The shared strings, cleaned, one to a row.
pub fn read_shared(
    archive: &mut WorkbookArchive,
    part: &str,
    size: &mut ContentSize,
) -> Result<Grid, FileRefusal> {
    let mut strings = Grid::default();
    let mut string = RichText::default();
    archive.walk(part, |node| {
        if let XmlNode::Close("si") = node {
            // The end of a row takes as much memory as a cell.
            size.add_cells(2)?;
            size.add_bytes(string.text.len())?;
            strings.push_row([cell_text(&string.text)]);
            string.text.clear();
        }
        string.visit(&node);
        Ok(())
    })?;
    Ok(strings)
}

pub fn cell_text(stored: &str) -> Cow<'_, str> {
    match unescape(stored) {
        Cow::Borrowed(text) => cell::clean(text),
        Cow::Owned(text) => cell::clean(&text).into_owned().into(),
    }
}

/// Excel writes what XML cannot hold as `_x000D_`. Each escape is a unit of UTF-16, so an emoji takes two.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return Cow::Borrowed(text);
    }
    let mut units = Vec::new();
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        if let Some(unit) = leading_escape(rest) {
            units.push(unit);
            rest = &rest[ESCAPE_BYTES..];
        } else {
            units.extend_from_slice(letter.encode_utf16(&mut [0; 2]));
            rest = &rest[letter.len_utf8()..];
        }
    }
    Cow::Owned(String::from_utf16_lossy(&units))
}

fn leading_escape(text: &str) -> Option<u16> {
    let digits = text.get(..ESCAPE_BYTES)?.strip_prefix("_x")?.strip_suffix('_')?;
    u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}
