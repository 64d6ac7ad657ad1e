//! Turns a number style of ODS, which is a row of elements, into the format code that Excel would have.

use std::collections::BTreeMap;

use quick_xml::events::BytesStart;

use crate::input::formats::workbook::xml::{XmlNode, attribute, flag_attribute, number_attribute};

/// No style that makes an ID needs more digits, sections or text than these.
const MAX_DIGITS: usize = 64;
const MAX_CONDITIONS: usize = 3;
const MAX_TEXT_BYTES: usize = 128;

/// One number style. It is the last section of a code, and names the styles of the other sections.
#[derive(Default)]
pub struct DataStyle {
    pub code: String,
    pub conditional_styles: Vec<ConditionalStyle>,
    digits: DigitLayout,
    /// The text of the element that is open.
    text: String,
    /// For text between digits, how many digits come after it.
    text_position: usize,
}

pub struct ConditionalStyle {
    /// As a code has it, such as `[>=0]`.
    pub condition: String,
    pub style_name: String,
}

#[derive(Default)]
struct DigitLayout {
    least_digits: usize,
    /// Whether there are decimals, groups of thousands or a scale.
    is_quantity: bool,
    /// By the number of digits after it.
    inner_text: BTreeMap<usize, String>,
}

impl DataStyle {
    pub fn visit(&mut self, node: &XmlNode) {
        match node {
            XmlNode::Open("number", tag) => self.digits = DigitLayout::new(tag),
            XmlNode::Close("number") => self.push_code(&self.digits.code()),
            XmlNode::Open("text" | "embedded-text", tag) => {
                self.text.clear();
                self.text_position = number_attribute(tag, "position").unwrap_or(0).min(MAX_DIGITS);
            }
            XmlNode::Text(text) if self.text.len() + text.len() <= MAX_TEXT_BYTES => self.text.push_str(text),
            XmlNode::Close("text") => self.push_code(&escaped(&self.text)),
            XmlNode::Close("embedded-text") => {
                self.digits.inner_text.insert(self.text_position, escaped(&self.text));
            }
            XmlNode::Open("fraction" | "scientific-number" | "currency-symbol", _) => self.push_code("0.0"),
            XmlNode::Open("text-content", _) => self.push_code("@"),
            XmlNode::Open("map", tag) if self.conditional_styles.len() < MAX_CONDITIONS => {
                self.conditional_styles.extend(ConditionalStyle::new(tag));
            }
            _ => {}
        }
    }

    fn push_code(&mut self, code: &str) {
        if self.code.len() <= 4 * MAX_TEXT_BYTES {
            self.code.push_str(code);
        }
    }

    /// The memory that the style keeps.
    pub fn stored_bytes(&self) -> usize {
        let conditions =
            self.conditional_styles.iter().map(|other| other.condition.len() + other.style_name.len());
        let inner_text = self.digits.inner_text.values().map(String::len);
        self.code.len() + conditions.chain(inner_text).sum::<usize>()
    }
}

impl ConditionalStyle {
    fn new(map: &BytesStart) -> Option<Self> {
        let condition = attribute(map, "condition").filter(|condition| condition.len() <= MAX_TEXT_BYTES)?;
        let comparison = condition.strip_prefix("value()")?.trim().replace("!=", "<>");
        Some(Self {
            condition: format!("[{comparison}]"),
            style_name: attribute(map, "apply-style-name")?.into(),
        })
    }
}

impl DigitLayout {
    fn new(tag: &BytesStart) -> Self {
        let is_quantity = number_attribute(tag, "decimal-places").is_some_and(|places| places > 0)
            || flag_attribute(tag, "grouping") == Some(true)
            || attribute(tag, "display-factor").is_some();
        let least_digits = number_attribute(tag, "min-integer-digits").unwrap_or(1).min(MAX_DIGITS);
        Self { least_digits, is_quantity, inner_text: BTreeMap::new() }
    }

    fn code(&self) -> String {
        if self.is_quantity {
            return "0.0".into();
        }
        let after_first_text = self.inner_text.keys().next_back().copied().unwrap_or(0);
        let mut code = String::new();
        for digits_after in (0..self.least_digits.max(after_first_text + 1)).rev() {
            code.push(if digits_after < self.least_digits { '0' } else { '#' });
            if let Some(text) = self.inner_text.get(&digits_after) {
                code.push_str(text);
            }
        }
        code
    }
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(|letter| ['\\', letter]).collect()
}
