//! The settings from one source, by name. Layers stack, and the later one wins.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use toml::Value;

use super::catalogue::{CATALOGUE, SettingDefinition};
use super::file::{SettingsFile, read_text};
use super::keys::refuse_shared_keys;
use super::lookup::{apply, is_section};
use super::merit_key::MeritKey;
use super::typed::{typed_list, typed_value};
use super::values::Settings;
use crate::base::error::{Error, Result};

/// Settings as they were given. Every value in a layer has been checked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer {
    /// A value of `None` takes a setting back to its default, whatever the earlier layers say.
    values: BTreeMap<String, Option<Value>>,
    /// The names of those that serve all inputs, and so need have no effect on this one.
    standing: BTreeSet<String>,
}

/// A setting that does not exist, or a value that it cannot take.
struct BadSetting {
    name: String,
    message: String,
}

impl Layer {
    /// Reads a settings file.
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        Self::parse(&name, &read_text(&name, path)?)
    }

    /// Reads the text of a settings file. `file` is what an error calls it.
    pub fn parse(file: &str, text: &str) -> Result<Self> {
        let file = SettingsFile::new(file, text);
        let mut layer = Self::default();
        for (name, value) in file.parse()? {
            layer.insert(&name, value).map_err(|bad| file.error_about(&bad.name, bad.message))?;
        }
        Ok(layer)
    }

    /// Sets one value from what a person typed. An empty text takes the setting back to its default.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        let name = name.trim();
        let value = match SettingDefinition::named(name) {
            Some(_) if text.trim().is_empty() => {
                self.values.insert(name.into(), None);
                return Ok(());
            }
            Some(setting) if setting.takes_list() => typed_list(text),
            _ => typed_value(text),
        };
        self.insert(&name.replace('"', ""), value).map_err(|bad| Error::input(bad.message))
    }

    /// Marks these as the user's own settings, which serve all inputs.
    pub fn for_all_inputs(self) -> Self {
        Self { standing: self.values.keys().cloned().collect(), ..self }
    }

    pub fn remove(&mut self, name: &str) {
        self.values.remove(name);
    }

    /// Stacks a later layer on this one.
    pub fn extend(&mut self, later: &Self) {
        self.values.extend(later.values.clone());
        self.standing.retain(|name| !later.values.contains_key(name));
        self.standing.extend(later.standing.iter().cloned());
    }

    /// The settings that this layer gives on top of the defaults.
    pub fn resolve(&self) -> Result<Settings> {
        let mut settings = Settings::default();
        let mut values = default_values();
        for (name, value) in &self.values {
            let Some(value) = value else { continue };
            let default = values.insert(name, value.clone());
            if self.standing.contains(name) {
                settings.reading.standing.extend(reading_key(name));
            } else if default.as_ref() != Some(value) {
                settings.given.insert(name.clone());
            }
        }

        for (name, value) in values {
            apply(&mut settings, name, &value).map_err(Error::input)?;
            settings.written.insert(name.into(), value.to_string());
        }
        let merit_terms = settings.merit.order.iter().flat_map(MeritKey::terms);
        settings.reading.merit_columns = merit_terms.map(|(column, _)| column.to_owned()).collect();
        refuse_shared_keys(&settings.keys)?;
        Ok(settings)
    }

    /// Checks and adds one setting, or every setting in a section.
    fn insert(&mut self, name: &str, value: Value) -> Result<(), BadSetting> {
        match value {
            Value::Table(table) if stands_for_section(name, &table) => {
                for (key, value) in table {
                    self.insert(&format!("{name}.{key}"), value)?;
                }
            }
            value => {
                let checked = apply(&mut Settings::default(), name, &value);
                checked.map_err(|message| BadSetting { name: name.into(), message })?;
                self.values.insert(name.into(), Some(value));
                self.standing.remove(name);
            }
        }
        Ok(())
    }
}

impl Settings {
    /// These settings with some changed. Each change is a name and a value as `--set` takes it.
    pub fn with(&self, changed: &[(&str, String)]) -> Result<Self> {
        let mut layer = Layer::default();
        for (name, written) in &self.written {
            layer.values.insert(name.clone(), Some(typed_value(written)));
        }
        for (name, text) in changed {
            layer.set(name, text)?;
        }
        let mut settings = layer.resolve()?;
        settings.given.clone_from(&self.given);
        settings.reading.standing.clone_from(&self.reading.standing);
        settings.reading.left_out.clone_from(&self.reading.left_out);
        settings.reading.corrections.clone_from(&self.reading.corrections);
        settings.reading.keeps_tables = self.reading.keeps_tables;
        Ok(settings)
    }
}

/// The part of a setting's name that is a column, a role or a table.
fn reading_key(name: &str) -> Option<String> {
    ["columns.", "tables.", "header_rows."]
        .iter()
        .find_map(|section| name.strip_prefix(section))
        .map(str::to_owned)
}

fn default_values<'a>() -> BTreeMap<&'a str, Value> {
    let with_default = CATALOGUE.iter().filter(|setting| setting.unset.is_none());
    with_default.map(|setting| (setting.name, typed_value(setting.default))).collect()
}

/// Whether a TOML table holds settings, rather than being the value of one. An empty table of an unknown name
/// counts as a value, so that the name is reported.
fn stands_for_section(name: &str, table: &toml::Table) -> bool {
    SettingDefinition::named(name).is_none() && (!table.is_empty() || is_section(name))
}
