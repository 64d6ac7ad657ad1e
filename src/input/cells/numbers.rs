//! Numbers as people write them: decimal commas, grouped thousands, percentages.

use unicode_normalization::{UnicodeNormalization, is_nfkc};

use super::values::{is_digits, is_nothing, plain_id};
use crate::input::vocabulary::among;

const MOST_SEATS: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Written {
    /// The value, and its decimal mark if it shows one.
    Clear(f64, Option<char>),
    /// Such as 1,250, with the value that it has if the mark is a decimal one.
    Either(f64, char),
}

pub fn parse(cell: &str) -> Option<Written> {
    if cell.len() < 16 && is_digits(plain_id(cell)) {
        return Some(Written::Clear(plain_id(cell).parse::<u64>().ok()? as f64, None));
    }
    if !cell.is_ascii() && !is_nfkc(cell) && !cell.contains(['²', '³', '¹']) {
        return parse(&cell.nfkc().collect::<String>());
    }
    let finite = |text: &str| text.parse::<f64>().ok().filter(|value| value.is_finite());
    let cell = cell.trim_end_matches('%').trim_end();
    let (sign, body) = cell.strip_prefix(['-', '−']).map_or((1.0, cell), |body| (-1.0, body));
    let body = body.strip_prefix('+').unwrap_or(body);
    if !body.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
        return None;
    }
    let mark = body.rfind(['.', ',']).map(|at| (at, char::from(body.as_bytes()[at])));
    let (whole, fraction, mark) = match mark.filter(|&(at, mark)| body.find(mark) == Some(at)) {
        Some((at, mark)) => (&body[..at], &body[at + 1..], Some(mark)),
        None => (body, "", None),
    };
    let is_grouping = |c: char| matches!(c, '.' | ',' | ' ' | '\'' | '’');
    let could_lead = |group: &str| is_digits(group) && group.len() <= 3 && !group.starts_with('0');
    let value = if whole.contains(is_grouping) {
        let mut groups = whole.split(is_grouping);
        let is_grouped =
            groups.next().is_some_and(could_lead) && groups.all(|g| g.len() == 3 && is_digits(g));
        finite(&format!("{}.{fraction}", whole.replace(is_grouping, ""))).filter(|_| is_grouped)?
    } else if mark == Some(',') {
        finite(&format!("{whole}.{fraction}"))?
    } else {
        finite(body)?
    };
    Some(match mark {
        Some(mark) if could_lead(whole) && fraction.len() == 3 && is_digits(fraction) => {
            Written::Either(sign * value, mark)
        }
        // Adding zero turns -0 into 0.
        _ => Written::Clear(sign * value + 0.0, mark),
    })
}

/// A number of seats. The error says what is wrong.
pub fn count(cell: &str) -> Result<u32, String> {
    let units = "student students seat seats place places spot spots";
    let bare = cell.split_once(' ').filter(|(_, unit)| among(&unit.to_lowercase(), units));
    match parse(bare.map_or(cell, |(number, _)| number)).filter(|_| !cell.ends_with('%')) {
        Some(Written::Clear(value, _)) if value.fract() == 0.0 && (0.0..=MOST_SEATS).contains(&value) => {
            Ok(value as u32)
        }
        Some(Written::Clear(value, _)) if value > MOST_SEATS => {
            Err(format!("\"{cell}\" is more than the limit of 1,000,000,000 seats. Write a smaller number."))
        }
        Some(Written::Either(value, _)) if value > 0.0 => Err(either_way(cell, value)),
        _ => Err(format!("\"{cell}\" is not a number of seats. Write one whole number, 0 or more.")),
    }
}

/// The fewest and the most seats in "2-4" or "2 to 4".
pub fn count_range(cell: &str) -> Option<(u32, u32)> {
    let (fewest, most) = cell.split_once(['-', '–']).or_else(|| cell.split_once(" to "))?;
    let (fewest, most) = (count(fewest.trim()).ok()?, count(most.trim()).ok()?);
    (fewest <= most).then_some((fewest, most))
}

fn either_way(cell: &str, value: f64) -> String {
    let thousands = (value * 1000.0).round();
    format!("\"{cell}\" could be {value} or {thousands}. Write numbers without a thousands separator.")
}

/// A cell's text, and the number that a workbook has stored for it.
#[derive(Clone, Copy, Debug)]
pub struct NumberCell<'a> {
    pub text: &'a str,
    pub stored: Option<f64>,
}

/// Reads cells that belong together, so that the clear ones settle what 1,250 and 55% mean.
pub struct NumberReader {
    decimal_mark: Option<char>,
    has_hundreds: bool,
    /// A workbook stores 90% as 0.9. Beside such a cell, the text "55%" is 0.55.
    has_stored_fractions: bool,
}

impl NumberReader {
    pub fn new<'a>(cells: impl Iterator<Item = NumberCell<'a>>) -> Self {
        let mut marks = Vec::new();
        let mut reader = Self { decimal_mark: None, has_hundreds: false, has_stored_fractions: false };
        for cell in cells.filter(|cell| !cell.text.is_empty()).take(10_000) {
            if let Some(value) = cell.stored {
                reader.has_hundreds |= value.abs() >= 100.0;
                reader.has_stored_fractions |= cell.text.ends_with('%');
            } else if let Some(Written::Clear(value, mark)) = parse(cell.text) {
                reader.has_hundreds |= value.abs() >= 100.0;
                marks.extend(mark.filter(|mark| !marks.contains(mark)));
            }
        }
        if let [mark] = marks[..] {
            reader.decimal_mark = Some(mark);
        }
        reader
    }

    /// `None` is a blank cell. The error says what is wrong.
    pub fn read(&self, cell: NumberCell) -> Result<Option<f64>, String> {
        if cell.stored.is_some() {
            return Ok(cell.stored);
        }
        let text = cell.text;
        let value = match parse(text) {
            Some(Written::Clear(value, _)) => value,
            Some(Written::Either(value, mark)) => match self.decimal_mark {
                Some(decimal) if decimal == mark => value,
                Some(_) if self.has_hundreds => (value * 1000.0).round(),
                None if !self.has_hundreds => value,
                _ => return Err(either_way(text, value)),
            },
            None if is_nothing(text) => return Ok(None),
            None => {
                return Err(format!("\"{text}\" is not a number. Write a number, or leave the cell blank."));
            }
        };
        Ok(Some(if self.has_stored_fractions && text.ends_with('%') { value / 100.0 } else { value }))
    }
}
