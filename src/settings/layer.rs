//! Settings as they were given, by name. Layers stack, and the later one wins.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use toml::{Table, Value};

use super::catalogue::{CATALOGUE, Checked, Given};
use super::{Settings, keys};
use crate::base::error::{Error, Finding, Result};
use crate::base::text::{closest, did_you_mean, nearest};

/// Tables whose keys are the user's own.
const OPEN_TABLES: [&str; 3] = ["columns", "keys", "exchange.faculties"];

/// Every value in a layer has been checked. `None` takes a setting back to its default.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer(BTreeMap<String, Option<Value>>);

/// A text as a TOML value.
pub fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// A weight as a person types it.
pub fn weight(text: &str) -> Result<f64> {
    let checked = Given { value: &text.into(), words: &[] }.weight(0.0, 1e6);
    checked.map_err(|wanted| Error::input(format!("\"{text}\" must be {wanted}.")))
}

/// A TOML value as a person would type it.
pub fn value_text(written: &str) -> String {
    match typed_value(written) {
        Value::String(text) => text,
        _ => written.into(),
    }
}

/// TOML if it parses, else plain text: nobody should have to quote `place`.
fn typed_value(text: &str) -> Value {
    let parsed =
        |text: &str| format!("v = {text}").parse::<Table>().ok().filter(|t| t.len() == 1)?.remove("v");
    let as_list = || text.contains(", ").then(|| parsed(&format!("[{text}]")))?;
    parsed(text).or_else(as_list).unwrap_or_else(|| text.trim().into())
}

/// For a setting that takes a list, brackets and quotes may be left out too: a shell eats the quotes.
fn typed_list(text: &str) -> Value {
    let quote_word = |piece: &str| {
        let (word, mark) = piece.split_at(piece.trim_end_matches(['[', ']', ',']).len());
        let word = word.trim();
        let is_plain_number = typed_value(word).to_string() == word && word.parse::<f64>().is_ok();
        if word.is_empty() || is_plain_number { piece.to_owned() } else { quoted(word) + mark }
    };
    let text = text.trim();
    if text.contains(['"', '\'', '{']) {
        return typed_value(text);
    }
    let list: String = text.split_inclusive(['[', ']', ',']).map(quote_word).collect();
    typed_value(&if text.starts_with('[') { list } else { format!("[{list}]") })
}

impl Layer {
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let unreadable = |why: String| Finding::in_file(&name, format!("cannot read these settings: {why}"));
        let failed = |error: std::io::Error| {
            unreadable(match error.kind() {
                ErrorKind::NotFound => "there is no such file. Check the name.".into(),
                ErrorKind::IsADirectory => "this is a folder. Name the .toml file in it.".into(),
                kind => format!("{kind}. Check that you may read the file."),
            })
        };
        let size = std::fs::metadata(path).map_err(failed)?.len();
        if size > 16 << 20 {
            return Err(unreadable("the file is larger than 16 MB. Is it the right one?".into()).into());
        }
        let bytes = std::fs::read(path).map_err(failed)?;
        if bytes.is_empty() {
            return Ok(Self::default());
        }
        Self::parse(&name, &crate::input::formats::decode(&name, bytes, None)?.text)
    }

    pub fn parse(file: &str, text: &str) -> Result<Self> {
        let text =
            text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{a0}', '\u{202f}', '\u{3000}'], " ");
        let lines: Vec<&str> =
            text.lines().map(|line| if line.starts_with("```") { "" } else { line }).collect();
        let text = lines.join("\n");
        let table: Table = text.parse().map_err(|error: toml::de::Error| {
            let row = error
                .span()
                .map(|span| text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1);
            let message = format!(
                "{}. Write each setting as name = value, with text in straight quotes.",
                error.message()
            );
            Finding { row, ..Finding::in_file(file, message) }
        })?;
        let mut layer = Self::default();
        for (name, value) in table {
            layer.insert(&name, value).map_err(|(name, message)| {
                let key = name.rsplit('.').next().unwrap_or_default();
                let section = name.split('.').next().unwrap_or_default();
                let starts =
                    |line: &str, word: &str| line.trim_start_matches([' ', '\t', '"', '[']).starts_with(word);
                // The same key may stand in an earlier section.
                let from = lines.iter().position(|line| starts(line, section)).unwrap_or(0);
                let row =
                    (from..lines.len()).find(|&row| starts(lines[row], key) || starts(lines[row], &name));
                Finding { row: row.map(|index| index + 1), ..Finding::in_file(file, message) }
            })?;
        }
        Ok(layer)
    }

    /// Sets one value from its text. An empty text takes it back to its default.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        let name = name.trim();
        let entry = CATALOGUE.iter().find(|entry| entry.name == name);
        if text.trim().is_empty() && entry.is_some() {
            self.0.insert(name.into(), None);
            return Ok(());
        }
        let is_list = entry.is_some_and(|entry| entry.default.starts_with('['));
        let value = if is_list { typed_list(text) } else { typed_value(text) };
        self.insert(&name.replace('"', ""), value).map_err(|(_, message)| Error::input(message))
    }

    pub fn remove(&mut self, name: &str) {
        self.0.remove(name);
    }

    pub fn extend(&mut self, later: &Self) {
        self.0.extend(later.0.clone());
    }

    /// An error holds the setting's name and the message.
    fn insert(&mut self, name: &str, value: Value) -> Result<(), (String, String)> {
        let is_section = OPEN_TABLES.contains(&name) || CATALOGUE.iter().all(|entry| entry.name != name);
        match value {
            Value::Table(table) if is_section && (!table.is_empty() || has_settings(name)) => {
                table.into_iter().try_for_each(|(key, value)| self.insert(&format!("{name}.{key}"), value))
            }
            value => {
                apply(&mut Settings::default(), name, &value)
                    .map_err(|message| (name.to_owned(), message))?;
                self.0.insert(name.into(), Some(value));
                Ok(())
            }
        }
    }

    pub fn resolve(&self) -> Result<Settings> {
        let defaults = CATALOGUE.iter().filter(|entry| entry.unset.is_none());
        let mut values: BTreeMap<&str, Value> =
            defaults.map(|entry| (entry.name, typed_value(entry.default))).collect();
        values.extend(self.0.iter().filter_map(|(name, value)| Some((name.as_str(), value.clone()?))));
        let mut settings = Settings::default();
        for (name, value) in values {
            apply(&mut settings, name, &value).map_err(Error::input)?;
            settings.written.insert(name.into(), value.to_string());
        }
        keys::check(&settings.keys).map_err(Error::input)?;
        Ok(settings)
    }
}

