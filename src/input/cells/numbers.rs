//! Numbers as people write them: decimal commas, grouped thousands, percentages.

use unicode_normalization::{UnicodeNormalization, is_nfkc};

use super::values::{among, is_digits, is_nothing, plain_id};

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

fn either_way(cell: &str, value: f64) -> String {
    let thousands = (value * 1000.0).round();
    format!("\"{cell}\" could be {value} or {thousands}. Write numbers without a thousands separator.")
}

/// Reads cells that belong together, so that the clear ones settle what 1,250 means.
pub struct Scale {
    decimal_mark: Option<char>,
    has_hundreds: bool,
}

impl Scale {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut point, mut comma, mut has_hundreds) = (false, false, false);
        for written in cells.take(10_000).filter_map(parse) {
            if let Written::Clear(value, mark) = written {
                point |= mark == Some('.');
                comma |= mark == Some(',');
                has_hundreds |= value.abs() >= 100.0;
            }
        }
        Self { decimal_mark: (point != comma).then_some(if point { '.' } else { ',' }), has_hundreds }
    }

    pub fn read(&self, cell: &str) -> Result<Option<f64>, String> {
        match parse(cell) {
            Some(Written::Clear(value, _)) => Ok(Some(value)),
            Some(Written::Either(value, mark)) => match self.decimal_mark {
                Some(decimal) if decimal == mark => Ok(Some(value)),
                Some(_) if self.has_hundreds => Ok(Some((value * 1000.0).round())),
                None if !self.has_hundreds => Ok(Some(value)),
                _ => Err(either_way(cell, value)),
            },
            None if is_nothing(cell) => Ok(None),
            None => Err(format!("\"{cell}\" is not a number. Write a number, or leave the cell blank.")),
        }
    }
}
