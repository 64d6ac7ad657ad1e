//! A form's timestamps, read only as far as is needed to tell which of two is later.

use super::values::is_digits;
use crate::base::text::fold;
use crate::settings::DateOrder;

const MONTHS: [&str; 12] = [
    "jan ene",
    "feb fev",
    "mar mrt maa",
    "apr avr abr",
    "may mei mai",
    "jun juin",
    "jul juil",
    "aug aou ago",
    "sep",
    "oct okt",
    "nov",
    "dec dez dic",
];
const DAY: f64 = 86_400.0;
/// Days from 1 March of year 0 to the day that spreadsheets count from, and to 1 January 1970.
const SPREADSHEET_EPOCH: f64 = 693_899.0;
const UNIX_EPOCH: f64 = 719_468.0;

/// Seconds on one scale, or `None` if the cell is no date in this order.
pub fn seconds(cell: &str, order: DateOrder) -> Option<f64> {
    if let Some(number) = cell.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite()) {
        return Some(match number {
            ..1e6 => (number + SPREADSHEET_EPOCH) * DAY,
            // 20261201 and 20261201090511 are dates written without separators.
            _ if matches!(cell.len(), 8 | 12 | 14) && is_digits(cell) && cell.starts_with("20") => {
                let stamp = format!("{cell:0<14}");
                let part = |at: usize| &stamp[at..at + 2];
                let (date, clock) = ([&stamp[..4], part(4), part(6)], [part(8), part(10), part(12)]);
                return seconds(&format!("{} {}", date.join("-"), clock.join(":")), order);
            }
            ..1e11 => number + UNIX_EPOCH * DAY,
            _ => number / 1000.0 + UNIX_EPOCH * DAY,
        });
    }
    let text = with_colons(&fold(cell));
    let (date, time) = split_clock(&text)?;
    if !date.contains(|c: char| c.is_alphanumeric()) {
        return text.contains(':').then_some(time);
    }
    Some(days(&date, order)? * DAY + time)
}

/// A date with a time of day, which few columns but a form's timestamp hold.
pub fn is_moment(cell: &str) -> bool {
    (12..=60).contains(&cell.len())
        && cell.contains([' ', 'T'])
        // A date of birth may come with midnight attached.
        && !cell.contains(" 00:00")
        && split_clock(&with_colons(&fold(cell))).is_some_and(|(date, _)| date.len() + 4 < cell.len())
        && [DateOrder::DayFirst, DateOrder::MonthFirst].iter().any(|&order| seconds(cell, order).is_some())
}

/// The French 9h30 as 9:30, and a comma before the fraction of a second as a point.
fn with_colons(text: &str) -> String {
    let is_digit =
        |at: Option<usize>| at.and_then(|at| text.as_bytes().get(at)).is_some_and(u8::is_ascii_digit);
    let respell = |(at, letter): (usize, char)| match letter {
        'h' if is_digit(at.checked_sub(1)) && is_digit(Some(at + 1)) => ':',
        ',' if is_digit(Some(at + 1)) && text[..at].contains(':') => '.',
        other => other,
    };
    text.char_indices().map(respell).collect()
}

/// Takes the time of day out of a timestamp: the rest, and the seconds since midnight in UTC.
fn split_clock(text: &str) -> Option<(String, f64)> {
    let Some(colon) = text.find(':') else {
        // Some countries write 1.12.2026 9.05.11.
        let dotted =
            text.rsplit_once(' ').filter(|(date, time)| date.contains(['.', '/', '-']) && time.contains('.'));
        return match dotted {
            Some((date, time)) => split_clock(&format!("{date} {}", time.replace('.', ":"))),
            None => Some((text.into(), 0.0)),
        };
    };
    let start = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let after = text[start..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == '.');
    let parts = text[start..text.len() - after.len()].trim_end_matches('.').split(':');
    let parts: Vec<f64> = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let marks = after.replace(['.', ' '], "");
    let hours = match parts[0] {
        hours if marks.starts_with("pm") => hours % 12.0 + 12.0,
        hours if marks.starts_with("am") => hours % 12.0,
        hours => hours,
    };
    let clock = hours * 3600.0 + parts.get(1)? * 60.0 + parts.get(2).unwrap_or(&0.0);
    if start == 0 || after.split(' ').any(|word| word.len() == 4 && is_digits(word)) {
        return Some((format!("{} {after}", &text[..start]), clock));
    }
    Some((text[..start].into(), clock - zone_offset(after).unwrap_or(0.0)))
}

fn zone_offset(text: &str) -> Option<f64> {
    let at = text.find(['+', '-'])?;
    let digits: String = text[at..].chars().filter(char::is_ascii_digit).collect();
    let number = f64::from(digits.parse::<u32>().ok()?);
    let minutes =
        if digits.len() <= 2 { number * 60.0 } else { (number / 100.0).floor() * 60.0 + number % 100.0 };
    Some(if text[at..].starts_with('-') { -60.0 } else { 60.0 } * minutes)
}

fn days(date: &str, order: DateOrder) -> Option<f64> {
    let runs = date.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    let numbers: Vec<u32> = runs.map(|run| run.parse().ok()).collect::<Option<_>>()?;
    let month_of =
        |word: &str| MONTHS.iter().position(|names| names.split(' ').any(|name| word.starts_with(name)));
    // The last such word, because "mardi" comes before the month.
    let named = date.split(|c: char| !c.is_alphabetic()).filter_map(month_of).next_back();
    let (year, month, day) = match (named.map(|index| index as u32 + 1), numbers.as_slice()) {
        (Some(month), &[year @ 1000..=9999, day] | &[day, year]) => (year, month, day),
        (None, &[year @ 1000..=9999, month, day]) => (year, month, day),
        (None, &[day, month, year]) if order == DateOrder::DayFirst => (year, month, day),
        (None, &[month, day, year]) => (year, month, day),
        _ => return None,
    };
    if !(1..=12).contains(&month) || !(1..=31).contains(&day) || year > 9999 {
        return None;
    }
    // Counting from March puts each leap day last in its year.
    let year = if year < 100 { year + 2000 } else { year } - u32::from(month <= 2);
    let day_of_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    Some(f64::from(year * 365 + year / 4 - year / 100 + year / 400 + day_of_year))
}

/// The orders that fit the most cells: one if the dates tell, and otherwise both.
pub fn possible_orders<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<DateOrder> {
    let both = [DateOrder::DayFirst, DateOrder::MonthFirst];
    let mut needed = [false; 2];
    for cell in cells {
        let [day_first, month_first] = both.map(|order| seconds(cell, order).is_some());
        // Nobody writes the month first with dots.
        let is_dotted = cell.split(' ').next().is_some_and(|date| date.matches('.').count() >= 2);
        needed[0] |= day_first && (is_dotted || !month_first);
        needed[1] |= month_first && !day_first;
    }
    match needed {
        [true, false] => vec![both[0]],
        [false, true] => vec![both[1]],
        _ => both.into(),
    }
}