impl Settings {
    /// These settings with some changed, each given as `--set` takes it.
    pub fn with(&self, changed: &[(&str, String)]) -> Result<Self> {
        let mut layer = Layer(
            self.written.iter().map(|(name, value)| (name.clone(), Some(typed_value(value)))).collect(),
        );
        changed.iter().try_for_each(|(name, value)| layer.set(name, value))?;
        layer.resolve()
    }

    /// Whether the two give the same result, however they were written.
    pub fn solves_like(&self, other: &Self) -> bool {
        let essence = |settings: &Self| Self {
            solve: super::Solve { auto: false, ..settings.solve.clone() },
            keys: BTreeMap::new(),
            written: BTreeMap::new(),
            ..settings.clone()
        };
        essence(self) == essence(other)
    }
}

fn has_settings(section: &str) -> bool {
    OPEN_TABLES.contains(&section)
        || CATALOGUE.iter().any(|entry| entry.name.split('.').next() == Some(section))
}

fn apply(settings: &mut Settings, name: &str, value: &Value) -> Checked<()> {
    let given = Given { value, words: &[] };
    let texts = || given.list(|item| item.text());
    let applied = if let Some(entry) = CATALOGUE.iter().find(|entry| entry.name == name) {
        (entry.apply)(settings, Given { words: entry.words, ..given })
    } else if let Some(column) = name.strip_prefix("columns.") {
        texts().map(|texts| drop(settings.reading.columns.insert(column.into(), texts)))
    } else if let Some(field) = name.strip_prefix("exchange.faculties.") {
        given.text().map(|faculty| drop(settings.reading.faculties.insert(field.into(), faculty)))
    } else if let Some(action) =
        name.strip_prefix("keys.").filter(|action| keys::names().any(|known| known == *action))
    {
        texts().and_then(keys::parse).map(|keys| drop(settings.keys.insert(action.into(), keys)))
    } else {
        return Err(format!(
            "there is no setting \"{name}\".{}",
            did_you_mean(nearest_setting(name).as_deref())
        ));
    };
    applied.map_err(|wanted| format!("{name} is {value}, but must be {}.", wanted.trim_end_matches('.')))
}

fn nearest_setting(name: &str) -> Option<String> {
    let (section, key) = name.rsplit_once('.').unwrap_or(("", name));
    let known: Vec<String> =
        match nearest(section, OPEN_TABLES).filter(|_| !has_settings(section) || section == "keys") {
            Some("keys") => keys::names().map(|action| format!("keys.{action}")).collect(),
            Some(table) => return Some(format!("{table}.{key}")),
            None => CATALOGUE.iter().map(|entry| entry.name.to_owned()).collect(),
        };
    let known = || known.iter().map(String::as_str);
    let same_key = known().find(|known| known.rsplit('.').next() == Some(key));
    same_key.or(closest(name, known()).map(|(_, nearest)| nearest)).map(str::to_owned)
}
