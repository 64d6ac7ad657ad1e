//! Saves the user's answers about an input as the settings file beside it, for the next time.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use toml_edit::{DocumentMut, Item, Table, TableLike, Value};

use super::source::Source;
use super::store::{share_like_folder, write_atomically};
use crate::base::error::{Error, Result};
use crate::edits::{Edit, Edits};
use crate::settings::{Layer, Settings, quoted};

pub const JOB_SETTING: &str = "input.job";
pub const OFF_LIST_SETTING: &str = "projects.off_list";

/// Every setting in these sections bears on reading.
const READING_SECTIONS: [&str; 5] = ["input", "tables", "header_rows", "columns", "exchange.faculties"];
const READING_SETTINGS: [&str; 7] = [
    "projects.seats",
    "projects.matrix",
    "projects.ticked",
    "projects.scale",
    "exchange.total_per",
    "merit.order",
    "require",
];
const NEW_FILE_COMMENT: &str =
    "# How matchdesk reads the files in this folder. Keep it beside next year's files.\n";

/// A setting's name, and its value as TOML. One without a value has been taken back.
struct AnsweredSetting {
    name: String,
    value: Option<String>,
}

/// Whether a change of this setting means that the files must be read again.
pub fn bears_on_reading(setting: &str) -> bool {
    READING_SETTINGS.contains(&setting) || READING_SECTIONS.contains(&section_and_key(setting).0)
}

/// Adds the answers to the file, which keeps all else that it has. Returns its path.
pub fn save_answers(source: &Source, settings: &Settings, edits: &Edits) -> Result<PathBuf> {
    let answers = answered_settings(source, settings, edits);
    let Some(path) = source.answers_path().filter(|_| !answers.is_empty()) else {
        return Err(Error::input("There is nothing to save: these files need no answers."));
    };

    let existing = match fs::read_to_string(&path) {
        Ok(text) => Some(text),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(not_saved(&path, cause(&error))),
    };
    let text = with_answers(existing.as_deref(), &answers).ok_or_else(|| not_saved(&path, UNUSUAL_FILE))?;
    write_atomically(&path, text.as_bytes()).map_err(|error| not_saved(&path, cause(&error)))?;
    if existing.is_none() {
        share_like_folder(&path);
    }
    Ok(path)
}

/// Those from the command line count too, so that the file alone reads the input as it is read now.
fn answered_settings(source: &Source, settings: &Settings, edits: &Edits) -> Vec<AnsweredSetting> {
    let mut names = settings.given.clone();
    for (edit, _) in edits.iter() {
        if let Edit::Setting { name } = edit {
            names.insert(name.clone());
        }
    }
    names.retain(|name| bears_on_reading(name) || name == OFF_LIST_SETTING);

    let mut answers = Vec::new();
    for name in names {
        let value = settings.written.get(name.trim()).cloned();
        answers.push(AnsweredSetting { name: name.trim().into(), value });
    }
    if let Some(job) = source.job {
        answers.push(AnsweredSetting { name: JOB_SETTING.into(), value: Some(quoted(job.name())) });
    }
    answers
}

/// `None` if the existing text cannot be added to.
fn with_answers(existing: Option<&str>, answers: &[AnsweredSetting]) -> Option<String> {
    let mut document: DocumentMut = existing.unwrap_or_default().parse().ok()?;
    for answer in answers {
        let value = match &answer.value {
            Some(text) => Some(text.parse().ok()?),
            None => None,
        };
        set(document.as_table_mut(), &answer.name, value)?;
    }

    let text = match existing {
        None => format!("{NEW_FILE_COMMENT}\n{document}"),
        Some(old) if old.contains("\r\n") => document.to_string().replace("\r\n", "\n").replace('\n', "\r\n"),
        Some(_) => document.to_string(),
    };
    Layer::parse("", &text).is_ok().then_some(text)
}

