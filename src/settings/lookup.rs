//! Finds the setting that a name means and gives it a value, or suggests the name that was meant.

use toml::Value;

use super::catalogue::{CATALOGUE, SettingDefinition};
use super::given::{Checked, GivenValue};
use super::keys::{BINDINGS, parse_key};
use super::values::{HeaderPosition, Settings, TableUse};
use crate::base::text::{closest, did_you_mean, nearest};

/// The sections whose keys the user chooses, and which are therefore not in the catalogue.
const OPEN_SECTIONS: [&str; 5] = ["columns", "tables", "header_rows", "keys", "exchange.faculties"];

/// What a valid name stands for.
enum NamedSetting<'a> {
    Catalogued(&'static SettingDefinition),
    /// A key of `[columns]`: a role or a header.
    Column(&'a str),
    /// A key of `[tables]`: a file or a sheet.
    Table(&'a str),
    /// A key of `[header_rows]`: a file or a sheet.
    HeaderRowOf(&'a str),
    /// A key of `[exchange.faculties]`: a study field.
    FacultyOf(&'a str),
    /// A key of `[keys]`: an action.
    KeysOf(&'a str),
}

impl<'a> NamedSetting<'a> {
    fn find(name: &'a str) -> Option<Self> {
        if let Some(definition) = SettingDefinition::named(name) {
            return Some(Self::Catalogued(definition));
        }
        if let Some(column) = name.strip_prefix("columns.") {
            return Some(Self::Column(column));
        }
        if let Some(table) = name.strip_prefix("tables.") {
            return Some(Self::Table(table));
        }
        if let Some(table) = name.strip_prefix("header_rows.") {
            return Some(Self::HeaderRowOf(table));
        }
        if let Some(field) = name.strip_prefix("exchange.faculties.") {
            return Some(Self::FacultyOf(field));
        }

        let action = name.strip_prefix("keys.")?;
        BINDINGS.iter().any(|binding| binding.name == action).then_some(Self::KeysOf(action))
    }

    fn apply(self, settings: &mut Settings, given: GivenValue) -> Checked<()> {
        match self {
            Self::Catalogued(definition) => (definition.apply)(settings, given)?,
            Self::Column(column) => {
                settings.reading.columns.insert(column.into(), given.texts()?);
            }
            Self::Table(table) => {
                settings.reading.tables.insert(table.into(), given.one_of(&TableUse::WORDS)?);
            }
            Self::HeaderRowOf(table) => {
                settings.reading.header_rows.insert(table.into(), HeaderPosition::read(given)?);
            }
            Self::FacultyOf(field) => {
                settings.reading.faculties.insert(field.into(), given.text()?);
            }
            Self::KeysOf(action) => {
                let keys = given.texts()?.iter().map(|key| parse_key(key)).collect::<Checked<_>>()?;
                settings.keys.insert(action.into(), keys);
            }
        }
        Ok(())
    }
}

/// Stores a value in the setting of this name. An error is a whole message for the user.
pub fn apply(settings: &mut Settings, name: &str, value: &Value) -> Result<(), String> {
    let Some(setting) = NamedSetting::find(name) else {
        let suggestion = did_you_mean(name_meant(name).as_deref());
        return Err(format!("there is no setting \"{name}\".{suggestion}"));
    };
    let applied = setting.apply(settings, GivenValue(value));
    applied.map_err(|wanted| format!("{name} is {value}, but must be {}.", wanted.trim_end_matches('.')))
}

pub fn is_section(name: &str) -> bool {
    OPEN_SECTIONS.contains(&name)
        || CATALOGUE.iter().any(|setting| setting.name.split('.').next() == Some(name))
}

/// The valid name that is most like an unknown one.
fn name_meant(name: &str) -> Option<String> {
    let (section, key) = name.rsplit_once('.').unwrap_or(("", name));
    let is_catalogued_section = is_section(section) && section != "keys";
    let open_section = if is_catalogued_section { None } else { nearest(section, OPEN_SECTIONS) };

    let candidates: Vec<String> = match open_section {
        Some("keys") => BINDINGS.iter().map(|binding| format!("keys.{}", binding.name)).collect(),
        Some(section) => return Some(format!("{section}.{key}")),
        None => CATALOGUE.iter().map(|setting| setting.name.to_owned()).collect(),
    };
    if let Some(same_key) = candidates.iter().find(|candidate| candidate.rsplit('.').next() == Some(key)) {
        return Some(same_key.clone());
    }

    let (_, most_alike) = closest(name, candidates.iter().map(String::as_str))?;
    Some(most_alike.to_owned())
}
