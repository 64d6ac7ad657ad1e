//! Reads a TOML value as the type that a setting needs, or says what it should have been.

use std::time::Duration;

use toml::Value;

use crate::base::text::compact;

/// An error says what the value should have been, in words that can follow "must be".
pub type Checked<T> = Result<T, String>;

/// The largest weight of a rule.
pub const MAX_WEIGHT: f64 = 1e6;

/// A value as the user gave it, not yet checked.
#[derive(Clone, Copy)]
pub struct GivenValue<'a>(pub &'a Value);

impl<'a> GivenValue<'a> {
    /// The meaning of the word that was given. Case and punctuation do not count.
    pub fn one_of<T: Copy>(self, meanings: &[(&str, T)]) -> Checked<T> {
        let given = match self.0 {
            Value::String(text) => compact(text),
            other => compact(&other.to_string()),
        };
        if let Some(&(_, meaning)) = meanings.iter().find(|(word, _)| compact(word) == given) {
            return Ok(meaning);
        }

        let words: Vec<&str> = meanings.iter().map(|&(word, _)| word).collect();
        Err(format!("one of {}", words.join(", ")))
    }

    /// A number in quotes counts too, with a decimal point or a decimal comma.
    fn as_number(self) -> Option<f64> {
        match self.0 {
            Value::Integer(whole) => Some(*whole as f64),
            Value::Float(number) => Some(*number),
            Value::String(text) => text.trim().replace(',', ".").parse().ok(),
            _ => None,
        }
    }

    /// Whether a comma may be there to group thousands, as in "1,000".
    fn may_group_thousands(self) -> bool {
        let parts = self.0.as_str().and_then(|text| text.rsplit_once(','));
        parts.is_some_and(|(_, after_comma)| after_comma.len() > 2)
    }

    pub fn finite_number(self) -> Checked<f64> {
        match self.as_number() {
            Some(number) if number.is_finite() => Ok(number),
            _ => Err("a number".into()),
        }
    }

    pub fn non_negative_number(self) -> Checked<f64> {
        match self.finite_number() {
            Ok(number) if number >= 0.0 => Ok(number),
            _ => Err("a number, 0 or more".into()),
        }
    }

    /// A number from `least` to `most` with at most two decimals, so that sums of such numbers can be exact.
    pub fn weight(self, least: f64, most: f64) -> Checked<f64> {
        if let Some(number) = self.as_number()
            && (least..=most).contains(&number)
            && has_at_most_two_decimals(number)
            && !self.may_group_thousands()
        {
            return Ok(number);
        }
        Err(format!("a number from {least} to {most}, with at most two decimals"))
    }

    pub fn weights(self, most: f64) -> Checked<Vec<f64>> {
        self.list(|item| item.weight(0.0, most))
    }

    pub fn whole_number(self, least: usize, most: usize) -> Checked<usize> {
        match self.weight(least as f64, most as f64) {
            Ok(number) if number.fract() == 0.0 => Ok(number as usize),
            _ => Err(format!("a whole number from {least} to {most}")),
        }
    }

    pub fn whole_numbers(self, least: usize, most: usize) -> Checked<Vec<usize>> {
        self.list(|item| item.whole_number(least, most))
    }

    /// A number of students, or `None` for the word "all".
    pub fn student_count_or_all(self) -> Checked<Option<usize>> {
        if self.text()? == "all" {
            return Ok(None);
        }
        self.whole_number(0, 1_000_000).map(Some)
    }

    pub fn seed(self) -> Checked<u64> {
        // A TOML integer is taken as it is, because a large one would lose digits as a float.
        if let Some(seed @ 0..) = self.0.as_integer() {
            return Ok(seed as u64);
        }
        match self.whole_number(0, 1 << 40) {
            Ok(seed) => Ok(seed as u64),
            Err(_) => Err("a whole number, 0 or more".into()),
        }
    }

    /// A time of at most a day.
    pub fn seconds(self) -> Checked<Duration> {
        match self.as_number() {
            Some(seconds @ 0.0..=86_400.0) => Ok(Duration::from_secs_f64(seconds)),
            _ => Err("seconds, from 0 to 86400".into()),
        }
    }

    pub fn text(self) -> Checked<String> {
        match self.0 {
            Value::String(text) => Ok(text.trim().to_owned()),
            Value::Array(_) | Value::Table(_) => Err("a text".into()),
            other => Ok(other.to_string()),
        }
    }

    pub fn texts(self) -> Checked<Vec<String>> {
        self.list(GivenValue::text)
    }

    pub fn code_page(self) -> Checked<String> {
        match self.text() {
            Ok(label) if crate::base::encoding::is_encoding(&label) => Ok(label),
            _ => Err("the name of a code page, such as windows-1252".into()),
        }
    }

    /// Lists of student IDs. One list may be given without the outer brackets.
    pub fn student_lists(self) -> Checked<Vec<Vec<String>>> {
        match self.0.as_array() {
            Some(lists) if lists.iter().all(Value::is_array) => self.list(GivenValue::texts),
            Some(_) => Ok(vec![self.texts()?]),
            None => Err("lists of students, such as [[\"S1\", \"S2\"]]".into()),
        }
    }

    /// The items of a list. A single value counts as a list of one.
    pub fn items(self) -> impl Iterator<Item = GivenValue<'a>> {
        let values = match self.0 {
            Value::Array(values) => values.as_slice(),
            single => std::slice::from_ref(single),
        };
        values.iter().map(GivenValue)
    }

    fn list<T>(self, read_item: impl Fn(GivenValue<'a>) -> Checked<T>) -> Checked<Vec<T>> {
        let items: Checked<Vec<T>> = self.items().map(read_item).collect();
        items.map_err(|wanted| format!("a list in [ ], each item {wanted}"))
    }
}

fn has_at_most_two_decimals(number: f64) -> bool {
    let hundredths = number * 100.0;
    (hundredths.round() - hundredths).abs() < 1e-6
}
