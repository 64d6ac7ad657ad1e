//! Values as a person types them, after `--set` or in the app. They are TOML, but need no quotes or brackets.

use toml::{Table, Value};

use super::given::{GivenValue, MAX_WEIGHT};
use crate::base::error::{Error, Result};

const LIST_PUNCTUATION: [char; 3] = ['[', ']', ','];

/// A text as a TOML value.
pub fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// Reads a weight that a person typed.
pub fn weight(text: &str) -> Result<f64> {
    let checked = GivenValue(&text.into()).weight(0.0, MAX_WEIGHT);
    checked.map_err(|wanted| Error::input(format!("\"{text}\" must be {wanted}.")))
}

/// A TOML value as a person would type it.
pub fn value_text(written: &str) -> String {
    match typed_value(written) {
        Value::String(text) => text,
        _ => written.into(),
    }
}

/// Reads TOML, or a TOML list without its brackets, or else plain text.
pub fn typed_value(text: &str) -> Value {
    if let Some(value) = parse_toml_value(text) {
        return value;
    }
    if text.contains(", ")
        && let Some(list) = parse_toml_value(&format!("[{text}]"))
    {
        return list;
    }
    text.trim().into()
}

/// Reads the value of a setting that takes a list. The items need no quotes, because a shell removes them.
pub fn typed_list(text: &str) -> Value {
    let text = text.trim();
    let is_meant_as_toml = text.contains(['"', '\'', '{']);
    if is_meant_as_toml {
        return typed_value(text);
    }

    let list: String = text.split_inclusive(LIST_PUNCTUATION).map(quote_item).collect();
    if text.starts_with('[') { typed_value(&list) } else { typed_value(&format!("[{list}]")) }
}

fn parse_toml_value(text: &str) -> Option<Value> {
    let mut table: Table = format!("v = {text}").parse().ok()?;
    // A text of several lines may have defined further keys.
    if table.len() != 1 {
        return None;
    }
    table.remove("v")
}

/// Puts quotes round an item of a list, but not round the punctuation that follows it.
fn quote_item(piece: &str) -> String {
    let (item, punctuation) = piece.split_at(piece.trim_end_matches(LIST_PUNCTUATION).len());
    let item = item.trim();
    if item.is_empty() || is_plain_number(item) {
        return piece.to_owned();
    }
    quoted(item) + punctuation
}

/// Whether TOML reads the text as a number and writes it back the same. An ID such as 007 is not one.
fn is_plain_number(text: &str) -> bool {
    typed_value(text).to_string() == text && text.parse::<f64>().is_ok()
}
