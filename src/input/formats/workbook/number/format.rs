//! Applies a number format to the stored value of a cell.

use std::rc::Rc;

use foldhash::HashMap;

use super::code::{self, FormatSection, Notation, PatternPiece};
use super::spelling::{EXACT_WHOLE_NUMBERS, clock, date, plain_number, seconds_in};
use crate::input::formats::cell;
use crate::input::formats::workbook::cells::CellValue;

/// The serial number of 1 January 10000.
const END_OF_DATES: f64 = 2_958_466.0;

/// The year from which a workbook counts its days.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum DateSystem {
    #[default]
    From1900,
    From1904,
}

/// The default is the format that shows a number as it is. A copy is cheap.
#[derive(Clone, Default)]
pub struct NumberFormat {
    sections: Option<Rc<[FormatSection]>>,
}

impl NumberFormat {
    pub fn from_code(code: &str) -> Self {
        let sections = code::parse(code);
        let is_plain = sections.iter().all(|section| section.notation == Notation::Quantity);
        Self { sections: (!is_plain).then(|| sections.into()) }
    }

    /// Whether every number is read as it is.
    pub fn is_plain(&self) -> bool {
        self.sections.is_none()
    }

    /// For a value that is stored as text. `None` if it is no number.
    pub fn show_stored(&self, stored: &str, dates: DateSystem) -> Option<CellValue<'static>> {
        let value: f64 = stored.parse().ok()?;
        let is_long_id = value >= EXACT_WHOLE_NUMBERS && stored.bytes().all(|byte| byte.is_ascii_digit());
        if !is_long_id {
            return Some(self.show(value, dates));
        }

        // A long ID keeps every digit that its writer stored.
        let text = match self.notation(value) {
            Notation::Pattern(pieces) => fill_pattern(pieces, stored),
            _ => stored.into(),
        };
        Some(number_cell(text, value))
    }

    pub fn show(&self, value: f64, dates: DateSystem) -> CellValue<'static> {
        let is_serial = (0.0..END_OF_DATES).contains(&value);
        let is_whole = value >= 0.0 && value.fract() == 0.0;
        let text = match self.notation(value) {
            Notation::Date if is_serial && value >= 1.0 => {
                return CellValue::text(date(seconds_in(value), dates == DateSystem::From1904));
            }
            Notation::Date | Notation::Duration if is_serial => {
                return CellValue::text(clock(seconds_in(value)));
            }
            Notation::Percentage => plain_number(value * 100.0) + "%",
            Notation::Pattern(pieces) if is_whole => fill_pattern(pieces, &plain_number(value)),
            Notation::Word(word) if value != 0.0 || self.has_only_words() => cell::clean(word).into_owned(),
            _ => plain_number(value),
        };
        number_cell(text, value)
    }

    /// Among numbers, a word for zero such as "none" only dresses it.
    fn has_only_words(&self) -> bool {
        let sections = self.sections.as_deref().unwrap_or_default();
        let is_word = |section: &FormatSection| matches!(section.notation, Notation::Word(_));
        sections.first().is_some_and(is_word) && sections.last().is_some_and(is_word)
    }

    fn notation(&self, value: f64) -> &Notation {
        let Some(sections @ [first, ..]) = self.sections.as_deref() else {
            return &Notation::Quantity;
        };
        let chosen = if sections.iter().any(|section| section.condition.is_some()) {
            sections.iter().find(|section| section.condition.as_ref().is_none_or(|test| test.holds(value)))
        } else {
            // The sections are for positive numbers, negative numbers and zero. The first serves for
            // any that is missing.
            let position = if value == 0.0 { 2 } else { usize::from(value < 0.0) };
            Some(sections.get(position).unwrap_or(first))
        };
        chosen.map_or(&Notation::Quantity, |section| &section.notation)
    }
}

fn number_cell(text: String, value: f64) -> CellValue<'static> {
    CellValue { text: text.into(), number: value.is_finite().then_some(value) }
}

/// Lays the digits into a pattern from the right. The leftmost place takes all that are left over.
fn fill_pattern(pieces: &[PatternPiece], digits: &str) -> String {
    let leftmost = pieces.iter().position(PatternPiece::is_digit);
    let mut digits = digits.chars().rev();
    let mut reversed = Vec::new();
    for (position, piece) in pieces.iter().enumerate().rev() {
        match piece {
            PatternPiece::DigitOrZero => reversed.push(digits.next().unwrap_or('0')),
            PatternPiece::OptionalDigit => reversed.extend(digits.next()),
            PatternPiece::Literal(letter) => reversed.push(*letter),
        }
        if Some(position) == leftmost {
            reversed.extend(digits.by_ref());
        }
    }
    let shown: String = reversed.into_iter().rev().collect();
    cell::clean(&shown).into_owned()
}

/// The number formats of an Excel workbook. A cell names a style, and a style names a format by its ID.
pub struct FormatTable {
    format_by_id: HashMap<usize, NumberFormat>,
    id_by_style: Vec<usize>,
}

impl FormatTable {
    /// Starts with the formats that Excel knows without being told. Those of quantities need no entry.
    pub fn built_in() -> Self {
        let mut table = Self { format_by_id: HashMap::default(), id_by_style: Vec::new() };
        for id in 0..=81 {
            match id {
                9 | 10 | 67 | 68 => table.define_format(id, "0%"),
                46 | 79 => table.define_format(id, "[h]:mm"),
                14..=22 | 27..=36 | 45 | 47 | 50..=58 | 71..=81 => table.define_format(id, "yyyy"),
                _ => {}
            }
        }
        table
    }

    /// A workbook may also redefine a built-in format.
    pub fn define_format(&mut self, id: usize, code: &str) {
        self.format_by_id.insert(id, NumberFormat::from_code(code));
    }

    pub fn push_style(&mut self, format_id: usize) {
        self.id_by_style.push(format_id);
    }

    pub fn of_style(&self, style: usize) -> NumberFormat {
        let format = self.id_by_style.get(style).and_then(|id| self.format_by_id.get(id));
        format.cloned().unwrap_or_default()
    }
}
