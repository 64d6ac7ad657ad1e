//! One table in a setting that is a list of tables, such as one rule or one requirement.
//!
//! An error says what is wrong, in words that can follow "rule 2".

use toml::{Table, Value};

use super::given::{Checked, GivenValue};
use crate::base::text::{did_you_mean, list, nearest};

#[derive(Clone, Copy)]
pub struct Entry<'a>(&'a Table);

impl<'a> Entry<'a> {
    /// Fails unless the value is a table with no other keys than these.
    pub fn new(value: &'a Value, keys: &[&str]) -> Result<Self, String> {
        let table =
            value.as_table().ok_or_else(|| format!("is not a table with {}", list(keys, keys.len())))?;
        if let Some(unknown) = table.keys().find(|key| !keys.contains(&key.as_str())) {
            let suggestion = did_you_mean(nearest(unknown, keys.iter().copied()));
            return Err(format!("has an unknown key \"{unknown}\".{suggestion}"));
        }
        Ok(Self(table))
    }

    /// Reads one key, if it is there.
    pub fn optional<T>(
        self,
        key: &str,
        read: impl Fn(GivenValue<'a>) -> Checked<T>,
    ) -> Result<Option<T>, String> {
        let Some(value) = self.0.get(key) else { return Ok(None) };
        match read(GivenValue(value)) {
            Ok(value) => Ok(Some(value)),
            Err(wanted) => Err(format!("needs \"{key}\" to be {wanted}")),
        }
    }

    pub fn required<T>(self, key: &str, read: impl Fn(GivenValue<'a>) -> Checked<T>) -> Result<T, String> {
        self.optional(key, read)?.ok_or_else(|| format!("has no \"{key}\""))
    }
}

/// Reads each item of a list. `noun` is what one of them is called.
pub fn read_entries<T>(
    given: GivenValue,
    noun: &str,
    read: impl Fn(&Value) -> Result<T, String>,
) -> Checked<Vec<T>> {
    let mut entries = Vec::new();
    for (position, item) in (1..).zip(given.items()) {
        entries.push(read(item.0).map_err(|flaw| format!("a list of {noun}s; {noun} {position} {flaw}"))?);
    }
    Ok(entries)
}

/// The value of a setting that has these tables.
pub fn written_entries(tables: impl Iterator<Item = Table>) -> String {
    Value::Array(tables.map(Value::Table).collect()).to_string()
}