/// A setting that the file has already changes where it stands, and keeps its comment.
fn set(root: &mut Table, name: &str, value: Option<Value>) -> Option<()> {
    match (find(root, name), value) {
        (Some(item), Some(mut value)) => {
            if let Some(old) = item.as_value() {
                *value.decor_mut() = old.decor().clone();
            }
            *item = Item::Value(value);
        }
        (Some(item), None) => *item = Item::None,
        (None, Some(value)) => {
            let (section, key) = section_and_key(name);
            let mut table: &mut dyn TableLike = root;
            for part in section.split_terminator('.') {
                table = table.entry(part).or_insert_with(new_section).as_table_like_mut()?;
            }
            table.insert(key, Item::Value(value));
        }
        (None, None) => {}
    }
    Some(())
}

/// A section gets a header only if it has settings of its own.
fn new_section() -> Item {
    let mut table = Table::new();
    table.set_implicit(true);
    Item::Table(table)
}

/// Any dot in a name may stand between two keys, or within a quoted one.
fn find<'a>(table: &'a mut dyn TableLike, name: &str) -> Option<&'a mut Item> {
    for (key, item) in table.iter_mut() {
        if key.get() == name {
            return Some(item);
        }
        if let Some(rest) = name.strip_prefix(key.get()).and_then(|rest| rest.strip_prefix('.'))
            && let Some(found) = item.as_table_like_mut().and_then(|inner| find(inner, rest))
        {
            return Some(found);
        }
    }
    None
}

/// The key may be the name of a file or a header, with dots of its own.
fn section_and_key(name: &str) -> (&str, &str) {
    for section in READING_SECTIONS {
        if let Some(key) = name.strip_prefix(section).and_then(|rest| rest.strip_prefix('.')) {
            return (section, key);
        }
    }
    name.split_once('.').unwrap_or(("", name))
}

const UNUSUAL_FILE: &str = "the one that is there is not plain TOML in UTF-8, so it is left as it is";

fn cause(error: &io::Error) -> &'static str {
    match error.kind() {
        ErrorKind::InvalidData => UNUSUAL_FILE,
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "the disk is full",
        ErrorKind::IsADirectory => "a folder has that name",
        _ => "you may not write there, or another program has it open",
    }
}

fn not_saved(path: &Path, cause: &str) -> Error {
    Error::input(format!(
        "Not saved as {}: {cause}. Your answers are still remembered on this computer.",
        path.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(name: &str, value: Option<&str>) -> AnsweredSetting {
        AnsweredSetting { name: name.into(), value: value.map(str::to_owned) }
    }

    #[test]
    fn keys_are_quoted_and_sections_nest() {
        let answers = [
            answer("columns.a.csv: Nº. 1", Some("\"choice 1\"")),
            answer("exchange.faculties.B.Sc. Law", Some("\"Law\"")),
        ];
        let text = with_answers(None, &answers).unwrap();
        assert!(text.contains("[columns]\n\"a.csv: Nº. 1\" = \"choice 1\"\n"), "{text}");
        assert!(text.contains("\n[exchange.faculties]\n\"B.Sc. Law\" = \"Law\"\n"), "{text}");
    }

    #[test]
    fn an_existing_file_keeps_its_comments_its_other_settings_and_its_line_ends() {
        let old =
            "# Ours\r\ntables.a.csv = 'skip' # why\r\n\r\n[projects]\r\nseats = 2\r\nwiden = true # keep\r\n";
        let answers = [
            answer("tables.a.csv", Some("\"places\"")),
            answer("projects.seats", None),
            answer("projects.off_list", Some("false")),
        ];
        assert_eq!(
            with_answers(Some(old), &answers).unwrap(),
            "# Ours\r\ntables.a.csv = \"places\" # why\r\n\r\n[projects]\r\nwiden = true # keep\r\noff_list = false\r\n"
        );
    }

    #[test]
    fn a_file_that_is_not_toml_is_left_alone() {
        assert!(with_answers(Some("```\n[projects]\n```"), &[answer("projects.seats", Some("2"))]).is_none());
    }
}
