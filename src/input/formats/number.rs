//! A workbook's numbers as the text that a person meant.

const DAY_SECONDS: i64 = 86_400;
/// The serial number of 1 January 10000.
const END_OF_DATES: f64 = 2_958_466.0;
/// Beyond this a float has digits that nobody typed.
const EXACT_WHOLE_NUMBERS: f64 = (1_u64 << 53) as f64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Style {
    #[default]
    Plain,
    ZeroPadded(usize),
    Date,
    Duration,
}

impl Style {
    pub fn built_in(id: usize) -> Self {
        match id {
            14..=22 | 27..=36 | 45 | 47 | 50..=58 => Self::Date,
            46 => Self::Duration,
            _ => Self::Plain,
        }
    }

    pub fn from_code(code: &str) -> Self {
        let mut letters = code.chars().map(|letter| letter.to_ascii_lowercase());
        let mut bare = String::new();
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '"' => _ = letters.find(|&letter| letter == '"'),
                '\\' | '_' | '*' => _ = letters.next(),
                '[' => {
                    let inside: String = letters.by_ref().take_while(|&letter| letter != ']').collect();
                    if matches!(inside.as_str(), "h" | "hh" | "m" | "mm" | "s" | "ss") {
                        return Self::Duration;
                    }
                }
                _ => bare.push(letter),
            }
        }
        if (2..=30).contains(&bare.len()) && bare.bytes().all(|byte| byte == b'0') {
            Self::ZeroPadded(bare.len())
        } else if bare.contains(['y', 'm', 'd', 'h', 's']) && !bare.contains("standard") {
            Self::Date
        } else {
            Self::Plain
        }
    }

    /// `None` if `stored` is no number. A long ID keeps every digit that its writer stored.
    pub fn show_stored(self, stored: &str, from_1904: bool) -> Option<String> {
        let value: f64 = stored.parse().ok()?;
        let is_long_id = value >= EXACT_WHOLE_NUMBERS && stored.bytes().all(|byte| byte.is_ascii_digit());
        Some(match self {
            Self::ZeroPadded(width) if is_long_id => format!("{stored:0>width$}"),
            _ if is_long_id => stored.into(),
            _ => self.show(value, from_1904),
        })
    }

    pub fn show(self, value: f64, from_1904: bool) -> String {
        let is_serial = (0.0..END_OF_DATES).contains(&value);
        let seconds = (value * DAY_SECONDS as f64).round() as i64;
        match self {
            Self::ZeroPadded(width) if value >= 0.0 && value.fract() == 0.0 => {
                format!("{:0>width$}", plain(value))
            }
            Self::Date if is_serial && value >= 1.0 => date(seconds, from_1904),
            Self::Date | Self::Duration if is_serial => clock(seconds),
            _ => plain(value),
        }
    }
}

fn plain(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < EXACT_WHOLE_NUMBERS {
        return (value as i64).to_string();
    }
    let shortest = value.to_string();
    // Spreadsheets show 15 digits, which hides the noise in 0.1 + 0.2.
    if shortest.len() <= 15 { shortest } else { format!("{value:.14e}").parse().unwrap_or(value).to_string() }
}

pub fn boolean(value: bool) -> &'static str {
    if value { "TRUE" } else { "FALSE" }
}

pub fn clock(seconds: i64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

fn date(seconds: i64, from_1904: bool) -> String {
    let serial = seconds / DAY_SECONDS;
    // Excel counts a 29 February 1900 that never was.
    let shift = if from_1904 { 1462 } else { i64::from(serial < 60) };
    // Counting from 1 March of year 0 puts each leap day last in its year.
    let days = serial + shift + 693_899;
    let (era, day_of_era) = (days / 146_097, days % 146_097);
    let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
    let months = (5 * day_of_year + 2) / 153;
    let (month, day) = ((months + 2) % 12 + 1, day_of_year - (153 * months + 2) / 5 + 1);
    let year = era * 400 + year_of_era + i64::from(month <= 2);
    match seconds % DAY_SECONDS {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}

pub fn iso_date(value: &str) -> String {
    let whole_seconds = value.split(['.', 'Z']).next().unwrap_or(value);
    whole_seconds.trim_end_matches("T00:00:00").replacen('T', " ", 1)
}
