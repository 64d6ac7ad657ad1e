//! Numbers, dates and times in one spelling, whatever the language of the workbook.

use calamine::{ExcelDateTime, ExcelDateTimeType};

const DAY_SECONDS: i64 = 86_400;
/// Beyond this a float has digits that nobody typed.
pub const EXACT_WHOLE_NUMBERS: f64 = (1_u64 << 53) as f64;

/// A number without grouping, exponent or needless zeros.
pub fn plain_number(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < EXACT_WHOLE_NUMBERS {
        return (value as i64).to_string();
    }
    let shortest = value.to_string();
    // Spreadsheets show 15 digits, which hides the noise in 0.1 + 0.2.
    if shortest.len() <= 15 { shortest } else { format!("{value:.14e}").parse().unwrap_or(value).to_string() }
}

/// A workbook stores a date or a time as a number of days.
pub fn seconds_in(days: f64) -> i64 {
    (days * DAY_SECONDS as f64).round() as i64
}

/// "09:30:00". The hours may pass 24.
pub fn clock(seconds: i64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// "2026-03-01", with the time after it unless that is midnight.
pub fn date(seconds: i64, counts_from_1904: bool) -> String {
    let days = (seconds / DAY_SECONDS) as f64;
    let (year, month, day, ..) =
        ExcelDateTime::new(days, ExcelDateTimeType::DateTime, counts_from_1904).to_ymd_hms_milli();
    match seconds % DAY_SECONDS {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}

/// Spells a date that is stored as ISO 8601 text in the way of `date`.
pub fn iso_date(value: &str) -> String {
    let whole_seconds = value.split(['.', 'Z']).next().unwrap_or(value);
    whole_seconds.trim_end_matches("T00:00:00").replacen('T', " ", 1).trim_start().into()
}
