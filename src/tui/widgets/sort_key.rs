//! The order of cells in a sorted column: "J2" comes before "J10", and "9/9" before "10/12".

use std::cmp::Ordering;

pub struct SortKey<'a> {
    /// The text before the first number.
    prefix: &'a str,
    number: f64,
    text: &'a str,
}

impl<'a> SortKey<'a> {
    pub fn of(text: &'a str) -> Self {
        if let Ok(number) = text.parse::<f64>()
            && number.is_finite()
        {
            return Self { prefix: "", number, text };
        }

        let first_digit = text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len());
        let (prefix, rest) = text.split_at(first_digit);
        let digits = rest.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        Self { prefix, number: digits.parse().unwrap_or(0.0), text }
    }

    /// Blank cells come last in either direction.
    pub fn compare(&self, other: &Self, is_descending: bool) -> Ordering {
        let blanks_last = self.text.is_empty().cmp(&other.text.is_empty());
        let ascending = self
            .prefix
            .cmp(other.prefix)
            .then(self.number.total_cmp(&other.number))
            .then(self.text.cmp(other.text));
        blanks_last.then(if is_descending { ascending.reverse() } else { ascending })
    }
}
